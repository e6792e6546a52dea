// El-kustaban, Moszkowski and Cau's transactional memory, for two processes. In each tick process `p` does one
// operation, and has its response at once.
module memory #(parameter BITS = 1, WIDTH = 1, CHECKS_COMMITS = 1) (
    input clk,
    input [1:0] policy,  // what a conflict is: 1 eager, 2 mixed, and otherwise lazy
    input elder_fails,   // eagerly aggressive arbitration; otherwise the first to commit wins
    input p,
    input [1:0] op,      // 0 read, 1 write, 2 try to commit, 3 abort
    input [BITS-1:0] x,
    input [WIDTH-1:0] data,
    output [WIDTH-1:0] value,
    output valid,        // of a read: otherwise the response is ⊥
    output own,          // of a read: it finds the transaction's own write
    output committed,
    output [2**BITS-1:0] updated,
    output reg [1:0] doomed = 0
);
  localparam N = 2 ** BITS;
  reg [N*WIDTH-1:0] store = 0, buffer0 = 0, buffer1 = 0;
  reg [N-1:0] reads0 = 0, reads1 = 0, writes0 = 0, writes1 = 0;
  reg [1:0] active = 0;
  reg elder = 0;

  wire q = ~p;
  wire [N-1:0] reads = p ? reads1 : reads0, other_reads = p ? reads0 : reads1;
  wire [N-1:0] writes = p ? writes1 : writes0, other_writes = p ? writes0 : writes1;
  wire [N*WIDTH-1:0] buffer = p ? buffer1 : buffer0;

  wire lazy = CHECKS_COMMITS && op == 2 && |(writes & other_reads);
  wire eager = op == 0 && other_writes[x] || op == 1 && other_reads[x];
  wire mixed = op == 1 && other_writes[x] && (reads[x] || other_reads[x]);
  wire conflict = doomed == 0 && (lazy || policy == 1 && eager || policy == 2 && mixed);
  wire is_elder = active[p] && elder == p;
  wire loses = doomed[p] || conflict && elder_fails && is_elder;
  wire wins = conflict && (elder_fails ? !is_elder : op == 2);

  assign own = writes[x];
  assign valid = own || !loses;
  assign value = own ? buffer[x*WIDTH+:WIDTH] : store[x*WIDTH+:WIDTH];
  assign committed = op == 2 && !loses;
  assign updated = committed ? writes : 0;

  wire ends = op[1];
  wire [N-1:0] next_reads = ends ? 0 : reads | (op == 0) << x;
  wire [N-1:0] next_writes = ends ? 0 : writes | (op == 1) << x;
  integer k;
  always @(posedge clk) begin
    if (p) {reads1, writes1} <= {next_reads, next_writes};
    else {reads0, writes0} <= {next_reads, next_writes};
    for (k = 0; k < N; k = k + 1) begin
      if (op == 1 && x == k && p) buffer1[k*WIDTH+:WIDTH] <= data;
      if (op == 1 && x == k && !p) buffer0[k*WIDTH+:WIDTH] <= data;
      if (updated[k]) store[k*WIDTH+:WIDTH] <= buffer[k*WIDTH+:WIDTH];
    end
    active <= p ? {!ends, active[0]} : {active[1], !ends};
    doomed <= p ? {loses && !ends, doomed[0] || wins} : {doomed[1] || wins, loses && !ends};
    if (!active[p]) elder <= active[q] ? q : p;
  end
endmodule

// A producer and a consumer share a queue of two rooms. The memory has the head at 0, the tail at 1, and then the rooms.
// The producer stores one more than the item before. A process that reads ⊥, or finds the queue full or empty, aborts.
module queue #(parameter [1:0] ROOMS = 2) (
    input clk, input [1:0] policy, input elder_fails, input p, output taken, output reg [1:0] item = 0
);
  localparam READ = 2'd0, WRITE = 2'd1, COMMIT = 2'd2, ABORT = 2'd3, GIVE_UP = 3'd7;
  reg [2:0] producer = 0, consumer = 0;
  reg [1:0] held = 0, head = 0;
  reg room = 0;
  wire [1:0] value;
  wire valid, committed;
  reg [1:0] op, x, data;

  always @* begin
    {op, x, data} = {ABORT, 4'b0};
    if (p)
      case (consumer)
        0: {op, x} = {READ, 2'd0};
        1: {op, x} = {READ, 2'd1};
        2: {op, x} = {READ, 1'b1, head[0]};
        3: {op, x, data} = {WRITE, 2'd0, head + 2'd1};
        4: op = COMMIT;
      endcase
    else
      case (producer)
        0: {op, x} = {READ, 2'd0};
        1: {op, x} = {READ, 2'd1};
        2: {op, x, data} = {WRITE, 2'd1, held + 2'd1};
        3: {op, x} = {READ, 1'b1, ~room};
        4: {op, x, data} = {WRITE, 1'b1, room, held + 2'd1};
        5: op = COMMIT;
      endcase
  end

  memory #(2, 2) shared (clk, policy, elder_fails, p, op, x, data, value, valid, , committed, , );

  always @(posedge clk)
    if (p) begin
      consumer <= op[1] ? 3'd0 : op == READ && !valid || consumer == 1 && value == head ? GIVE_UP : consumer + 3'd1;
      if (consumer == 0) head <= value;
      if (consumer == 2) item <= value;
    end else begin
      producer <= op[1] ? 3'd0 : op == READ && !valid || producer == 1 && value == held + ROOMS ? GIVE_UP : producer + 3'd1;
      if (op == READ) held <= value;
      if (producer == 1) room <= value[0];
    end
  assign taken = p && committed;
endmodule

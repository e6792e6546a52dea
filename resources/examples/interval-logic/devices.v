// A flip-flop and a multiplier, as seen by a clock that is faster than their own, Ck.
module devices #(parameter STEPS = 3) (
    input clk, input Ck, input D, input Ld, input [2:0] In1, input [2:0] In2,
    output Q, output [5:0] Out
);
  // The inputs are sampled while Ck is low, and taken when it rises.
  reg was, d, ld, q;
  reg [2:0] in1, in2, b;
  reg [5:0] a, sum;
  reg [1:0] left;
  wire rises = Ck & ~was;
  always @(posedge clk) begin
    {was, d, ld, in1, in2} <= {Ck, D, Ld, In1, In2};
    if (rises) q <= d;
    if (rises & ld) {a, b, sum, left} <= {3'b0, in1, in2, 6'b0, STEPS[1:0]};
    else if (rises & left != 0) {a, b, sum, left} <= {a << 1, b >> 1, sum + (b[0] ? a : 6'b0), left - 2'b1};
  end
  assign Q = q;
  assign Out = sum;
endmodule

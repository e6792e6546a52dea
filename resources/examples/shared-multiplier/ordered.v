// The specification: the lowest client with a grant supplies the operands.
module ordered (
    input clk, input rst, input [3:0] request, input [63:0] a, input [63:0] b,
    output [3:0] grant, output [31:0] product
);
  wire [15:0] left = grant[0] ? a[15:0] : grant[1] ? a[31:16] : grant[2] ? a[47:32] : a[63:48];
  wire [15:0] right = grant[0] ? b[15:0] : grant[1] ? b[31:16] : grant[2] ? b[47:32] : b[63:48];
  arbiter turns (clk, rst, request, grant);
  multiplier shared (clk, left, right, product);
endmodule

// The implementation: an AND-OR selector, which is faster, and right only while exactly one grant is high.
module parallel (
    input clk, input rst, input [3:0] request, input [63:0] a, input [63:0] b,
    output [3:0] grant, output [31:0] product
);
  wire [15:0] left = {16{grant[0]}} & a[15:0] | {16{grant[1]}} & a[31:16]
                   | {16{grant[2]}} & a[47:32] | {16{grant[3]}} & a[63:48];
  wire [15:0] right = {16{grant[0]}} & b[15:0] | {16{grant[1]}} & b[31:16]
                    | {16{grant[2]}} & b[47:32] | {16{grant[3]}} & b[63:48];
  arbiter turns (clk, rst, request, grant);
  multiplier shared (clk, left, right, product);
endmodule

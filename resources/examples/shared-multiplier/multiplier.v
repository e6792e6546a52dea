module multiplier (input clk, input [15:0] x, input [15:0] y, output reg [31:0] p);
  always @(posedge clk) p <= x * y;
endmodule

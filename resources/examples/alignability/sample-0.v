// Figure 3b: synthesis has chosen 0 for the x.
module sample (input clk, input s, input F, output reg out);
  always @(posedge clk) out <= s & F;
endmodule

// Figure 1a: halves the clock with one register.
module toggle (input clk, input rst, output out);
  reg F;
  always @(posedge clk or posedge rst)
    if (rst) F <= 0;
    else F <= ~F;
  assign out = F;
endmodule

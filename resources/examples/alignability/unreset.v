// Like toggle.v while `polarity` is 0, but the reset has forgotten it.
module unreset (input clk, input rst, output out);
  reg F, polarity;
  always @(posedge clk or posedge rst)
    if (rst) F <= 0;
    else F <= ~F;
  always @(posedge clk) polarity <= polarity;
  assign out = F ^ polarity;
endmodule

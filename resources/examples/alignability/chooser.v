// Figure 5a. The paper's trace takes the clock for an input, which is `step` here.
module chooser (input clk, input step, input rst, input a, input b, output o);
  reg x, r_o1;
  always @(posedge clk) if (step) x <= x ? a : b;
  always @(posedge clk or posedge rst)
    if (rst) r_o1 <= 0;
    else if (step) r_o1 <= x;
  assign o = r_o1;
endmodule

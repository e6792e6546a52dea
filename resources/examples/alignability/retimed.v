// Figure 5b: chooser.v with a register moved back over the multiplexer. The reset now lands inside the loop.
module retimed (input clk, input step, input rst, input a, input b, output o);
  reg r_a, r_b, y;
  always @(posedge clk) if (step) {r_a, r_b} <= {a, b};
  always @(posedge clk or posedge rst)
    if (rst) y <= 0;
    else if (step) y <= y ? r_a : r_b;
  assign o = y;
endmodule

// Figure 1b: halves the clock with two registers that trade their values.
module swap (input clk, input rst, output out);
  reg G, H;
  always @(posedge clk or posedge rst)
    if (rst) {G, H} <= 2'b10;
    else {G, H} <= {H, G};
  assign out = H;
endmodule

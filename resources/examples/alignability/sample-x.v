// Figure 3a: nobody looks at the output after a tick without s.
module sample (input clk, input s, input F, output reg out);
  always @(posedge clk)
    if (s) out <= F;
    else out <= 1'bx;
endmodule

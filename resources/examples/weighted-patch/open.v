// A two-bit adder. Its carries t_0 and t_1 have been cut out.
module adder (a0, a1, b0, b1, s0, s1, carry);
  input a0, a1, b0, b1;
  output s0, s1, carry;
  wire p1, g1, t_0, t_1;

  xor (s0, a0, b0);
  xor (p1, a1, b1);
  and (g1, a1, b1);
  xor (s1, p1, t_0);
  or (carry, g1, t_1);
endmodule

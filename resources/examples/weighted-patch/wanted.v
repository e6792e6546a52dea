module adder (a0, a1, b0, b1, s0, s1, carry);
  input a0, a1, b0, b1;
  output s0, s1, carry;
  wire c = a0 & b0;

  assign s0 = a0 ^ b0;
  assign s1 = a1 ^ b1 ^ c;
  assign carry = a1 & b1 | c & (a1 | b1);
endmodule

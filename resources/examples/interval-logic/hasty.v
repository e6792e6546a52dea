// The multiplier stops a step early, and the flip-flop takes the wrong edge.
module hasty (input clk, input Ck, input D, input Ld, input [2:0] In1, input [2:0] In2, output Q, output [5:0] Out);
  devices #(2) multiplier (clk, Ck, D, Ld, In1, In2, , Out);
  devices flipflop (clk, ~Ck, D, Ld, In1, In2, Q, );
endmodule

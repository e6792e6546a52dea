// The producer takes the queue for one room larger than it is.
module overfull (input clk, input [1:0] policy, input elder_fails, input p, output taken, output [1:0] item);
  queue #(3) inner (clk, policy, elder_fails, p, taken, item);
endmodule

// A commit does not look for transactions that have read what it writes.
module unchecked (
    input clk, input [1:0] policy, input elder_fails, input p, input [1:0] op, input x, input data,
    output value, output valid, output own, output committed, output [1:0] updated, output [1:0] doomed
);
  memory #(1, 1, 0) inner (clk, policy, elder_fails, p, op, x, data, value, valid, own, committed, updated, doomed);
endmodule

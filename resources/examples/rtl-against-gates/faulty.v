// transmitter.v with one line changed.
// Compare it with gates.v to find which.
module transmitter (
    input clk,
    input rst_n,
    input start,
    input [3:0] data,
    output line,
    output busy
);
  reg [2:0] left;
  reg [5:0] frame;

  wire load = start && !busy;
  wire parity = data[0] ^ data[1] ^ data[2] | data[3];

  assign busy = left != 0;
  assign line = busy ? frame[0] : 1'b1;

  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      left  <= 0;
      frame <= 0;
    end else if (load) begin
      left  <= 6;
      frame <= {parity, data, 1'b0};
    end else if (busy) begin
      left  <= left - 3'd1;
      frame <= frame >> 1;
    end
endmodule

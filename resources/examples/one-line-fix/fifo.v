// The pointers and the level of a queue of eight words.
module fifo (
  input  wire       clk,
  input  wire       reset,
  input  wire       push,
  input  wire       pop,
  output reg  [2:0] head,
  output reg  [2:0] tail,
  output wire       write,
  output wire       full,
  output wire       empty
);
  reg [3:0] level;
  wire read = pop && !empty;

  assign full = level == 8;
  assign empty = level == 0;
  assign write = push && !full;

  always @(posedge clk)
    if (reset) begin
      head <= 0;
      tail <= 0;
      level <= 0;
    end else begin
      if (write) head <= head + 1;
      if (read) tail <= tail + 1;
      if (write && !read) level <= level + 1;
      if (read && !push) level <= level - 1;
    end
endmodule

// Passes one token round the clients, on to the next that asks.
module arbiter (input clk, input rst, input [3:0] request, output reg [3:0] grant);
  wire [3:0] by1 = {grant[2:0], grant[3]};
  wire [3:0] by2 = {grant[1:0], grant[3:2]};
  wire [3:0] by3 = {grant[0], grant[3:1]};
  always @(posedge clk)
    if (rst) grant <= 4'b0001;
    else if (|(request & by1)) grant <= by1;
    else if (|(request & by2)) grant <= by2;
    else if (|(request & by3)) grant <= by3;
endmodule

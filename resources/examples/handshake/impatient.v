// This master withdraws a request that has not been acknowledged.
module handshake (clk, Wants, MasterRuns, SlaveRuns, Req, Ack);
  input clk, Wants, MasterRuns, SlaveRuns;
  output Req, Ack;
  reg Req = 0, Ack = 0;
  always @(posedge clk) if (MasterRuns) Req <= ~Ack & Wants;
  always @(posedge clk) if (SlaveRuns) Ack <= Req;
endmodule

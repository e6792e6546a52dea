// A master and a slave, each of which moves only in the ticks in which it runs.
module handshake (clk, Wants, MasterRuns, SlaveRuns, Req, Ack);
  input clk, Wants, MasterRuns, SlaveRuns;
  output Req, Ack;
  reg Req = 0, Ack = 0;
  always @(posedge clk) if (MasterRuns) Req <= ~Ack & (Req | Wants);
  always @(posedge clk) if (SlaveRuns) Ack <= Req;
endmodule

// The SCLK, DIN bus (VK1640 datasheet 8.1): LSB first, eight clocks per byte, no ACK.
`default_nettype none

module vk_bus_two_wire #(
    parameter [0:0] RESTART = 1'b0  // a START inside a frame begins a new frame, not only a byte
) (
    input  wire       rst_n,
    input  wire       clk,
    input  wire       din,
    output wire       done,   // the next rising edge of clk completes `data`
    output wire       first,  // `data` is the frame's command
    output wire [7:0] data
);
  wire open, started;
  reg  [2:0] count_q;
  reg  [6:0] received;
  wire [2:0] count = started ? 3'd0 : count_q;

  assign done = open && count == 3'd7;
  assign data = {din, received};

  vk_frame #(.RESTART(RESTART)) frame (
      .rst_n(rst_n), .armed(clk), .clk(clk), .din(din), .done(done),
      .open(open), .started(started), .first(first)
  );

  // No reset is needed: bits before a START are ignored, and a START clears the count.
  always @(posedge clk) begin
    count_q  <= count + 3'd1;
    received <= data[7:1];
  end
endmodule

`default_nettype wire

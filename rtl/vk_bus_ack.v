// The two-wire bus with a ninth clock for the ACK (VK1650 datasheet 8.1). TM1637 uses it too.
// The ACK ends at the ninth falling edge of the clock. The datasheet ends it at the ninth rising
// edge, but releasing the line there would be a STOP.
`default_nettype none

module vk_bus_ack #(
    parameter [0:0] MSB_FIRST = 1'b0
) (
    input  wire       rst_n,
    input  wire       clk,
    input  wire       din,
    output reg        pull,
    output wire       done,   // the next rising edge of clk completes `data`
    output wire       first,  // `data` is the frame's command
    output wire [7:0] data,
    input  wire       ack,    // `data` must be acknowledged
    input  wire       read,   // if `data` is a command, it requests `reply`
    input  wire [7:0] reply   // Not covered: bit 7 is the same in every code of a chip.
);
  wire open, started;
  reg  [3:0] count_q;
  reg  [6:0] received;
  reg  [7:0] sending;
  reg        ack_q;
  wire [3:0] count = started ? 4'd0 : count_q;
  wire       ack_clock = count == 4'd8;
  wire       next_bit = MSB_FIRST ? sending[7] : sending[0];

  assign done = open && count == 4'd7;
  assign data = MSB_FIRST ? {received, din} : {din, received};

  // The line stays low while the chip pulls it low, so the host cannot make a START or STOP then.
  vk_frame frame (
      .rst_n(rst_n), .armed(clk && !pull), .clk(clk), .din(din), .done(done),
      .open(open), .started(started), .first(first)
  );

  // No reset is needed: bits before a START are ignored, and a START clears the count.
  always @(posedge clk) begin
    count_q  <= ack_clock ? 4'd0 : count + 4'd1;
    received <= MSB_FIRST ? data[6:0] : data[7:1];
    ack_q    <= ack;

    // The reply is latched at the command's last rising edge. A 1 bit leaves the line released.
    if (first) sending <= read ? reply : 8'hFF;
    else if (!ack_clock) sending <= MSB_FIRST ? {sending[6:0], 1'b1} : {1'b1, sending[7:1]};
  end

  always @(negedge clk or negedge rst_n)
    if (!rst_n) pull <= 1'b0;
    else pull <= open && !first && (ack_clock ? ack_q : !next_bit);
endmodule

`default_nettype wire

// The two-wire bus with a ninth clock for the ACK (VK1650 datasheet 8.1), which TM1637 shares.
// The ACK ends at the ninth fall: at the ninth rise, where the sheet has it, it would be a STOP.
`default_nettype none

module vk_bus_ack #(
    parameter [0:0] MSB_FIRST = 1'b0
) (
    input  wire       rst_n,
    input  wire       clk,
    input  wire       din,
    output reg        pull,
    output wire       done,   // the coming rise of clk completes `data`
    output wire       first,  // `data` is the frame's command
    output wire [7:0] data,
    input  wire       ack,    // `data` is to be acknowledged
    input  wire       read,   // `data`, taken as a command, asks for `reply`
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

  // Low wins: a host that drives against the pull makes neither a START nor a STOP.
  vk_frame frame (
      .rst_n(rst_n), .armed(clk && !pull), .clk(clk), .din(din), .done(done),
      .open(open), .started(started), .first(first)
  );

  // No reset: nothing counts before a START, and a START clears the count.
  always @(posedge clk) begin
    count_q  <= ack_clock ? 4'd0 : count + 4'd1;
    received <= MSB_FIRST ? data[6:0] : data[7:1];
    ack_q    <= ack;

    // The command's last rise takes the snapshot that is sent. Ones leave the line alone.
    if (first) sending <= read ? reply : 8'hFF;
    else if (!ack_clock) sending <= MSB_FIRST ? {sending[6:0], 1'b1} : {1'b1, sending[7:1]};
  end

  always @(negedge clk or negedge rst_n)
    if (!rst_n) pull <= 1'b0;
    else pull <= open && !first && (ack_clock ? ack_q : !next_bit);
endmodule

`default_nettype wire

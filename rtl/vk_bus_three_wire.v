// The STB, CLK, DIO bus (VK1638 datasheet 9.1), LSB first.
// Input is sampled on the rising edge of CLK. Output changes on the falling edge.
`default_nettype none

module vk_bus_three_wire #(
    parameter REPLY_BITS = 32
) (
    input  wire                  rst_n,
    input  wire                  stb,
    input  wire                  clk,
    input  wire                  din,
    output wire                  pull,
    output wire                  done,   // the next rising edge of clk completes `data`
    output wire                  first,  // `data` is the frame's command
    output wire [           7:0] data,
    input  wire                  read,   // if `data` is a command, it requests `reply`
    // Not covered: the unused bits of the fifth key byte.
    input  wire [REPLY_BITS-1:0] reply
);
  wire idle = stb || !rst_n;

  // These need initial values. If STB is high from time 0, `idle` has no rising edge, so a
  // simulator never resets them.
  reg [2:0] count = 3'd0;
  reg commanded = 1'b0, reading = 1'b0, pull_q = 1'b0;

  reg [6:0] received;
  reg [REPLY_BITS-1:0] sending;  // Not covered: the bits above the last key.

  assign done  = count == 3'd7;
  assign first = !commanded;
  assign data  = {din, received};
  assign pull  = pull_q;

  always @(posedge clk or posedge idle)
    if (idle) begin
      count     <= 3'd0;
      commanded <= 1'b0;
      reading   <= 1'b0;
    end else begin
      count <= count + 3'd1;
      if (done && first) begin
        commanded <= 1'b1;
        reading   <= read;
      end
    end

  // The reply is latched at the command's last rising edge. Zeros are sent after the reply.
  always @(posedge clk) begin
    received <= data[7:1];
    sending  <= first ? reply : sending >> 1;
  end

  always @(negedge clk or posedge idle)
    if (idle) pull_q <= 1'b0;
    else pull_q <= reading && !sending[0];
endmodule

`default_nettype wire

// VK1650's opcodes (VK1650 datasheet 8.3 to 8.5). Every byte after an opcode is its operand.
// An operand takes effect at its eighth rising clock edge.
`default_nettype none

module vk_decoder_1650 #(
    parameter [0:0] STRICT_ACK = 1'b0  // do not acknowledge any byte of a frame for another device
) (
    input  wire       rst_n,
    input  wire       clk,
    input  wire       done,
    input  wire       first,
    input  wire [7:0] data,
    output wire       ack,
    output wire       read,
    output wire       write,
    output wire [1:0] address,
    output wire       configure,   // the next rising edge of clk writes the settings
    output wire       clear_flag,  // the next rising edge of clk clears the key flag
    output wire [3:0] width,       // the GRID pulse width, in eighths of a slot
    output reg        seven_segments,
    output reg        sleep,
    output reg        enabled      // the display and the key scan are on
);
  reg  [7:0] opcode_q;
  reg  [2:0] brightness;
  wire [7:0] opcode = first ? data : opcode_q;

  // Bits 2:1 select the digit. The other two opcodes ignore them.
  wire settings = {opcode[7:3], opcode[0]} == 6'b01001_0;
  wire digit = {opcode[7:3], opcode[0]} == 6'b01101_0;
  assign read       = {opcode[7:3], opcode[0]} == 6'b01001_1;

  assign ack        = read ? first : settings || digit || !STRICT_ACK;
  assign write      = done && !first && digit;
  assign address    = opcode[2:1];
  assign configure  = done && !first && settings;
  assign clear_flag = (done && first && read) || (configure && !data[0]);
  assign width      = {brightness == 3'd0, brightness};  // 0 is level 8

  always @(posedge clk) opcode_q <= opcode;

  always @(posedge clk or negedge rst_n)
    if (!rst_n) {brightness, seven_segments, sleep, enabled} <= 6'd0;
    else if (configure) {brightness, seven_segments, sleep, enabled} <= {data[6:2], data[0]};
endmodule

`default_nettype wire

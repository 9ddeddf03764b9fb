// The common command set (VK1618 datasheet 3.4.3).
// A byte takes effect at its eighth rising clock edge.
`default_nettype none

module vk_decoder #(
    parameter [4:0] RAM_BYTES      = 5'd16,
    parameter [0:0] MODES          = 1'b0,  // has the display mode command
    parameter [0:0] KEYS           = 1'b0,  // has the read command
    parameter [0:0] WRAPS          = 1'b0,  // address 0 follows the last address
    parameter [0:0] FIXED_ADVANCES = 1'b0,  // the pointer advances in fixed mode too
    parameter [0:0] NEEDS_ADDRESS  = 1'b0   // data is stored only after an address command
) (
    input  wire       rst_n,
    input  wire       clk,
    input  wire       done,
    input  wire       first,
    input  wire [1:0] command,      // bits 7:6 of the byte; bits 5:4 are ignored
    input  wire [3:0] field,        // bits 3:0
    output wire       read,
    output wire       write,
    output wire [3:0] address,
    output wire       mode_change,  // the next rising edge of clk changes `mode`
    output reg  [1:0] mode,
    output reg        on,
    output wire [3:0] width         // the GRID pulse width, in sixteenths of a slot
);
  localparam [1:0] MODE = 2'b00, DATA = 2'b01, CONTROL = 2'b10, ADDRESS = 2'b11;
  localparam [31:0] WIDTHS = {4'd14, 4'd13, 4'd12, 4'd11, 4'd10, 4'd4, 4'd2, 4'd1};

  reg [4:0] pointer;  // one bit more than an address, so that it can stop after the end of RAM
  reg [2:0] brightness;
  reg fixed, storing;

  wire asks_keys = command == DATA && field[1];
  wire unknown = (command == MODE && !MODES) || (asks_keys && !KEYS);
  wire takes_data = NEEDS_ADDRESS ? command == ADDRESS : !unknown && !asks_keys;
  wire obey = done && first && !unknown;
  wire wrap = WRAPS && pointer == RAM_BYTES - 5'd1;

  assign read        = asks_keys && KEYS;
  assign write       = done && !first && storing && pointer < RAM_BYTES;
  assign address     = pointer[3:0];
  assign mode_change = obey && command == MODE && field[1:0] != mode;
  assign width       = WIDTHS[4*brightness+:4];

  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      mode       <= 2'd3;
      on         <= 1'b0;
      brightness <= 3'd0;
      fixed      <= 1'b0;
      storing    <= 1'b0;
      pointer    <= 5'd0;
    end else begin
      if (done && first) storing <= takes_data;
      if (mode_change) {on, mode} <= {1'b0, field[1:0]};
      if (obey && command == DATA) fixed <= field[2];
      if (obey && command == CONTROL) {on, brightness} <= field;
      if (obey && command == ADDRESS) pointer <= {1'b0, field};
      if (write && (!fixed || FIXED_ADVANCES)) pointer <= wrap ? 5'd0 : pointer + 5'd1;
    end
endmodule

`default_nettype wire

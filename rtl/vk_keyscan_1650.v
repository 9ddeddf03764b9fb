// VK1650's keys: a sample every fifth display cycle (datasheet 11.3), which counts when it equals
// the one before, and the code of datasheet 7.3.
`default_nettype none

module vk_keyscan_1650 (
    input  wire        rst_n,
    input  wire        osc,
    input  wire        cycle_end,
    input  wire        enabled,
    input  wire        asleep,
    input  wire [27:0] keys,     // bit 4*(KS-1) + GRID-1
    // Not covered: bits 7 and 2 are the same in every code.
    output wire [ 7:0] code,
    output wire        pressing,  // the coming tick finds a key down
    output wire        new_key    // and that changes the code
);
  localparam [2:0] CHORD_ROW = 3'd7;

  reg [ 2:0] cycle;
  reg [27:0] previous;
  reg        pressed;
  reg [ 4:0] key;  // its bit in `down`

  // Only KS1-4 wake the chip.
  wire [27:0] seen = {asleep ? 12'd0 : keys[27:16], keys[15:0]};

  // KS1 with KS2 on one GRID reads as a key of an eighth KS, and beats every other.
  wire [3:0] chords = seen[3:0] & seen[7:4];
  wire [31:0] down = chords != 4'd0 ? {28'd0, chords} << 4 * CHORD_ROW : {4'd0, seen};

  function [4:0] lowest(input [31:0] candidates);
    integer n;
    begin
      lowest = 5'd0;
      for (n = 31; n >= 0; n = n - 1) if (candidates[n]) lowest = n[4:0];
    end
  endfunction

  // The earlier key stays while it is held, but among chords the lowest GRID always wins.
  wire stays = pressed && down[key] && chords == 4'd0;
  wire [4:0] winner = stays ? key : lowest(down);
  wire sample = cycle_end && cycle == 3'd4;
  wire counts = sample && enabled && seen == previous;

  assign code     = {1'b0, pressed, key[4:2], 1'b1, key[1:0]};
  assign pressing = counts && seen != 28'd0;
  assign new_key  = pressing && (!pressed || winner != key);

  always @(posedge osc or negedge rst_n)
    if (!rst_n) begin
      cycle    <= 3'd0;
      previous <= 28'd0;
      pressed  <= 1'b0;
      key      <= 5'b101_10;  // code 0x2E
    end else begin
      if (cycle_end) cycle <= sample ? 3'd0 : cycle + 3'd1;
      if (sample) previous <= enabled ? seen : 28'd0;
      if (counts) pressed <= pressing;
      if (pressing) key <= winner;
    end
endmodule

`default_nettype wire

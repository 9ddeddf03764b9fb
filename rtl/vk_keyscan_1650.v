// VK1650's key scan. The keys are sampled every fifth display cycle (datasheet 11.3).
// A sample is accepted only if it equals the previous sample. Datasheet 7.3 gives the key codes.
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
    output wire        pressing,  // the next tick finds a pressed key
    output wire        new_key    // the next tick finds a pressed key that changes the code
);
  localparam [2:0] PAIR_ROW = 3'd7;

  reg [ 2:0] cycle;
  reg [27:0] previous;
  reg        pressed;
  reg [ 4:0] key;  // the key's bit index in `down`

  // Only KS1-4 wake the chip.
  wire [27:0] seen = {asleep ? 12'd0 : keys[27:16], keys[15:0]};

  // A pair is KS1 and KS2 pressed together on one GRID. It reads as a key on an eighth KS line.
  // It has priority over every other key.
  wire [3:0] pairs = seen[3:0] & seen[7:4];
  wire [31:0] down = pairs != 4'd0 ? {28'd0, pairs} << 4 * PAIR_ROW : {4'd0, seen};

  function [4:0] lowest(input [31:0] candidates);
    integer n;
    begin
      lowest = 5'd0;
      for (n = 31; n >= 0; n = n - 1) if (candidates[n]) lowest = n[4:0];
    end
  endfunction

  // The reported key does not change while it is held, unless there is a pair.
  // Among pairs, the lowest GRID always has priority.
  wire stays = pressed && down[key] && pairs == 4'd0;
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

// The core of VK1650. It does not include the data pad.
// At 500 kHz, four slots of 1000 ticks give the 8 ms display cycle of datasheet 11.3.
`default_nettype none

module vk_core_1650 #(
    parameter [0:0] STRICT_ACK = 1'b0  // do not acknowledge any byte of a frame for another device
) (
    input  wire        osc,
    input  wire        rst_n,
    input  wire        clk,
    input  wire        din,
    output wire        pull,  // the chip pulls the data pin low
    input  wire [27:0] keys,
    output wire [ 8:1] seg,
    output wire [ 4:1] grid
);
  wire done, first, ack, read, write, configure, clear_flag, seven_segments, sleep, enabled;
  wire cycle_end, pressing, new_key, woken, key_flag;
  wire [7:0] data, row;
  wire [7:0] code;  // Not covered: bits 7 and 2 are the same in every code.
  wire [1:0] address;
  wire [3:0] width;
  wire [3:0] slot;  // Not covered: four slots need only two bits.
  wire [4:1] grid_on;
  wire [3:0] unused_phase;  // the keys are sampled instantly, so phases are not needed
  wire unused_phase_end;

  wire asleep = sleep && !woken;

  vk_bus_ack #(.MSB_FIRST(1'b1)) bus (
      .rst_n(rst_n), .clk(clk), .din(din), .pull(pull),
      .done(done), .first(first), .data(data), .ack(ack), .read(read), .reply(code)
  );

  vk_decoder_1650 #(.STRICT_ACK(STRICT_ACK)) decoder (
      .rst_n(rst_n), .clk(clk), .done(done), .first(first), .data(data),
      .ack(ack), .read(read), .write(write), .address(address),
      .configure(configure), .clear_flag(clear_flag),
      .width(width), .seven_segments(seven_segments), .sleep(sleep), .enabled(enabled)
  );

  vk_ram #(.BYTES(4), .ROW_BYTES(1)) ram (
      .clk(clk), .write(write), .address({2'd0, address}), .data(data), .slot(slot), .row(row)
  );

  vk_mux #(.PHASE_TICKS(125), .PHASES(8), .DARK_PHASES(4'd0), .GRIDS(4)) mux (
      .rst_n(rst_n), .osc(osc), .restart(1'b0), .last_slot(4'd3),
      .lit(enabled && !asleep), .width(width),
      .slot(slot), .phase(unused_phase), .phase_end(unused_phase_end), .cycle_end(cycle_end),
      .grid_on(grid_on)
  );

  vk_keyscan_1650 keyscan (
      .rst_n(rst_n), .osc(osc), .cycle_end(cycle_end), .enabled(enabled), .asleep(asleep),
      .keys(keys), .code(code), .pressing(pressing), .new_key(new_key)
  );

  // A key press overrides the sleep bit until the host writes the settings again.
  vk_flag woken_flag (
      .rst_n(rst_n), .flag(woken),
      .set_clk(osc), .set_en(pressing),
      .clear_clk(clk), .clear_en(configure)
  );

  vk_flag kp_flag (
      .rst_n(rst_n), .flag(key_flag),
      .set_clk(osc), .set_en(new_key),
      .clear_clk(clk), .clear_en(clear_flag)
  );

  assign seg  = {seven_segments ? !key_flag : row[7], row[6:0]};
  assign grid = ~grid_on;
endmodule

`default_nettype wire

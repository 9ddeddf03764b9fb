// Any top of rtl/chips on one small board, so that all have the same ports: a pull-up on the data
// line, and a switch from every SEG pin to every K pin. `verilate` sets the macros.
`default_nettype none

module socket (
    input  wire         osc,
    input  wire         rst_n,
    input  wire         stb,
    input  wire         clk,
    input  wire         din,           // the host: low, or released
    input  wire         active_low,    // SEG and K
    input  wire [ 63:0] switches,      // as vk_keys
    input  wire [127:0] power_on_ram,
    output wire [ 16:1] seg_pins,      // shared pins are here, by their SEG numbers
    output wire [ 16:1] grid_pins,     // a pin that the chip lacks reads 0
    output wire         pull,
    output wire         line,
    output wire [127:0] ram
);
  // verilator coverage_off
  tri1 dio;
  tri0 [16:1] seg, grid;
  tri0 [14:12] seg_grid;
  wire [3:0] k;
  wire [27:0] keys;

  `CHIP chip (`PORTS);

  assign dio       = din ? 1'bz : 1'b0;
  assign line      = dio;
  assign pull      = chip.core.pull;
  assign seg_pins  = seg | {2'd0, seg_grid, 11'd0};
  assign grid_pins = grid;

  // The braces keep missing pins from being inverted.
  wire [16:1] seg_on = active_low ? 16'({~chip.seg}) : seg;

  // Only the KS pins of a key slot may count, so the chip is shown its own display data too.
  for (genvar n = 0; n < 4; n++) begin : key_line
    assign k[n] = active_low ^ |(switches[16*n+:16] & seg_on);
    for (genvar ks = 0; ks < 7; ks++) assign keys[4*ks+n] = switches[16*n+ks];
  end

  // verilator lint_off WIDTH
  assign ram = chip.core.ram.bits;
  always @(negedge rst_n) chip.core.ram.bits <= power_on_ram;
endmodule

`default_nettype wire

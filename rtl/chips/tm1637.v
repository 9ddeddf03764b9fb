// TM1637: two wires with ACK, 6 GRID x 8 SEG, 8 x 2 keys.
// SEG and K are active low, GRID is active high.
`default_nettype none

module tm1637 #(
    parameter LITERAL = 0  // 1: the address does not wrap from 5 to 0
) (
    input  wire       osc,
    input  wire       rst_n,
    input  wire       clk,
    inout  wire       dio,
    input  wire [2:1] k,
    output wire [8:1] seg,
    output wire [6:1] grid
);
  wire pull;
  wire [14:12] unused_seg_grid;

  vk_core #(
      .WIRES(2), .ACK(1'b1), .INVERTED(1'b1),
      .SEGS(8), .GRIDS(6), .RAM_BYTES(6), .ROW_BYTES(1), .WRAPS(LITERAL == 0),
      .KS(8), .K_HIGH(2), .K_LOW(1), .SCAN_CYCLES(1)
  ) core (
      .osc(osc), .rst_n(rst_n), .stb(1'b0), .clk(clk), .din(dio), .pull(pull),
      .k(k), .seg(seg), .grid(grid), .seg_grid(unused_seg_grid)
  );

  assign dio = pull ? 1'b0 : 1'bz;
endmodule

`default_nettype wire

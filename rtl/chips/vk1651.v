// VK1651: two wires with ACK, 4 GRID x 7 SEG, 7 x 1 keys. Based on TM1651.
// SEG and K are active low, GRID is active high.
`default_nettype none

module vk1651 (
    input  wire       osc,
    input  wire       rst_n,
    input  wire       clk,
    inout  wire       dio,
    input  wire [1:1] k,
    output wire [7:1] seg,
    output wire [4:1] grid
);
  wire pull;
  wire [14:12] unused_seg_grid;

  vk_core #(
      .WIRES(2), .ACK(1'b1), .INVERTED(1'b1),
      .SEGS(7), .GRIDS(4), .RAM_BYTES(4), .ROW_BYTES(1),
      .KS(7), .K_HIGH(1), .K_LOW(1), .SCAN_CYCLES(1)
  ) core (
      .osc(osc), .rst_n(rst_n), .stb(1'b0), .clk(clk), .din(dio), .pull(pull),
      .k(k), .seg(seg), .grid(grid), .seg_grid(unused_seg_grid)
  );

  assign dio = pull ? 1'b0 : 1'bz;
endmodule

`default_nettype wire

// VK1638: three wires, 8 GRID x 10 SEG, 8 x 3 keys (datasheet 6.1).
`default_nettype none

module vk1638 #(
    parameter LITERAL = 0  // 1: the address does not wrap from 15 to 0
) (
    input  wire        osc,
    input  wire        rst_n,
    input  wire        stb,
    input  wire        clk,
    inout  wire        dio,
    input  wire  [3:1] k,
    output wire [10:1] seg,
    output wire  [8:1] grid
);
  wire pull;
  wire [14:12] unused_seg_grid;

  vk_core #(
      .SEGS(10), .GRIDS(8), .RAM_BYTES(16), .ROW_BYTES(2), .WRAPS(LITERAL == 0),
      .KS(8), .K_HIGH(3), .K_LOW(1), .KEY_STRIDE(4)
  ) core (
      .osc(osc), .rst_n(rst_n), .stb(stb), .clk(clk), .din(dio), .pull(pull),
      .k(k), .seg(seg), .grid(grid), .seg_grid(unused_seg_grid)
  );

  assign dio = pull ? 1'b0 : 1'bz;
endmodule

`default_nettype wire

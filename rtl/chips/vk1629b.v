// VK1629B: three wires, 8 GRID x 14 SEG, 8 x 2 keys. The key inputs are assumed to be K1 and K0.
`default_nettype none

module vk1629b (
    input  wire        osc,
    input  wire        rst_n,
    input  wire        stb,
    input  wire        clk,
    inout  wire        dio,
    input  wire  [1:0] k,
    output wire [14:1] seg,
    output wire  [8:1] grid
);
  wire pull;
  wire [14:12] unused_seg_grid;

  vk_core #(
      .SEGS(14), .GRIDS(8), .RAM_BYTES(16), .ROW_BYTES(2),
      .KS(8), .K_HIGH(1), .K_LOW(0), .KEY_STRIDE(4)
  ) core (
      .osc(osc), .rst_n(rst_n), .stb(stb), .clk(clk), .din(dio), .pull(pull),
      .k(k), .seg(seg), .grid(grid), .seg_grid(unused_seg_grid)
  );

  assign dio = pull ? 1'b0 : 1'bz;
endmodule

`default_nettype wire

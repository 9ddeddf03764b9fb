// VK1629C: three wires, 8 GRID x 15 SEG, 8 x 1 keys. Based on TM1629C.
`default_nettype none

module vk1629c (
    input  wire        osc,
    input  wire        rst_n,
    input  wire        stb,
    input  wire        clk,
    inout  wire        dio,
    input  wire  [0:0] k,
    output wire [15:1] seg,
    output wire  [8:1] grid
);
  wire pull;
  wire [14:12] unused_seg_grid;

  vk_core #(
      .SEGS(15), .GRIDS(8), .RAM_BYTES(16), .ROW_BYTES(2),
      .KS(8), .K_HIGH(0), .K_LOW(0), .KEY_STRIDE(4)
  ) core (
      .osc(osc), .rst_n(rst_n), .stb(stb), .clk(clk), .din(dio), .pull(pull),
      .k(k), .seg(seg), .grid(grid), .seg_grid(unused_seg_grid)
  );

  assign dio = pull ? 1'b0 : 1'bz;
endmodule

`default_nettype wire

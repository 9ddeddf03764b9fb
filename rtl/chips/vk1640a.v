// VK1640A: a VK1640 in another package.
`default_nettype none

module vk1640a #(
    parameter LITERAL = 0  // 1: follow the datasheet even where public drivers disagree with it
) (
    input  wire        osc,
    input  wire        rst_n,
    input  wire        clk,
    input  wire        din,
    output wire  [8:1] seg,
    output wire [16:1] grid
);
  wire unused_pull;
  wire [14:12] unused_seg_grid;

  vk_core #(
      .WIRES(2), .LITERAL(LITERAL != 0),
      .SEGS(8), .GRIDS(16), .RAM_BYTES(16), .ROW_BYTES(1)
  ) core (
      .osc(osc), .rst_n(rst_n), .stb(1'b0), .clk(clk), .din(din), .pull(unused_pull),
      .k(1'b0), .seg(seg), .grid(grid), .seg_grid(unused_seg_grid)
  );
endmodule

`default_nettype wire

// VK1616: three wires, 4 GRID x 7 SEG (datasheet 6.1). It starts with seven grid slots.
`default_nettype none

module vk1616 (
    input  wire       osc,
    input  wire       rst_n,
    input  wire       stb,
    input  wire       clk,
    input  wire       din,
    output wire [7:1] seg,
    output wire [4:1] grid
);
  wire unused_pull;
  wire [14:12] unused_seg_grid;

  vk_core #(
      .SEGS(7), .GRIDS(4), .MODES(1'b1), .RAM_BYTES(14), .ROW_BYTES(2)
  ) core (
      .osc(osc), .rst_n(rst_n), .stb(stb), .clk(clk), .din(din), .pull(unused_pull),
      .k(1'b0), .seg(seg), .grid(grid), .seg_grid(unused_seg_grid)
  );
endmodule

`default_nettype wire

// VK1624: three wires, 4 GRID x 14 SEG to 7 x 11. Based on TM1624.
`default_nettype none

module vk1624 (
    input  wire         osc,
    input  wire         rst_n,
    input  wire         stb,
    input  wire         clk,
    input  wire         din,
    output wire  [11:1] seg,
    output wire   [4:1] grid,
    output wire [14:12] seg_grid   // SEG14/GRID5, SEG13/GRID6, SEG12/GRID7
);
  wire unused_pull;

  vk_core #(
      .SEGS(11), .GRIDS(4), .MODES(1'b1), .RAM_BYTES(14), .ROW_BYTES(2)
  ) core (
      .osc(osc), .rst_n(rst_n), .stb(stb), .clk(clk), .din(din), .pull(unused_pull),
      .k(1'b0), .seg(seg), .grid(grid), .seg_grid(seg_grid)
  );
endmodule

`default_nettype wire

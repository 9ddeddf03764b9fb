// VK1620: three wires, 4 GRID x 10 SEG to 6 x 8. Based on TM1620.
`default_nettype none

module vk1620 (
    input  wire         osc,
    input  wire         rst_n,
    input  wire         stb,
    input  wire         clk,
    input  wire         din,
    output wire   [8:1] seg,
    output wire   [4:1] grid,
    output wire [14:13] seg_grid   // SEG14/GRID5, SEG13/GRID6
);
  wire unused_pull;
  wire unused_seg12;

  vk_core #(
      .SEGS(8), .GRIDS(4), .MODES(1'b1), .RAM_BYTES(12), .ROW_BYTES(2)
  ) core (
      .osc(osc), .rst_n(rst_n), .stb(stb), .clk(clk), .din(din), .pull(unused_pull),
      .k(1'b0), .seg(seg), .grid(grid), .seg_grid({seg_grid, unused_seg12})
  );
endmodule

`default_nettype wire

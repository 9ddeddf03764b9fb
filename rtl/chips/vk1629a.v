// VK1629A: three wires, 8 GRID x 16 SEG. Based on TM1629A.
`default_nettype none

module vk1629a (
    input  wire        osc,
    input  wire        rst_n,
    input  wire        stb,
    input  wire        clk,
    input  wire        din,
    output wire [16:1] seg,
    output wire  [8:1] grid
);
  wire unused_pull;
  wire [14:12] unused_seg_grid;

  vk_core #(
      .SEGS(16), .GRIDS(8), .RAM_BYTES(16), .ROW_BYTES(2)
  ) core (
      .osc(osc), .rst_n(rst_n), .stb(stb), .clk(clk), .din(din), .pull(unused_pull),
      .k(1'b0), .seg(seg), .grid(grid), .seg_grid(unused_seg_grid)
  );
endmodule

`default_nettype wire

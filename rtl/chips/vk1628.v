// VK1628: three wires, 4 GRID x 13 SEG to 7 x 10, 10 x 2 keys. Based on TM1628.
`default_nettype none

module vk1628 (
    input  wire         osc,
    input  wire         rst_n,
    input  wire         stb,
    input  wire         clk,
    inout  wire         dio,
    input  wire   [2:1] k,
    output wire  [10:1] seg,
    output wire   [4:1] grid,
    output wire [14:12] seg_grid   // SEG14/GRID5, SEG13/GRID6, SEG12/GRID7
);
  wire pull;

  vk_core #(
      .SEGS(10), .GRIDS(4), .MODES(1'b1), .RAM_BYTES(14), .ROW_BYTES(2),
      .KS(10), .K_HIGH(2), .K_LOW(1), .KEY_STRIDE(3)
  ) core (
      .osc(osc), .rst_n(rst_n), .stb(stb), .clk(clk), .din(dio), .pull(pull),
      .k(k), .seg(seg), .grid(grid), .seg_grid(seg_grid)
  );

  assign dio = pull ? 1'b0 : 1'bz;
endmodule

`default_nettype wire

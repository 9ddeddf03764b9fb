// VK1629: three wires with separate DIN and DOUT pins, 8 GRID x 16 SEG, 8 x 4 keys.
// Based on TM1629.
`default_nettype none

module vk1629 (
    input  wire        osc,
    input  wire        rst_n,
    input  wire        stb,
    input  wire        clk,
    input  wire        din,
    output wire        dout,  // open drain; may be tied to din
    input  wire  [3:0] k,
    output wire [16:1] seg,
    output wire  [8:1] grid
);
  wire pull;
  wire [14:12] unused_seg_grid;

  vk_core #(
      .SEGS(16), .GRIDS(8), .RAM_BYTES(16), .ROW_BYTES(2),
      .KS(8), .K_HIGH(3), .K_LOW(0), .KEY_STRIDE(4)
  ) core (
      .osc(osc), .rst_n(rst_n), .stb(stb), .clk(clk), .din(din), .pull(pull),
      .k(k), .seg(seg), .grid(grid), .seg_grid(unused_seg_grid)
  );

  assign dout = pull ? 1'b0 : 1'bz;
endmodule

`default_nettype wire

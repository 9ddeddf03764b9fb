// VK1Q60: 4 GRID x 8 SEG, 7 x 4 keys. The rest is assumed from VK1650.
// The key scan on the pins is not modelled. The `keys` input gives the state of each switch.
`default_nettype none

module vk1q60 #(
    parameter STRICT_ACK = 0  // 1: do not acknowledge any byte of a frame for another device
) (
    input  wire        osc,
    input  wire        rst_n,
    input  wire        clk,
    inout  wire        dio,   // DAT
    input  wire [27:0] keys,  // bit 4*(KS-1) + GRID-1; 1 is closed
    output wire  [8:1] seg,   // seg[8] is DP/KP
    output wire  [4:1] grid
);
  wire pull;

  vk_core_1650 #(
      .STRICT_ACK(STRICT_ACK != 0)
  ) core (
      .osc(osc), .rst_n(rst_n), .clk(clk), .din(dio), .pull(pull),
      .keys(keys), .seg(seg), .grid(grid)
  );

  assign dio = pull ? 1'b0 : 1'bz;
endmodule

`default_nettype wire

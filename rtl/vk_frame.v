// Detects START and STOP on both two-wire buses (VK1640 datasheet 8.1, VK1650 datasheet 8.1).
// While the clock is high, a falling data line is a START and a rising data line is a STOP.
`default_nettype none

module vk_frame #(
    parameter [0:0] RESTART = 1'b1  // a START inside a frame begins a new frame
) (
    input  wire rst_n,
    input  wire armed,    // an edge of din is now a START or a STOP
    input  wire clk,
    input  wire din,
    input  wire done,     // the next rising edge of clk completes a byte
    output wire open,     // between a START and a STOP
    output wire started,  // between a START and the next rising edge of clk
    output wire first     // the frame has no complete byte yet
);
  wire din_n = !din;
  wire commanded;

  assign first = !commanded;

  vk_flag open_flag (
      .rst_n(rst_n), .flag(open),
      .set_clk(din_n), .set_en(armed),
      .clear_clk(din), .clear_en(armed)
  );

  vk_flag started_flag (
      .rst_n(rst_n), .flag(started),
      .set_clk(din_n), .set_en(armed),
      .clear_clk(clk), .clear_en(1'b1)
  );

  vk_flag commanded_flag (
      .rst_n(rst_n), .flag(commanded),
      .set_clk(clk), .set_en(done),
      .clear_clk(din_n), .clear_en(armed && (RESTART || !open))
  );
endmodule

`default_nettype wire

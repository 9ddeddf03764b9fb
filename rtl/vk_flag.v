// A flag that one clock sets and another clears, each at once.
// Either side may act many times between two edges of the other, which a plain toggle would miscount.
`default_nettype none

module vk_flag (
    input  wire rst_n,
    input  wire set_clk,
    input  wire set_en,
    input  wire clear_clk,
    input  wire clear_en,
    output wire flag
);
  reg set_q, clear_q;

  assign flag = set_q ^ clear_q;

  always @(posedge set_clk or negedge rst_n)
    if (!rst_n) set_q <= 1'b0;
    else if (set_en) set_q <= !clear_q;

  always @(posedge clear_clk or negedge rst_n)
    if (!rst_n) clear_q <= 1'b0;
    else if (clear_en) clear_q <= set_q;
endmodule

`default_nettype wire

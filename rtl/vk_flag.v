// A flag that one clock sets and another clock clears. Both take effect immediately.
// Either side may act many times between two edges of the other clock.
// A simple toggle flip-flop would give the wrong result in that case.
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

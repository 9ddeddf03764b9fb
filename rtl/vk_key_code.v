// TM1637's key byte: 0xFF for no key, 0xF8 - n for KS n on K1, 0xF0 - n on K2.
// The reported key does not change while it is held. Otherwise K1 has priority, then the lowest KS.
`default_nettype none

module vk_key_code #(
    parameter KEYS = 16  // eight per K line; only the last line may have fewer
) (
    input  wire            rst_n,
    input  wire            osc,
    input  wire            scan_end,
    input  wire [KEYS-1:0] samples,
    // Not covered: the top three bits are 1 in every code.
    output wire [     7:0] reply
);
  reg [4:0] key;  // 0 for no key; otherwise 8 + the key's bit index in `samples`

  // The pressed keys, numbered in the same way as `key`.
  wire [31:0] down = {{24 - KEYS{1'b0}}, samples, 8'd0};  // Not covered: the padding.

  function [4:0] lowest(input [31:0] candidates);
    integer n;
    begin
      lowest = 5'd0;
      for (n = 31; n >= 0; n = n - 1) if (candidates[n]) lowest = n[4:0];
    end
  endfunction

  assign reply = ~{3'd0, key};

  always @(posedge osc or negedge rst_n)
    if (!rst_n) key <= 5'd0;
    else if (scan_end && !down[key]) key <= lowest(down);
endmodule

`default_nettype wire

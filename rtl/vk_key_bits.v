// The key bytes of the three-wire chips: one bit per key, two KS lines per byte.
`default_nettype none

module vk_key_bits #(
    parameter KS         = 8,
    parameter K_HIGH     = 3,
    parameter K_LOW      = 1,
    parameter KEY_STRIDE = 4   // bits from one KS to the next within a byte
) (
    input  wire                           rst_n,
    input  wire                           osc,
    input  wire                           scan_end,
    input  wire [(K_HIGH-K_LOW+1)*KS-1:0] samples,
    // Not covered: the unused bits of the fifth key byte.
    output reg  [         (KS+1)/2*8-1:0] reply
);
  // With a stride of 4, the bits start at K3 and count down (VK1638 datasheet 8.1).
  // With a stride of 3, they start at K1 and count up (VK1618 datasheet 3.3.1).
  function integer position(input integer ks_index, input integer k_number);
    position = ks_index / 2 * 8 + ks_index % 2 * KEY_STRIDE +
        (KEY_STRIDE == 4 ? 3 - k_number : k_number - 1);
  endfunction

  integer n;

  always @(posedge osc or negedge rst_n)
    if (!rst_n) reply <= 0;
    else if (scan_end)
      for (n = 0; n < (K_HIGH - K_LOW + 1) * KS; n = n + 1)
        reply[position(n%KS, K_LOW+n/KS)] <= samples[n];
endmodule

`default_nettype wire

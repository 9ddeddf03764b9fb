// The key bytes of the three-wire chips: one bit a key, two KS a byte.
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
    // Not covered: the bits of the fifth byte that hold no key.
    output reg  [         (KS+1)/2*8-1:0] reply
);
  // A stride of 4 counts down from K3 (VK1638 datasheet 8.1), one of 3 up from K1
  // (VK1618 datasheet 3.3.1).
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

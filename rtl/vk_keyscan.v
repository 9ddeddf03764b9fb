// Drives each KS line for one eighth of the key slot, and samples K at the end of that pulse.
// A scan takes two display cycles (VK1638 datasheet 8.1), or one on TM1637.
`default_nettype none

module vk_keyscan #(
    parameter KS          = 8,
    parameter LINES       = 3,
    parameter SCAN_CYCLES = 2
) (
    input  wire                rst_n,
    input  wire                osc,
    input  wire                key_slot,
    input  wire [         3:0] phase,
    input  wire                phase_end,
    input  wire                cycle_end,
    input  wire [   LINES-1:0] k,
    output wire [      KS-1:0] ks_on,
    output wire [LINES*KS-1:0] samples,   // bit KS*line + ks; includes the next tick's sample
    output wire                scan_end   // the next tick latches `samples`
);
  reg odd;
  reg [LINES*KS-1:0] samples_q;

  // One slot has room for eight KS pulses. On a chip with more, KS9 and KS10 use the odd cycle,
  // and KS1 to KS8 move to the even cycle.
  wire last_cycle = SCAN_CYCLES == 1 || odd;
  wire scanning = key_slot && (KS > 8 || last_cycle);
  wire [3:0] ks = {KS > 8 && odd, phase[3:1]};
  wire [KS-1:0] taking = phase[0] && phase_end ? ks_on : 0;

  assign ks_on    = scanning ? 1 << ks : 0;
  assign scan_end = cycle_end && last_cycle;

  genvar line;
  generate
    for (line = 0; line < LINES; line = line + 1) begin : per_line
      assign samples[KS*line+:KS] = (samples_q[KS*line+:KS] & ~taking) | ({KS{k[line]}} & taking);
    end
  endgenerate

  always @(posedge osc or negedge rst_n)
    if (!rst_n) begin
      odd       <= 1'b0;
      samples_q <= 0;
    end else begin
      odd       <= odd ^ cycle_end;
      samples_q <= samples;
    end
endmodule

`default_nettype wire

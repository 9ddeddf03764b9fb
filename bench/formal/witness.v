// Simulates one run of the model that the proof uses: a reset, a wait, then the steps of SCRIPT.
// A solver needs minutes to find a run of a few hundred steps. Simulating it is much faster.
`default_nettype none

module witness;
  localparam [3*`STEPS-1:0] SCRIPT = `SCRIPT;  // {stb, clk, line}, the first step leftmost
  localparam FIRST = 2 + 2 * `WAIT_TICKS, LAST = FIRST + `STEPS - 1;

  reg [15:0] step = 0;
  wire [15:0] left = step < FIRST ? `STEPS - 1 : LAST - step;
  wire [2:0] pins = SCRIPT[3*left+:3];

  always @($global_clock) if (step < LAST) step <= step + 1;

  // With every K input low, TM1637 has a key to report.
  // The other chips send a 0 bit even when no key is pressed.
  properties properties (
      .osc(step[0]), .rst_n(step != 0), .stb(pins[2]), .clk(pins[1]), .line(pins[0]), .keys(28'd0)
  );
endmodule

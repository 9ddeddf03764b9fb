// The multiplexer. A display cycle is divided into slots, a slot into phases, and a phase into
// ticks of osc.
// The counters run whether or not the display is on.
`default_nettype none

module vk_mux #(
    parameter       PHASE_TICKS = 16,
    parameter       PHASES      = 16,
    parameter [3:0] DARK_PHASES = 4'd1,  // before the GRID pulse
    parameter       GRIDS       = 16
) (
    input  wire           rst_n,
    input  wire           osc,
    input  wire           restart,    // forces the count to 0 immediately
    // Not covered: a mode changes only the low two bits.
    input  wire [    3:0] last_slot,
    input  wire           lit,        // this slot has a GRID pulse
    input  wire [    3:0] width,      // the width of that pulse, in phases
    output wire [    3:0] slot,
    output wire [    3:0] phase,
    output wire           phase_end,  // the next tick ends the phase
    output wire           cycle_end,  // the next tick ends the display cycle
    output wire [GRIDS:1] grid_on
);
  localparam TICK_BITS = $clog2(PHASE_TICKS);
  localparam LAST_TICK = PHASE_TICKS - 1, LAST_PHASE = PHASES - 1;

  reg  [TICK_BITS+7:0] count_q;  // Not covered: the top two bits of VK1650's slot.
  wire [TICK_BITS-1:0] tick;
  wire slot_end = phase_end && phase == LAST_PHASE[3:0];
  wire [3:0] into_pulse = phase - DARK_PHASES;  // before the pulse, this wraps above any width

  assign {slot, phase, tick} = restart ? 0 : count_q;
  assign phase_end = tick == LAST_TICK[TICK_BITS-1:0];
  assign cycle_end = slot_end && slot == last_slot;
  assign grid_on = lit && into_pulse < width ? 1 << slot : 0;

  always @(posedge osc or negedge rst_n)
    if (!rst_n) count_q <= 0;
    else if (cycle_end) count_q <= 0;
    else if (slot_end) count_q <= {slot + 4'd1, 4'd0, {TICK_BITS{1'b0}}};
    else if (phase_end) count_q <= {slot, phase + 4'd1, {TICK_BITS{1'b0}}};
    else count_q <= {slot, phase, tick + 1'b1};
endmodule

`default_nettype wire

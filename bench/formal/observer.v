// Decodes the bus using only the pins. It shares no code with rtl/.
// It has no clock of its own. Each step of the proof compares the pins with the previous step.
`default_nettype none

module observer #(
    parameter WIRES     = 3,
    parameter ACK       = 0,
    parameter MSB_FIRST = 0,
    parameter RESTART   = 1   // a START inside a frame begins a new frame
) (
    input  wire       rst_n,
    input  wire       stb,
    input  wire       clk,
    input  wire       line,
    input  wire       pulled,   // the chip pulls the line low, so an edge is not a START or STOP
    output wire       fall,     // clk falls in this step
    output reg        whole,    // this step completes `value`
    output reg        open,
    output reg  [3:0] rises,    // rising edges of clk in this byte; at 8, the ACK clock is next
    output reg  [1:0] bytes,    // complete bytes in this frame, counted up to 2
    output reg  [7:0] value,
    output reg  [7:0] command   // the frame's first byte
);
  reg clk_was, line_was;
  reg [22:0] state_was;

  wire rise = clk && !clk_was;
  wire condition = WIRES == 2 && clk && line != line_was && !pulled;

  assign fall = !clk && clk_was;

  always @* begin
    {open, rises, bytes, value, command} = state_was;
    whole = 0;
    if (WIRES == 3) open = !stb;

    if (!rst_n || (WIRES == 3 && stb)) begin
      rises = 0;
      bytes = 0;
      if (WIRES == 2) open = 0;
    end else if (condition && line) begin
      open = 0;
    end else if (condition) begin
      if (RESTART || !open) bytes = 0;
      rises = 0;
      open  = 1;
    end else if (rise && open && rises == 8) begin
      rises = 0;
    end else if (rise && open) begin
      value[MSB_FIRST ? 7-rises : rises] = line;
      rises = rises + 1;
      whole = rises == 8;
    end

    if (whole) begin
      if (bytes == 0) command = value;
      if (bytes < 2) bytes = bytes + 1;
      if (!ACK) rises = 0;
    end
  end

  always @($global_clock) begin
    {clk_was, line_was} <= {clk, line};
    state_was <= {open, rises, bytes, value, command};
  end
endmodule

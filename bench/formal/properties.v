// One chip, its observer, and the properties that must hold between them. `prove` sets the macros.
// Every input is unconstrained, and so is the power-on state.
// The data line is unconstrained even while the chip pulls it low.
`default_nettype none

module properties (
    input wire        osc,
    input wire        rst_n,
    input wire        stb,
    input wire        clk,
    input wire        line,
    input wire [27:0] keys,

    // Each of these is set when its property is violated.
    output reg ever_two_grids = 0,
    output reg ever_lit_while_off = 0,
    output reg ever_stray_pull = 0,
    output reg ever_stray_write = 0,
    output reg ever_misplaced_byte = 0,

    // Each of these is set when an event that the properties describe happens.
    // If these events were unreachable, the proofs would be vacuous.
    output reg ever_lit = 0,
    output reg ever_acknowledging = 0,
    output reg ever_answering = 0,
    output reg ever_writing = 0,
    output reg ever_wrapping = 0
);
  localparam THREE_WIRE = 0, TWO_WIRE = 1, TM1637 = 2, VK1650 = 3;
  localparam BUS = `BUS;
  localparam ACK = BUS == TM1637 || BUS == VK1650;

  // The chip. `prove` removes its open-drain pad, and turns the pad's three wires into ports.

  wire [`GRIDS:1] grid;
  wire [14:12] seg_grid;
  wire pad_enable, pad_level;

  `CHIP chip (
`ifdef THREE_WIRE
      .stb(stb),
`endif
`ifdef DIO
      .\pad0.Y (line),
`else
      .din(line),
`endif
`ifdef KEYS
      .\pad0.EN (pad_enable), .\pad0.A (pad_level), .`KEYS(keys[`KEY_PINS-1:0]),
`endif
`ifdef SHARED
      .seg_grid(seg_grid[14:15-`SHARED]),
`endif
      .osc(osc), .rst_n(rst_n), .clk(clk), .grid(grid)
  );

`ifndef KEYS
  assign {pad_enable, pad_level} = 0;
`endif

  // RAM has no pins. Flattening connects a `hierconn` wire to the chip's wire of the same name.
  (* hierconn *) wire [8*`RAM_BYTES-1:0] \chip.core.ram.bits ;
  wire [8*`RAM_BYTES-1:0] ram = \chip.core.ram.bits ;

  // The only assumptions: a reset comes first, and reset and the bus pins change one at a time.

  function several(input [15:0] bits);
    several = (bits & (bits - 16'd1)) != 0;
  endfunction

  reg running = 0;
  reg [3:0] pins_was;
  wire [3:0] pins = {rst_n, stb, clk, line};

  always @($global_clock) {running, pins_was} <= {1'b1, pins};

  always @* assume (running ? !several(pins ^ pins_was) : !rst_n);

  // The state that the host's commands have requested.

  wire fall, whole, open;
  wire [3:0] rises;
  wire [1:0] bytes;
  wire [7:0] value, command;

  observer #(
      .WIRES(BUS == THREE_WIRE ? 3 : 2), .ACK(ACK), .MSB_FIRST(BUS == VK1650),
      .RESTART(BUS != TWO_WIRE || `SWITCH)
  ) observer (
      .rst_n(rst_n), .stb(stb), .clk(clk), .line(line), .pulled(pad_enable),
      .fall(fall), .whole(whole), .open(open), .rises(rises), .bytes(bytes),
      .value(value), .command(command)
  );

  wire is_settings = (command & 8'hF9) == 8'h48;
  wire is_digit = (command & 8'hF9) == 8'h68;
  wire is_read = BUS == VK1650 ? (command & 8'hF9) == 8'h49 : (command & 8'hC2) == 8'h42;

  wire ack_due = rises == 8 &&
      (BUS != VK1650 || (is_read ? bytes == 1 : is_settings || is_digit || !`SWITCH));
  wire bit_due = rises < 8 && is_read && (ACK ? bytes == 1 : bytes != 0);

  reg on, asleep, in_ack, in_read;
  reg [1:0] mode;
  reg [5:0] asked_was;
  reg key_was;
  reg [8*`RAM_BYTES-1:0] ram_was;

  always @* begin
    {on, asleep, in_ack, in_read, mode} = asked_was;

    if (BUS == VK1650) begin
      if (whole && bytes == 2 && is_settings) {asleep, on} = {value[2], value[0]};
      if (key_was) asleep = 0;  // a key may have woken the chip
    end else begin
      asleep = 0;
      if (whole && bytes == 1 && command[7:6] == 2'b10) on = command[3];
      if (whole && bytes == 1 && command[7:6] == 2'b00 && `MODES && command[1:0] != mode)
        {on, mode} = {1'b0, command[1:0]};
    end

    if (fall) {in_ack, in_read} = {open && ack_due, open && bit_due};
    if (BUS == THREE_WIRE && stb) in_read = 0;
    if (!rst_n) {on, asleep, in_ack, in_read, mode} = 6'b0000_11;
  end

  always @($global_clock) begin
    asked_was <= {on, asleep, in_ack, in_read, mode};
    key_was   <= keys != 0;
    ram_was   <= ram;
  end

  // The address at which the host's next data byte belongs.

  localparam LITERAL_1640 = BUS == TWO_WIRE && `SWITCH;
  localparam ALWAYS_ADVANCES = BUS == TWO_WIRE && !`SWITCH;
  localparam WRAPS = `WRAPS && !`SWITCH;

  wire is_mode = command[7:6] == 2'b00;
  wire is_data = command[7:6] == 2'b01 && (!is_read || `KEY_PINS != 0);
  wire is_address = command[7:6] == 2'b11;
  wire carries_data = BUS == VK1650 ? is_digit :
      LITERAL_1640 ? is_address : !is_read && (!is_mode || `MODES);

  reg fixed, fixed_was;
  reg [4:0] address, address_was;

  wire [4:0] target = BUS == VK1650 ? command[2:1] : address_was;
  wire store_due = whole && bytes == 2 && carries_data && target < `RAM_BYTES;
  wire advancing = store_due && (!fixed_was || ALWAYS_ADVANCES);
  wire wrapping = advancing && WRAPS && target + 1 == `RAM_BYTES;

  always @* begin
    {fixed, address} = {fixed_was, address_was};
    if (whole && bytes == 1 && is_data) fixed = command[2];
    if (whole && bytes == 1 && is_address) address = command[3:0];
    if (advancing) address = wrapping ? 0 : target + 1;
    if (!rst_n) {fixed, address} = 0;
  end

  always @($global_clock) {fixed_was, address_was} <= {fixed, address};

  // The properties.

  reg [16:1] active;
  reg [`RAM_BYTES-1:0] changed, garbled, misplaced;
  integer n;

  always @* begin
    active = 0;
    active[`GRIDS:1] = BUS == TM1637 ? grid : ~grid;
`ifdef SHARED
    for (n = 1; n <= `SHARED; n = n + 1) active[4+n] = mode >= n && !seg_grid[15-n];
`endif
    for (n = 0; n < `RAM_BYTES; n = n + 1) begin
      changed[n] = running && ram[8*n+:8] != ram_was[8*n+:8];
      garbled[n] = changed[n] && ram[8*n+:8] != value;
      misplaced[n] = store_due && target == n ? ram[8*n+:8] != value : changed[n];
    end
  end

  wire lit = active != 0;
  wire writing = changed != 0;

  wire two_grids = several(active);
  wire lit_while_off = lit && (!on || asleep);
  wire stray_pull = pad_enable && (pad_level || !(in_ack || in_read));
  wire stray_write = writing && (!(whole && bytes == 2) || several(changed) || garbled != 0);
  wire misplaced_byte = misplaced != 0;

  always @* begin
    assert (!two_grids);
    assert (!lit_while_off);
    assert (!stray_pull);
    assert (!stray_write);
    assert (!misplaced_byte);
  end

  always @($global_clock) begin
    if (two_grids) ever_two_grids <= 1;
    if (lit_while_off) ever_lit_while_off <= 1;
    if (stray_pull) ever_stray_pull <= 1;
    if (stray_write) ever_stray_write <= 1;
    if (misplaced_byte) ever_misplaced_byte <= 1;
    if (lit) ever_lit <= 1;
    if (pad_enable && in_ack) ever_acknowledging <= 1;
    if (pad_enable && in_read) ever_answering <= 1;
    if (writing) ever_writing <= 1;
    if (wrapping) ever_wrapping <= 1;
  end

`include "lemmas.vh"
endmodule

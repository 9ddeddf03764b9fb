// The core of every chip that has the common command set. It does not include the data pad.
// A top-level module in chips/ sets the parameters.
`default_nettype none

module vk_core #(
    parameter       WIRES       = 3,      // the number of bus wires: 3 or 2
    parameter [0:0] ACK         = 1'b0,   // two wires with a ninth clock, and one key code
    parameter [0:0] LITERAL     = 1'b0,   // VK1640 follows its datasheet, not what drivers need
    parameter       SEGS        = 8,      // pins that are only SEG
    parameter       GRIDS       = 8,      // pins that are only GRID
    parameter [0:0] MODES       = 1'b0,   // the mode command chooses 4 to 7 grid slots
    parameter       GRID_SLOTS  = GRIDS,  // used without MODES; if below 16, a key slot follows
    parameter       RAM_BYTES   = 16,
    parameter [0:0] WRAPS       = 1'b0,   // auto-increment goes on from the last address to 0
    parameter       ROW_BYTES   = 2,      // RAM bytes per GRID
    parameter [0:0] INVERTED    = 1'b0,   // SEG and K are active low, GRID is active high
    parameter       KS          = 0,      // scan outputs; 0 on a part without keys
    parameter       K_HIGH      = 1,      // the K inputs are K<K_LOW> to K<K_HIGH>
    parameter       K_LOW       = 1,
    parameter       KEY_STRIDE  = 4,      // see vk_key_bits
    parameter       SCAN_CYCLES = 2       // display cycles per key scan
) (
    input  wire                osc,
    input  wire                rst_n,
    input  wire                stb,
    input  wire                clk,
    input  wire                din,
    output wire                pull,     // the chip pulls the data pin low
    input  wire [K_HIGH:K_LOW] k,
    output wire [      SEGS:1] seg,
    output wire [     GRIDS:1] grid,
    output wire [       14:12] seg_grid  // SEG14/GRID5, SEG13/GRID6, SEG12/GRID7
);
  localparam [0:0] VK1640_BUS = WIRES == 2 && !ACK;
  localparam LINES = K_HIGH - K_LOW + 1;
  localparam REPLY_BITS = ACK || KS == 0 ? 8 : (KS + 1) / 2 * 8;

  wire done, first, read, write, mode_change, restart, on, phase_end, cycle_end;
  wire [7:0] data;
  wire [1:0] mode;
  wire [3:0] address, width, slot, phase;
  // Not covered: the unused bits of the fifth key byte.
  wire [REPLY_BITS-1:0] reply;
  wire [8*ROW_BYTES-1:0] row;

  // In these signals 1 means active, for either pin polarity.
  // verilator lint_off UNUSEDSIGNAL
  wire [16:1] seg_on, grid_on;  // each part has pins for only some of these
  // verilator lint_on UNUSEDSIGNAL
  // Not covered: no part has more than ten KS outputs.
  wire [16:1] ks_on;

  // Not covered: a mode changes only the low two bits.
  wire [4:0] grid_slots = MODES ? 5'd4 + {3'd0, mode} : GRID_SLOTS[4:0];
  // Not covered: a mode changes only the low two bits.
  wire [3:0] last_slot = grid_slots == 5'd16 ? 4'd15 : grid_slots[3:0];
  wire key_slot = {1'b0, slot} == grid_slots;

  generate
    if (WIRES == 3) begin : three_wire
      vk_bus_three_wire #(.REPLY_BITS(REPLY_BITS)) bus (
          .rst_n(rst_n), .stb(stb), .clk(clk), .din(din), .pull(pull),
          .done(done), .first(first), .data(data), .read(read), .reply(reply)
      );
    end
    if (ACK) begin : two_wire_ack
      vk_bus_ack bus (
          .rst_n(rst_n), .clk(clk), .din(din), .pull(pull),
          .done(done), .first(first), .data(data), .ack(1'b1), .read(read), .reply(reply)
      );
      wire unused = stb;  // this bus has no STB pin
    end
    if (VK1640_BUS) begin : two_wire
      vk_bus_two_wire #(.RESTART(LITERAL)) bus (
          .rst_n(rst_n), .clk(clk), .din(din), .done(done), .first(first), .data(data)
      );
      assign pull = 1'b0;
      wire unused = &{stb, read, reply};  // this bus has no STB pin and cannot send a reply
    end
  endgenerate

  vk_decoder #(
      .RAM_BYTES(RAM_BYTES[4:0]), .MODES(MODES), .KEYS(KS != 0), .WRAPS(WRAPS),
      .FIXED_ADVANCES(VK1640_BUS && !LITERAL), .NEEDS_ADDRESS(LITERAL)
  ) decoder (
      .rst_n(rst_n), .clk(clk), .done(done), .first(first), .command(data[7:6]), .field(data[3:0]),
      .read(read), .write(write), .address(address),
      .mode_change(mode_change), .mode(mode), .on(on), .width(width)
  );

  vk_ram #(.BYTES(RAM_BYTES), .ROW_BYTES(ROW_BYTES)) ram (
      .clk(clk), .write(write), .address(address), .data(data), .slot(slot), .row(row)
  );

  // Holds the multiplexer at 0 from a mode change to the next tick.
  vk_flag restart_flag (
      .rst_n(rst_n), .flag(restart),
      .set_clk(clk), .set_en(mode_change),
      .clear_clk(osc), .clear_en(1'b1)
  );

  vk_mux mux (
      .rst_n(rst_n), .osc(osc), .restart(restart), .last_slot(last_slot),
      .lit(on && !key_slot), .width(width),
      .slot(slot), .phase(phase), .phase_end(phase_end), .cycle_end(cycle_end), .grid_on(grid_on)
  );

  generate
    if (KS != 0) begin : keys
      wire [LINES*KS-1:0] samples;
      wire scan_end;

      vk_keyscan #(.KS(KS), .LINES(LINES), .SCAN_CYCLES(SCAN_CYCLES)) keyscan (
          .rst_n(rst_n), .osc(osc), .key_slot(key_slot),
          .phase(phase), .phase_end(phase_end), .cycle_end(cycle_end),
          .k(INVERTED ? ~k : k), .ks_on(ks_on[KS:1]), .samples(samples), .scan_end(scan_end)
      );
      assign ks_on[16:KS+1] = 0;

      if (ACK) begin : code
        vk_key_code #(.KEYS(LINES * KS)) latch (
            .rst_n(rst_n), .osc(osc), .scan_end(scan_end), .samples(samples), .reply(reply)
        );
      end else begin : bits
        vk_key_bits #(.KS(KS), .K_HIGH(K_HIGH), .K_LOW(K_LOW), .KEY_STRIDE(KEY_STRIDE)) latch (
            .rst_n(rst_n), .osc(osc), .scan_end(scan_end), .samples(samples), .reply(reply)
        );
      end
    end else begin : no_keys
      assign ks_on = 16'd0;
      assign reply = 8'd0;
      wire unused = &{k, phase, phase_end, cycle_end};  // only the key scan uses these
    end
  endgenerate

  assign seg_on = key_slot ? ks_on : {{16 - 8 * ROW_BYTES{1'b0}}, row};
  assign seg = INVERTED ? ~seg_on[SEGS:1] : seg_on[SEGS:1];
  assign grid = INVERTED ? grid_on[GRIDS:1] : ~grid_on[GRIDS:1];

  // Each mode above 0 turns one more SEG pin into a GRID (VK1618 datasheet 3.4.3.1).
  assign seg_grid[14] = mode >= 2'd1 ? !grid_on[5] : seg_on[14];
  assign seg_grid[13] = mode >= 2'd2 ? !grid_on[6] : seg_on[13];
  assign seg_grid[12] = mode == 2'd3 ? !grid_on[7] : seg_on[12];
endmodule

`default_nettype wire

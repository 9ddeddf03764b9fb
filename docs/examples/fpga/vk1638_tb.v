// A VK1638 in a test bench: show "12345678", press a key, read it back.
// To test your own controller, use it instead of the tasks under "The host".
`timescale 1ns / 1ns
`default_nettype none

module vk1638_tb;
  localparam TICK = 2000;  // ns: the chip's 500 kHz oscillator
  localparam CYCLE = 9 * 256 * TICK;  // eight grid slots and the key slot
  localparam HALF_BIT = 2000;  // ns: meets every limit of datasheet 13.3
  localparam [63:0] DIGITS = 64'h7F_07_7D_6D_66_4F_5B_06;  // "12345678", GRID1 in the low byte

  // The board

  reg osc = 1'b0, rst_n = 1'b1, stb = 1'b1, clk = 1'b1, host_low = 1'b0;
  wire dio;
  wire [10:1] seg;
  wire [8:1] grid;

  always #(TICK / 2) osc = !osc;

  pullup (dio);
  assign dio = host_low ? 1'b0 : 1'bz;

  // A closed switch connects a SEG/KS pin to a K pin.
  reg [8:1] k1_keys = 0, k2_keys = 0, k3_keys = 0;
  wire [3:1] k = {|(k3_keys & seg[8:1]), |(k2_keys & seg[8:1]), |(k1_keys & seg[8:1])};

  vk1638 chip (
      .osc(osc), .rst_n(rst_n), .stb(stb), .clk(clk), .dio(dio), .k(k), .seg(seg), .grid(grid)
  );

  // The LEDs: each digit stores the SEG levels from when its GRID was low.
  reg [63:0] shown = 0;
  integer g;

  always @(negedge osc) for (g = 1; g <= 8; g = g + 1) if (!grid[g]) shown[8*(g-1)+:8] <= seg[8:1];

  // The host

  reg [7:0] received;

  // Sending 0xFF releases the data line, so this task also reads from the chip.
  task transfer(input [7:0] value);
    integer n;
    for (n = 0; n < 8; n = n + 1) begin
      #HALF_BIT clk = 1'b0;
      host_low = !value[n];
      #HALF_BIT clk = 1'b1;
      received[n] = dio;
    end
  endtask

  task open_frame(input [7:0] command);
    begin
      #HALF_BIT stb = 1'b0;
      transfer(command);
    end
  endtask

  task close_frame;
    begin
      #HALF_BIT stb = 1'b1;
      host_low = 1'b0;
    end
  endtask

  task show(input [63:0] digits);
    integer n;
    begin
      open_frame(8'h40);  // write, auto-increment
      close_frame;
      open_frame(8'hC0);  // from address 0
      for (n = 0; n < 8; n = n + 1) begin
        transfer(digits[8*n+:8]);
        transfer(8'h00);  // SEG9 and SEG10
      end
      close_frame;
      open_frame(8'h8F);  // display on, brightest
      close_frame;
    end
  endtask

  task read_keys(output [31:0] keys);
    integer n;
    begin
      open_frame(8'h42);
      for (n = 0; n < 4; n = n + 1) begin
        transfer(8'hFF);
        keys[8*n+:8] = received;
      end
      close_frame;
    end
  endtask

  // The test

  task check(input [8*16:1] what, input [63:0] got, input [63:0] wanted);
    if (got !== wanted) $fatal(1, "%0s: got 0x%0h, wanted 0x%0h", what, got, wanted);
    else $display("%0s: 0x%0h", what, got);
  endtask

  reg [31:0] keys;

  initial begin
    $dumpfile("vk1638.vcd");
    $dumpvars(0, stb, clk, dio);

    #100 rst_n = 1'b0;
    #100 rst_n = 1'b1;

    show(DIGITS);
    #CYCLE check("digits", shown, DIGITS);

    // A scan takes two display cycles (datasheet 8.1). KS3 on K3 is bit 0 of the second byte.
    k3_keys[3] = 1'b1;
    #(2 * CYCLE) read_keys(keys);
    check("key down", keys, 32'h0000_0100);

    k3_keys[3] = 1'b0;
    #(2 * CYCLE) read_keys(keys);
    check("key up", keys, 32'h0000_0000);

    #HALF_BIT $display("PASS");
    $finish;
  end
endmodule

`default_nettype wire

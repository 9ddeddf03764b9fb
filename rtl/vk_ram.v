// Display RAM (VK1638 datasheet 7.2). It has no reset, because the datasheets say that its contents
// are random at power-on.
`default_nettype none

module vk_ram #(
    parameter BYTES     = 16,
    parameter ROW_BYTES = 2    // RAM bytes per GRID
) (
    input  wire                   clk,
    input  wire                   write,
    input  wire [            3:0] address,
    input  wire [            7:0] data,
    input  wire [            3:0] slot,
    output wire [8*ROW_BYTES-1:0] row       // 0 in a slot that has no RAM
);
  localparam ROW_BITS = 8 * ROW_BYTES;

  // Byte n is bits[8*n +: 8]. It is one vector, so a test bench can load it in one assignment.
  reg [8*BYTES-1:0] bits;

  assign row = slot * ROW_BYTES < BYTES ? bits[slot*ROW_BITS+:ROW_BITS] : {ROW_BITS{1'b0}};

  always @(posedge clk) if (write) bits[8*address+:8] <= data;
endmodule

`default_nettype wire

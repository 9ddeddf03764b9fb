// Included by properties.v. Induction starts from an arbitrary state, so it needs lemmas which say
// that the chip's registers agree with the observer.
// The lemmas are proved together with the properties. None of them is assumed.

`ifdef THREE_WIRE
  (* hierconn *) wire [2:0] \chip.core.three_wire.bus.count ;
  (* hierconn *) wire \chip.core.three_wire.bus.reading ;
  wire [3:0] chip_count = \chip.core.three_wire.bus.count ;

  always @* assert (\chip.core.three_wire.bus.reading == (bytes != 0 && is_read && `KEY_PINS != 0));
`endif

`ifdef TWO_WIRE
  (* hierconn *) wire [2:0] \chip.core.two_wire.bus.count ;
  (* hierconn *) wire \chip.core.two_wire.bus.open ;
  wire [3:0] chip_count = \chip.core.two_wire.bus.count ;

  always @* assert (\chip.core.two_wire.bus.open == open);
`endif

`ifdef TM1637
  (* hierconn *) wire [3:0] \chip.core.two_wire_ack.bus.count ;
  (* hierconn *) wire [7:0] \chip.core.two_wire_ack.bus.sending ;
  (* hierconn *) wire \chip.core.two_wire_ack.bus.open ;
  wire [3:0] chip_count = \chip.core.two_wire_ack.bus.count ;
  wire [7:0] unsent = is_read && bytes == 1 ? 8'hFF >> rises[2:0] : 0;

  always @* begin
    assert (\chip.core.two_wire_ack.bus.open == open);
    if (open && bytes != 0) assert (&(\chip.core.two_wire_ack.bus.sending | unsent));
  end
`endif

`ifdef VK1650
  (* hierconn *) wire [3:0] \chip.core.bus.count ;
  (* hierconn *) wire [7:0] \chip.core.bus.sending , \chip.core.decoder.opcode_q ;
  (* hierconn *) wire \chip.core.bus.open , \chip.core.bus.ack_q ;
  (* hierconn *) wire \chip.core.enabled , \chip.core.asleep ;
  wire [3:0] chip_count = \chip.core.bus.count ;
  wire [7:0] unsent = is_read && bytes == 1 ? 8'hFF << rises[2:0] : 0;

  always @* begin
    assert (\chip.core.bus.open == open);
    assert (\chip.core.enabled == on);
    if (asleep) assert (\chip.core.asleep );
    if (open && rises == 8) assert (\chip.core.bus.ack_q == ack_due);
    if (open && bytes != 0) begin
      assert (\chip.core.decoder.opcode_q == command);
      assert (&(\chip.core.bus.sending | unsent));
    end
  end
`else
  (* hierconn *) wire [1:0] \chip.core.mode ;
  (* hierconn *) wire \chip.core.on ;
  (* hierconn *) wire [4:0] \chip.core.decoder.pointer ;
  (* hierconn *) wire \chip.core.decoder.fixed , \chip.core.decoder.storing ;

  always @* begin
    assert ({\chip.core.on , \chip.core.mode } == {on, mode});
    assert ({\chip.core.decoder.fixed , \chip.core.decoder.pointer } == {fixed, address});
    if (open && bytes != 0) assert (\chip.core.decoder.storing == carries_data);
  end
`endif

  // The chip uses a shift register, but the observer stores each bit in its final position.
  (* hierconn *) wire [7:0] \chip.core.data ;
  (* hierconn *) wire \chip.core.first ;
  wire [7:0] so_far = BUS == VK1650 ? value >> (8 - rises) << 1 : value << (7 - rises);
  wire [7:0] taken = BUS == VK1650 ? ~(8'hFE << rises) & 8'hFE : ~(8'h7F >> rises) & 8'h7F;

  always @* begin
    assert (bytes <= 2 && rises <= (ACK && bytes != 0 ? 8 : 7));
    if (open) begin
      assert (chip_count == rises);
      assert (\chip.core.first == (bytes == 0));
      if (rises < 8) assert (((\chip.core.data ^ so_far) & taken) == 0);
    end
  end

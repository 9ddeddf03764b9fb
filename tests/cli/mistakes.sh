#!/usr/bin/env bash
# A newcomer's mistakes each get a message that leads to the fix.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"

hello=$examples/hello.vcd
exits 0 vksim run "$hello" --board led-and-key --press S1@5s..6s
prints 'the press of S1 is outside the run'
exits 0 vksim run "$hello" --board led-and-key --press S1@1ms..6s
omits 'outside the run'
exits 2 vksim run "$hello" --board tm1638
complains 'that is a chip, for --chip'
exits 2 vksim info "$examples/Keys/Keys.ino"
complains "'vksim sketch' runs one"
printf 'i2c-1: Start\ni2c-1: 0\n' >decoded.txt
exits 2 vksim run decoded.txt
complains "decoder's export"
printf '[board]\nformat = 1\n[digit 1]\nat = 9, 9\nseg = 1,2,3,3,5,6,7\ngrid = 1\n' >twice.board
exits 2 vksim run "$hello" --chip vk1638 --board twice.board
complains 'entries 3 and 4'

vksim gen --board led-and-key --text HELLO --clock 100kHz | sed 's/^z/1/' >wire.vcd
exits 0 vksim run wire.vcd --board led-and-key --rc 10k,10nF
prints '--rc had no effect'
awk '/^#/ { $0 = "#" int((substr($0, 2) + 7999) / 8000) * 8000 } 1' wire.vcd >coarse.vcd
exits 1 vksim run coarse.vcd --board led-and-key --sample-rate 125kHz
prints 'record faster'

printf '90 01\nd0 3f\n' | vksim gen --chip vk1650 --script - -o wire-library.vcd
exits 1 vksim run wire-library.vcd --board tm1650
prints '0x24 for 0x48'
printf '24 01\n34 3f\n' | vksim gen --chip vk1650 --script - -o by-hand.vcd
exits 1 vksim run by-hand.vcd --board tm1650
prints '0x48 for 0x24'

needs vksim-sketch c++
board=(--board led-and-key --for 30ms)
grep -v 'pinMode(DIO, OUTPUT)' "$examples/Keys/Keys.ino" >no-data.ino
exits 1 vksim sketch no-data.ino "${board[@]}" --pins stb=4,clk=6,dio=7
prints 'DIO stays released while the other lines carry traffic [stuck-line]'
prints 'makes it an output'
grep -v 'pinMode(STB' "$examples/Keys/Keys.ino" >no-strobe.ino
exits 1 vksim sketch no-strobe.ino "${board[@]}" --pins stb=4,clk=6,dio=7
prints 'STB stays released'
prints 'pin 4 (stb) was never driven'
exits 1 vksim sketch "$examples/Keys" "${board[@]}" --pins stb=4,clk=7,dio=6
prints 'with CLK and DIO exchanged [swapped-lines]'

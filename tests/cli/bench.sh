#!/usr/bin/env bash
# What the report says about the bench: clones, voltages, real chips' speeds and the keys read.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"
needs jq

for pair in fd628:vk1628 pt6964:vk1628 AiP1628:vk1628 tm1623:vk1628 aip1618:vk1618 aip1638:vk1638 \
    aip1640:vk1640 fd650:vk1650 aip650:vk1650 hd2015:vk1650 CH455:vk1650; do
    clone=${pair%:*} relative=${pair#*:}
    vksim gen --chip "$clone" --ram 01 -o clone.vcd
    exits 0 vksim run clone.vcd --chip "$clone" --json
    json .chip "$relative"
    prints "${clone,,} is simulated as ${relative^^}, its nearest relative"
done
exits 0 vksim run clone.vcd --module tm1650:chip=fd650,clk=CLK,dio=DIO
prints 'FD650B reads its keys only with 0x4F'
exits 0 vksim run clone.vcd --chip tm1650
omits 'is simulated as'
exits 0 vksim chips
prints 'hd2015'

exits 0 vksim run clone.vcd --chip vk1650 --supply 5V --logic 3.3V --rc none
prints '[logic-level]'
prints 'see: VK1650 datasheet, section 11.2'
prints 'VK1650 has pull-ups of its own'
exits 2 vksim run clone.vcd --supply 5A
complains '--supply 5A: give a voltage'

wave no-scan.vcd tm1650 keys
exits 0 vksim run no-scan.vcd --board tm1650
prints "see: Titan's TM1650 datasheet"

wave fast.vcd led-and-key 'clock 2MHz' 'text 1'
exits 1 vksim run fast.vcd --board led-and-key
prints 'reported: one TM1638 worked at 2.5 MHz'
wave fast.vcd tm1637-clock 'clock 800kHz' 'text 1'
exits 1 vksim run fast.vcd --board tm1637-clock --json
json '.findings[0].reported | contains("300 kHz")' true

# A driver that reverses its key byte can compare it with what the chip sent.
wave keys.vcd tm1637-clock 'text 1' keys 'wait 20ms' keys keys
exits 0 vksim run keys.vcd --board tm1637-clock --press K1:KS3@5ms..
prints 'keys read  ff  (no key; 1 time'
prints 'f5  (K1:KS3; 2 times'
wave keys.vcd led-and-key 'text 1' 'wait 20ms' keys
exits 0 vksim run keys.vcd --board led-and-key --press S2 --json
json '.key_reads | map([.read, .meaning, .count])' '[["00010000","S2",1]]'

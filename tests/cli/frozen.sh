#!/usr/bin/env bash
# Each released version of the script, the board file and the snapshot still opens whole.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"

frozen=$root/tests/frozen
vksim gen --board "$frozen/v1.board" --script "$frozen/v1.script" -o all.vcd
exits 0 vksim check all.vcd --golden "$frozen/v1.golden" --tolerance 1ms --json
json '[.board, .chip, .frame_count, .state.brightness, .display.leds]' '["frozen","vk1638",10,2,["POWER"]]'
json .timing.clk_period.min_ns 10000
exits 0 vksim check all.vcd --golden "$frozen/v1.golden" --compare frames
exits 0 vksim decode all.vcd --board "$frozen/v1.board" --press GO
prints 'read keys: GO'

# The last record of each section is read too.
sed 's/^ce 01/ce 04/; s/read 2/read 3/' "$frozen/v1.script" |
    vksim gen --board "$frozen/v1.board" --script - -o other.vcd
exits 1 vksim check other.vcd --golden "$frozen/v1.golden"
prints 'picture 3 differs: an LED is wrongly dark (column 1, row 1'

wave one.vcd led-and-key 40
exits 0 vksim check one.vcd --golden "$frozen/v1-edges.golden" --compare edges
sed -i 's/^#40000$/#41000/' one.vcd
exits 1 vksim check one.vcd --golden "$frozen/v1-edges.golden" --compare edges
prints 'edge 2 of STB is 1 us late'

vksim gen --board tm1637-clock --text 1234 -o clock.vcd
together all.vcd clock.vcd >two.vcd
exits 0 vksim check two.vcd --golden "$frozen/v1-modules.golden" --json
json '[.modules[] | [.board, .display.text]][1]' '["tm1637-clock","1234"]'
json '.modules[0].board' frozen
exits 0 vksim check two.vcd --golden "$frozen/v1-modules.golden" --compare frames

# Version 1 has no timeline. Its pictures serve for the level timed.
exits 0 vksim check all.vcd --golden "$frozen/v1.golden" --compare timed
prints 'the snapshot is of version 1'
sed '0,/20ms/s//80ms/' "$frozen/v1.script" | vksim gen --board "$frozen/v1.board" --script - -o slow.vcd
exits 1 vksim check slow.vcd --golden "$frozen/v1.golden" --compare timed
prints "against the golden's 20.4 ms"
exits 0 vksim check slow.vcd --golden "$frozen/v1.golden"
prints 'times were ignored and differ'

# An update makes it version 2, with every line of its first part.
cp "$frozen"/v{1.board,1.golden,2*} .
exits 0 vksim check all.vcd --golden v1.golden --update
same <(head -n 7 v1.golden) <(head -n 7 "$frozen/v1.golden" | sed 1s/1/2/)

exits 0 vksim check v2.golden --json
json '[.board, .remarks]' '["frozen",["matches v2.golden (timed)","expectations met: 2 of 2"]]'
for level in display frames; do exits 0 vksim check v2.golden --compare $level; done
exits 1 vksim check slow.vcd --golden v2.golden
exits 1 vksim check other.vcd --golden v2.golden
prints 'picture 3 differs'
grep -v '^keys\|read' "$frozen/v1.script" | vksim gen --board v1.board --script - -o deaf.vcd
exits 1 vksim check deaf.vcd --golden v2.golden
prints 'the keys are never read'

# A later version is refused by name.
sed 's/^format = 1/format = 2/' "$frozen/v1.board" >v2.board
sed '1s/1/2/' "$frozen/v1.script" >v2.script
sed '1s/1/3/' "$frozen/v1-edges.golden" >v3.golden
exits 2 vksim run all.vcd --board v2.board
complains 'board format 1'
exits 2 vksim gen --script v2.script
complains 'script format 1'
exits 2 vksim check all.vcd --golden v3.golden
complains 'snapshot format 1 to 2'

needs vksim-sketch vksim-avr avr-gcc
cp -r "$examples/Keys" .
mkdir -p libraries/Unused
: >libraries/Unused/Unused.h
avr-gcc -mmcu=atmega168 -Os "$examples/avr/keys.c" -o keys.elf
exits 0 vksim check v2-sketch.golden --json
json '[.duration_ns / 1e8 | floor] + [.timing.clk_low.min_ns] + .remarks' '[3,2000,"expectations met: 1 of 1"]'
exits 0 vksim check v2-avr.golden --json
json '[.timing.clk_low.min_ns > 1000] + .remarks' '[true,"expectations met: 1 of 1"]'

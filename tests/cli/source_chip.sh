#!/usr/bin/env bash
# With no options, the traffic chooses the chip, its keys and the sample rate.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
# shellcheck source=tests/samples/formats/checks.bash
source "$root/tests/samples/formats/checks.bash"

# An analyser's view of a VCD from vksim: the pins alone, unnamed, and high where released.
anonymous() { sed -E 's/^(.var wire 1 (.)) [A-Z]+ /\1 D\2 /; s/^z/1/'; }

# chooses CHIP SCRIPT_LINE...
chooses() {
    printf '%s\n' "${@:2}" | vksim gen --chip "$1" --script - | anonymous >"$1.vcd"
    exits 0 vksim run "$1.vcd" --json --warm
    json .chip "$1"
}
chooses vk1638 'text 12345678' keys
chooses vk1640 'text 0123456789abcdef'
chooses vk1650 'text 1234'
chooses tm1637 'text 123456' keys
exits 0 vksim run vk1638.vcd --warm
prints 'chosen from the traffic'

# A board names its chip.
recording | as_vcd >plain.vcd
sed s/vk1638/vk1629/ "$samples/panel.board" >panel.board
exits 0 vksim run plain.vcd --board panel.board --json
json .chip vk1629

# A mode command and five segments a grid fit two chips alike.
three_wire 00 40 'c0 01 00' 8f | as_vcd >tie.vcd
exits 2 vksim run tie.vcd
complains 'tie.vcd: the traffic fits vk1616 and vk1618 equally; name the chip with --chip'

exits 2 vksim run vk1640.vcd --chip vk1638
complains 'the traffic makes sense with --chip vk1640'

# The chip's replies are on the wire, so nobody has to say which keys were down.
three_wire '42 01 00 10 00' | as_csv >keys.csv
exits 0 vksim decode keys.csv --board led-and-key --json
json .read 01001000
prints 'S1'
prints 'S7'
omits 'S2'

# Times rounded to 1 ns still show a sample rate of 24 MHz.
{ echo 'Time [s],STB,CLK,DIO' && recording | rows '%.9f,%d,%d,%d\n' '(24 * us + NR * NR % 7) / 24e6, stb, clk, dio'; } >24mhz.csv
exits 0 vksim decode 24mhz.csv
complains 'sample rate inferred from the time stamps: 24 MHz'

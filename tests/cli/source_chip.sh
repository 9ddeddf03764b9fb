#!/usr/bin/env bash
# With no options, the traffic chooses the chip, its keys and the sample rate.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"
# shellcheck source=tests/samples/formats/checks.bash
source "$root/tests/samples/formats/checks.bash"

# chooses CHIP SCRIPT_LINE...
chooses() {
    printf '%s\n' "${@:2}" | vksim gen --chip "$1" --script - | unnamed >"$1.vcd"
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

# Three commands in one frame are a fault on a chip with modes, and no sign of another bit order.
printf '03 40 8f\nc0 7d 00\nc2 6f 00\n' | vksim gen --chip vk1628 --script - -o one-frame.vcd
exits 0 vksim run one-frame.vcd --json
json '[.chip, .findings[0].rule]' '["vk1628","extra-bytes"]'

# two_wire FRAME...: the host raises DIO for the ACK while CLK is still high. After a last bit of 0
# that is a stop, so the frame ends with no ninth clock.
two_wire() {
    local time=0 bytes
    at() { printf '#%d\n%s\n' $((time += 5)) "$1"; }
    clock() { at 0c && at "$1d" && at 1c; }
    # shellcheck disable=SC2016 # the dollars are VCD's
    echo '$timescale 1us $end $var wire 1 c P1 $end $var wire 1 d P2 $end $enddefinitions $end #0 1c 1d'
    for frame; do
        at 0d
        read -ra bytes <<<"$frame"
        for byte in "${bytes[@]}"; do
            for bit in {0..7}; do clock $((0x$byte >> bit & 1)); done
            at 1d && clock 1
        done
        clock 0 && at 1d
    done
}

# A VK1640 would take these frames too, with each data byte shifted. Only TM1637 shows digits.
two_wire 44 'c0 06' 'c1 5b' 'c2 4f' >no-last-ack.vcd
exits 0 vksim run no-last-ack.vcd --warm --json
json '[.chip, .state.ram]' '["tm1637","065b4f......"]'
two_wire 44 'c0 11' 'c1 22' 'c2 44' >either.vcd
exits 0 vksim run either.vcd --warm
prints 'the choice of chip is doubtful: --chip tm1637 fits nearly as well'

# CLK and DIO alone also make frames on two wires, if DIO moves while CLK is high between frames.
for chip in vk1638 vk1628; do
    printf '%s\n' 'text 1234' keys keys 'text 5678' keys keys | vksim gen --chip $chip --script - |
        awk '$5 == "STB" { stb = $4 } $5 == "DIO" { dio = $4 }
             /^#/ { now = substr($0, 2) + 0 }
             now && $0 == 0 stb { print 0 dio } now && $0 == 1 stb { print 1 dio } { print }' |
        unnamed >starts-too.vcd
    exits 0 vksim run starts-too.vcd --warm --json
    json '[.chip, (.pins | length)]' "[\"$chip\",3]"
done

# Two modules with much the same traffic: the choice between them is doubtful.
wave a.vcd tm1637-clock 'text 1234' 'text 1235' 'text 1236'
wave b.vcd tm1637-clock 'text 1234' 'text 1235' 'text 1236' 8f
together a.vcd b.vcd | sed -E 's/ CLK(.) / C\1 /; s/ DIO(.) / D\1 /' >two.vcd
exits 0 vksim run two.vcd
prints 'the choice of pins is doubtful: --pins clk=C1,dio=D1 fits nearly as well'

#!/usr/bin/env bash
# gen: what it writes is correct on every bus, and reads back as what was asked.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"

shows() {
    local text=$1
    shift
    vksim gen --text "$text" "$@" -o text.vcd
    exits 0 vksim run text.vcd --strict --json "$@"
    json '[.display.text, .findings]' "[\"$text\",[]]"
}
shows '1.2.3 AbCd' --board led-and-key
shows '8765.4321' --board qyf
shows '12:34' --board tm1637-clock
shows '123456' --board tm1637-6digit
shows '-1.5C' --board tm1650
shows '0123456789AbCdEF' --board jy-lm1640
shows '1616' --board digits --chip vk1616
shows '12345  ' --board digits --chip vk1618
shows '1234567' --board digits --chip vk1628

# The default chip serves a board that names none.
vksim gen --board digits --ram 3f0106 --brightness 3 --clock 1MHz --keys >ram.vcd
exits 0 vksim run ram.vcd --chip vk1638 --strict --json
json .state '{"ram":"3f010600000000000000000000000000","display_on":true,"brightness":3,"grids":8}'
json '[.frame_count, .timing.clk_period.min_ns]' '[4,1000]'

vksim gen --chip vk1650 --text 1 --keys -o cold.vcd
exits 0 vksim run cold.vcd --chip vk1650 --power-on 0 --strict

refuses() {
    local cause=$1
    shift
    exits 2 vksim gen "$@" -o refused.vcd
    complains "$cause"
    [[ ! -e refused.vcd ]] || fail "'$*' leaves a file"
}
refuses 'one of --text, --ram and --script'
refuses 'more than the 4 digits' --board tm1650 --text 12345
refuses 'cannot show character 2' --text '1%'
refuses "no '.' after digit 1" --board tm1637-clock --text 1.2
refuses 'needs 6 grids and SEG13' --chip vk1618 --text 123456
refuses 'up to 4 bytes' --chip vk1650 --ram 0102030405
refuses '1 to 8' --text 1 --brightness 9
refuses 'no keys' --chip vk1640 --text 1 --keys
printf '40\nc0 zz\n' >bad.script
refuses 'bad.script:2' --script bad.script

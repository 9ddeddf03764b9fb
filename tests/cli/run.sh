#!/usr/bin/env bash
# run and decode: the report, the JSON and the exit statuses.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"

hello=$examples/hello.vcd
exits 0 vksim run "$hello" --chip TM1638 --board led-and-key
prints '(*) ( ) ( ) ( ) ( ) ( ) ( ) (*)'
prints '|_| |_  |   |   | |     |_|  _|'
prints '"HELL0 42"'
prints 'on, brightness 5 of 8'
prints 'passed: no findings'

exits 0 vksim run - --board led-and-key --json <"$hello"
json '[.schema, .chip, .frame_count, .findings]' '[1,"vk1638",4,[]]'
json .state '{"ram":"76017900380038003f00000066005b01","display_on":true,"brightness":5,"grids":8}'
json '[.display.text, .display.leds]' '["HELL0 42",["LED1","LED8"]]'
json .timing.clk_low '{"min_ns":2000,"limit_ns":400}'
json '.timing | keys | join(" ")' 'clk_high clk_low clk_period clk_to_stb data_hold data_setup read_wait stb_high'

wave fast.vcd led-and-key 'clock 2MHz' 'text 1'
exits 1 vksim run fast.vcd --json
json '.findings[] | select(.rule == "clk-width") | [.severity, .worst_ns, .limit_ns]' '["error",250,400]'
json '[.passed, (.display | has("text"))]' '[false,false]'
exits 0 vksim run fast.vcd --allow clk-width,clk-rate --allow stb-width --allow clk-to-stb
exits 1 vksim decode fast.vcd
complains '4 errors'

wave part.vcd led-and-key 'c2 06'
exits 0 vksim run part.vcd --chip vk1638
prints '[display-off]'
exits 1 vksim run part.vcd --chip vk1638 --strict
exits 0 vksim run part.vcd --chip vk1618 --strict --warm --json
json .state '{"ram":"....06......................","display_on":null,"brightness":null,"grids":null}'

exits 0 vksim run "$hello" --chip vk1s38a
prints 'partly assumed'

exits 0 vksim decode "$hello" --board led-and-key --press S2@1ms..30ms
prints 'write 16 bytes at address 0'
prints 'display on, brightness 5'
prints 'read keys: S2'
exits 0 vksim decode "$hello" --chip vk1638 --press K1:KS8 --json
json 'select(.write == "40") | [.start_ns, .end_ns, .read]' '[4000,40000,""]'
json 'select(.write == "42") | .read' 00000040
exits 0 vksim decode "$root/tests/goldens/vk1650.vcd" --chip vk1650
prints 'write GRID4'
prints 'display on, brightness 3, 7 segments'

# A wrong chip or board never passes in silence, and the message names the way out.
exits 2 vksim run "$hello" --chip vk1650
complains '--chip vk1638'
exits 1 vksim run "$hello" --chip vk1616
prints 'reads the keys on chips that have them'
exits 1 vksim run "$root/tests/goldens/vk1650.vcd" --chip tm1637
prints '--chip vk1650'
exits 2 vksim run "$hello" --chip vk1618 --board led-and-key
complains 'which VK1618 lacks'
wave idle.vcd led-and-key 'wait 1ms'
exits 2 vksim run idle.vcd --chip vk1638
complains "CLK ('CLK') stays at 1"

refuses() {
    local cause=$1
    shift
    exits 2 vksim "$@"
    complains "$cause"
    [[ ! -s out ]] || fail "'$*' writes to standard output"
}
refuses 'absent.vcd' run absent.vcd --json
refuses "'vksim chips'" run "$hello" --chip vk9999
refuses "'vksim boards'" run "$hello" --board nothing
refuses "'vksim explain'" run "$hello" --allow nothing
refuses 'the file has STB, CLK, DIO' run "$hello" --pins clk=SCK
refuses 'S1 to S8' run "$hello" --board led-and-key --press S9
refuses 'end after it begins' run "$hello" --press S1@2ms..1ms
refuses '10k,10nF' run "$hello" --rc 10k
refuses "'vksim run --help'" run "$hello" --colour
refuses 'needs a value' run "$hello" --chip
refuses 'usage: vksim run' run
refuses 'give a command first' "$hello"
refuses 'usage: vksim COMMAND'

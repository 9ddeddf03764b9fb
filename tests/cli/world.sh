#!/usr/bin/env bash
# --drive, --serial and --attach do the same on every board.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
needs vksim-avr vksim-sketch arduino-builder c++ jq

# try BOARD INTERRUPT-PIN LEVEL-PIN SENSOR-PIN KNOB QUARTER-VOLTS STEPS
try() {
    exits 0 vksim run "$root/tests/firmware/World.ino" --lib "$examples/Clock" --mcu "$1" --for 1.2s --json \
        --board tm1637-clock --define "INTERRUPT_PIN=$2" --define "KNOB=$5" \
        --drive "$2=0@50ms..60ms" --drive "$2=0@120ms..130ms" --drive "$3=0@200ms.." --drive "$5=$6@200ms.." \
        --serial 'x-4\x32\n@260ms' --attach "dht22:pin=$4,celsius=-12.3" --attach ds3231:time=2026-12-31T23:59:59
    # The sensor sends the sign as 32768. The year is in BCD. An erased byte of EEPROM is 255.
    complains "open=1 middle=$(($7 / 2)) fall=12 held=0 quarter=$(($7 / 4)) number=-42 tenths=$((32768 + 123)) "
    complains "year=$((0x27)) stored=$((0x12 + 255)) "
    json '[.display.text, .findings]' '["0002",[]]'
}
try uno 2 4 5 A0 1.25V 1024
json '.remarks[2:]' '["pins found by a trial run: clk=12,dio=13"]'
try nano 3 4 5 A7 1.25V 1024
try mega 18 4 5 A15 1.25V 1024
try leonardo 7 4 5 A9 1.25V 1024
try esp32 27 4 5 34 0.825V 4096
try esp8266 D3 D4 D7 A0 0.825V 1024
json '.remarks[2]' 'pins found by a trial run: clk=D5,dio=D6'

# The example, by each door.
clock=("$examples/Clock" --board tm1637-clock --attach ds1307:time=2026-01-02T12:34:59)
exits 0 vksim timeline "${clock[@]}" --drive 2=0@1.2s..1.4s --serial '0730\n@1.6s' --drive A0=5V@1.9s.. --json
json '[.text, .brightness] | join(" ")' $'12:34 5\n12:35 5\n0000 5\n12:35 5\n07:30 5\n07:30 8'
complains 'The time is set.'
exits 0 vksim decode "${clock[@]}" --for 20ms --json
json .write $'40\nc006db4f660000\n8c'
exits 0 vksim view "${clock[@]}" --for 100ms --png clock.png --json
json '[.display.text, .remarks[-1]]' \
    '["12:34","the program reads pin A0 (mid-scale), pin 2 (high), the serial port (silent); --drive and --serial supply inputs"]'
[[ -s clock.png ]] || fail "there is no picture"

# A snapshot keeps the inputs, also text with a real line end.
exits 0 vksim check "${clock[@]}" --serial $'0815\n@0.1s' --drive 2=0@0.3s..0.4s --for 0.5s --golden a.golden --update
grep -qxF 'set serial 0815\x0a@0.1s' a.golden || fail "the snapshot lacks the text"
exits 0 vksim check a.golden --expect 08:15@0.25s --expect 0000@0.38s
exits 1 vksim check a.golden --serial '0816\n@0.1s'

# Inputs that come to nothing are named.
exits 0 vksim run "${clock[@]}" --for 0.1s --drive 7=0 --drive 2=0@1s.. --serial late@1s
prints 'the program never read pin 7'
prints 'a --drive of pin 2 begins after the end'
prints '4 bytes of --serial did not reach the program'

refuses() {
    local cause=$1
    shift
    exits 2 vksim run "${clock[@]}" "$@"
    complains "$cause"
}
refuses "--drive 40=0: there is no pin '40'" --drive 40=0
refuses 'runs on 5 V' --drive A0=12V
refuses "pin 8 is the display's" --pins clk=8,dio=9 --drive 8=0
refuses 'another part is on that pin' --attach dht11:pin=A4
refuses '--warm does not apply' --warm
exits 2 vksim run "$examples/hello.vcd" --drive 2=0
complains '--drive is for a program'

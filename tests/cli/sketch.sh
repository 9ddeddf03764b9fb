#!/usr/bin/env bash
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
needs vksim-sketch c++ jq

board=(--board led-and-key --pins 'stb=4,clk=6,dio=7')

# The example, fixed: a key goes through the scan, the bus and the sketch to the digits.
exits 0 vksim sketch "$examples/Keys" "${board[@]}" --press S6@100ms..200ms --for 300ms --json \
    --vcd keys.vcd --png keys.png --golden keys.golden --update
json '[.display.text, .findings, .timing.clk_high.min_ns]' '["6       ",[],4400]'
exits 0 vksim check keys.vcd --golden keys.golden
[[ -s keys.png ]] || fail "there is no picture"

# Broken, and on a fast processor.
CXXFLAGS=-DBROKEN exits 1 vksim sketch "$examples/Keys/Keys.ino" "${board[@]}" --call-time 50ns \
    --press S6 --for 50ms --json
json .display.text '0       '
json '.findings[] | select(.rule == "clk-width") | .worst_ns' 50
line=$(grep -n shiftIn "$examples/Keys/Keys.ino" | cut -d: -f1)
json '.findings[] | select(.rule == "driven-read") | .origin | split(",")[0]' "readKey (Keys.ino:$line)"

# KS2 on GRID3 has the code 0x44 + 8 + 2.
exits 0 vksim sketch "$root/tests/firmware/Buses.ino" --board tm1650 --press KS2:GRID3 --json
json '[.state.ram, [.findings[].rule], .timing.clk_period.min_ns]' '["4e000000",["firmware-stopped"],20000]'
CXXFLAGS=-DOVER_SPI exits 0 vksim sketch "$root/tests/firmware/Buses.ino" --board led-and-key \
    --pins stb=10,clk=13,dio=11+12 --press S6 --json
json '[.state.ram[:8], [.findings[].rule]]' '["00001000",["firmware-stopped"]]'

# A folder of libraries, one of whose files does not compile and is not needed.
mkdir -p 'my libraries/Panel/src/deep'
cd 'my libraries/Panel/src'
echo 'struct Panel { Panel(); void begin(); };' >Panel.h
echo '#include <absent.h>' >Extra.cpp
cat >deep/Panel.cpp <<'END'
#include <Arduino.h>
#include <Panel.h>
static void command(byte code) {
    digitalWrite(4, LOW);
    shiftOut(7, 6, LSBFIRST, code);
    digitalWrite(4, HIGH);
}
Panel::Panel() {
    for (byte pin = 4; pin < 8; pin++)
        pinMode(pin, OUTPUT);
    digitalWrite(4, HIGH);
    command(0x40);
}
void Panel::begin() { command(0x8A); }
END
cd "$scratch"
# Another library, which comes first, has a header and a class of the same name.
mkdir 'my libraries/Displays'
cp 'my libraries/Panel/src/Panel.h' 'my libraries/Displays'
printf '#include <Panel.h>\nPanel::Panel() {}\nvoid Panel::begin() {}\n' >'my libraries/Displays/Panel.cpp'
exits 0 vksim sketch "$root/tests/firmware/Language.ino" 'my libraries' "${board[@]}" --json
json '[.frame_count, .state.brightness]' '[2,3]'
[[ $(<err) == printed ]] || fail "the sketch found something wrong"

exits 2 vksim sketch "$root/tests/firmware/Language.ino" "${board[@]}"
complains 'Language.ino:2'
complains 'name the folder of each library'
exits 2 vksim sketch absent.ino "${board[@]}"
complains 'absent.ino: there is no such sketch'
exits 2 vksim sketch "$examples/Keys" absent "${board[@]}"
complains 'absent: there is no such library folder'
exits 2 vksim sketch "$examples/Keys" --board led-and-key --pins stb=1,clk=2,dio=3 --for 10ms
complains 'the pins that changed are 4 ('

printf 'int *nowhere;\nvoid setup() {}\nvoid loop() {\n    *nowhere = 1;\n}\n' >crash.ino
exits 2 vksim sketch crash.ino "${board[@]}"
complains 'crashed (Segmentation fault)'
complains 'in loop (crash.ino:4)'

# Two tabs from Windows, whose loop only the serial port paces: 65 bytes at once, then 960 per second.
mkdir 'Tabs #1'
printf 'void setup() { Serial.begin(9600); }\r\nvoid loop()\r\n{\r\n    say(126);\r\n}' >'Tabs #1/Tabs #1.ino'
printf 'int n;\r\nvoid f() { if (n) {\r\n} else n = n;\r\n}\r\nstatic void\r\nsay(long n) { Serial.write(n); }' \
    >'Tabs #1/Say.ino'
CXX='c++ -pipe' exits 2 vksim sketch 'Tabs #1' "${board[@]}" --for 100ms
[[ $(tr -cd '~' <err | wc -c) == 161 ]] || fail "the serial port does not keep to its rate"

# One that never ends is stopped, here nearly always inside printf.
printf 'void setup() { for (;;) printf("%%.0s%%.0s", "a", "b"); }\nvoid loop() {}\n' >busy.ino
exits 2 vksim sketch busy.ino "${board[@]}"
complains 'no frame reached the chip'

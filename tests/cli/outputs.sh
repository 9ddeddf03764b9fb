#!/usr/bin/env bash
# Pictures, the waveform of every pin, colour, and users' names in each report.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"
needs xmllint script

board=led-and-key
wave one.vcd $board 'text 1'
wave two.vcd $board 'text 2'
wave both.vcd $board 'text 1' 'wait 50ms' 'text 2'
for name in one two both; do exits 0 vksim run $name.vcd --board $board --png $name.png; done
exits 0 vksim run both.vcd --board $board --png early.png --at 20ms
is_png one.png
differ one.png two.png
same both.png two.png
same early.png one.png

width() { od -An -tu2 --endian=big -j 18 -N 2 "$1"; }
exits 1 vksim check one.vcd --board $board --golden two.vcd --png difference.png
is_png difference.png
(($(width difference.png) > $(width one.png))) || fail "the two boards are not side by side"

exits 2 vksim run one.vcd --at 1ms
complains 'give --png too'
exits 2 vksim run one.vcd --vcd one.vcd
complains 'is an input too'
exits 2 vksim run one.vcd --png absent/one.png
complains 'cannot write'

# pulse FILE SIGNAL LEVEL: the length in ns of the signal's last whole stay at that level.
pulse() {
    awk -v name="$2" -v level="$3" '$1 == "$var" && $5 == name { code = $4 }
        /^#/ { now = substr($0, 2) }
        /^[01]/ && substr($0, 2) == code {
            if (substr($0, 1, 1) == level) since = now; else if (since) last = now - since }
        END { print last + 0 }' "$1"
}
exits 0 vksim run "$examples/hello.vcd" --board $board --press S1 --vcd pins.vcd --json
jq -c '[.state, .timing, .findings]' out >first
# At brightness 5 a GRID sinks for 11/16 of 512 us.
[[ $(pulse pins.vcd GRID8 0) == 352000 ]] || fail "GRID8 is low for $(pulse pins.vcd GRID8 0) ns"
exits 0 vksim info pins.vcd --json
json '[.signals[].name | select(test("^(SEG|GRID)"))] | length' 18
json '.signals[] | select(.name == "PULL") | .edges' 2
exits 0 vksim run pins.vcd --board $board --press S1 --json
json '[.state, .timing, .findings]' "$(cat first)"

# TM1637's grids are anodes: 14/16 of 256 cycles at 450 kHz.
wave clock.vcd tm1637-clock 'text 1'
exits 0 vksim run clock.vcd --board tm1637-clock --vcd pins.vcd
[[ $(pulse pins.vcd GRID2 1) == 49777[78] ]] || fail "GRID2 is high for $(pulse pins.vcd GRID2 1) ns"

escape=$'\e['
on_terminal() { exits 0 env "$@" script -qec "vksim run one.vcd --board $board" /dev/null </dev/null; }
on_terminal -u NO_COLOR TERM=xterm
prints "$escape"
on_terminal NO_COLOR=1 TERM=xterm
prints 'passed'
omits "$escape"
exits 0 env -u NO_COLOR TERM=xterm vksim run one.vcd --board $board
omits "$escape"

name='<a href="x">&amp;'\''\ %s ü'
cp one.vcd "$name.vcd"
vksim boards $board | sed 's/^name = .*/name = <b>"\&"/; s/\[led LED1\]/[led <i>"]/' >odd.board
wave lamp.vcd $board 'ram 0001'
exits 0 vksim run lamp.vcd --board odd.board --json
json '.board + .display.leds[0]' '<b>"&"<i>"'
exits 1 vksim run "$name.vcd" --board odd.board --expect-text ']]><' --json --junit report.xml
json .name "$name.vcd"
json .difference.expected '"]]><"'
xml report.xml //testcase/@name "$name.vcd"
xml report.xml 'count(//*)' 4

# Control characters, broken UTF-8, and a text that is cut inside a character.
name=$'a\e[31m\xff\n.vcd'
cp one.vcd "$name"
exits 1 vksim check "$name" --board $board --expect-text "x$(printf 'ü%.0s' {1..300})" --junit report.xml
omits "$escape"
xml report.xml //testcase/@name 'a?[31m??.vcd'
exits 0 vksim run "$name" --board $board --json
json .name 'a?[31m??.vcd'

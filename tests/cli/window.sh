#!/usr/bin/env bash
# The real window, under Xvfb. Its title holds what the digits read.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
needs vksim-view Xvfb xdotool import
grep -qa SDL_Init "$BUILD_DIR/vksim-view" || needs SDL2

# Without -noreset, Xvfb restarts when its last client leaves and drops one that is connecting.
Xvfb -displayfd 3 -noreset -nolisten tcp -screen 0 1600x1100x24 3>display 2>/dev/null &
server=$!
trap 'kill $(jobs -p) 2>/dev/null || true; rm -rf "$scratch"' EXIT
unset WAYLAND_DISPLAY SDL_VIDEODRIVER
export ASAN_OPTIONS=detect_leaks=0 # Xlib's are not ours

eventually() {
    for ((try = 0; try < 600; try++)); do
        "$@" && return
        sleep 0.05
    done
    fail "never: $* (the title is '$(xdotool getwindowname "${window:-0}")')"
}

find_window() { window=$(xdotool search --onlyvisible --name '^vksim: '); }
titled() { [[ $(xdotool getwindowname "$window") == *"$1"* ]]; }
point() { xdotool mousemove --window "$window" "$@"; }
pixels() { import -window "$window" -crop "$1" -depth 8 rgb:- | cksum; }
shows() { [[ $(pixels "$1") == "$2" ]]; }
differs() { ! shows "$@"; }

open() {
    vksim "$@" --size 1200x760 >out 2>err &
    program=$!
    eventually find_window
    xdotool windowfocus --sync "$window"
}

leave() {
    local status=0
    xdotool key Escape
    wait "$program" || status=$?
    [[ $status == "$1" ]] || fail "it left with $status"
}

eventually test -s display
DISPLAY=:$(<display)
export DISPLAY
digits=550x110+135+200 caption=790x24+12+500 side=370x230+816+52

open demo
point 229 400 click 1
eventually titled '[button 2]'
xdotool key 7
eventually titled '[button 7]'
xdotool key Tab
eventually titled 'VK1640 demo'
xdotool key shift+Tab b
eventually titled 'VK1638 demo [button 1]' # too fast a clock reads a key that is not down
leave 0

script() { printf 'vksim-script 1\ntext %s\nbrightness 8\nwait 300ms\ntext %s\nwait 300ms\n%s\n' "$@"; }
script 1111 2222 48 | vksim gen --board led-and-key --script - -o show.vcd
open view show.vcd --board led-and-key --watch --at 100ms
eventually titled '[1111    ]'
earlier=$(pixels $digits)
xdotool key space
eventually titled '[2222    ]'
eventually differs $digits "$earlier"

# Back along the timeline by dragging, and forward by a click on the finding.
point 900 734 mousedown 1
point 300 734 mouseup 1
eventually titled '[1111    ]'
eventually shows $digits "$earlier"
point 900 350 click 1
eventually titled '[2222    ]'

blank=$(pixels $caption)
point 157 220
eventually differs $caption "$blank"
led=$(pixels $caption)
point 229 400
eventually differs $caption "$led"
key=$(pixels $caption)
xdotool click 1
eventually differs $caption "$key" # it says that a recording cannot answer
panels=$(pixels $side)
xdotool key r
eventually differs $side "$panels"
xdotool key r
eventually shows $side "$panels"
later=$(pixels $digits)
xdotool key question
eventually differs $digits "$later"
xdotool key question

script 1111 3333 48 | vksim gen --board led-and-key --script - -o show.vcd
eventually titled '[3333    ]'
corner=$(pixels 40x40+1150+715)
xdotool windowsize "$window" 1500 950
eventually differs 40x40+1150+715 "$corner"
xdotool key Home
eventually titled '[        ]'
leave 1
prints '[test-mode]'

# Two boards: M or a click selects one, and the keys then go to it.
if command -v vksim-sketch >/dev/null; then
    open sketch "$examples/TwoDisplays" --module led-and-key:stb=4,clk=6,dio=7 \
        --module led-and-key:stb=5,clk=6,dio=7 --view
    xdotool key m keydown 4
    eventually titled '[1       ] [24      ]'
    xdotool keyup 4
    point 289 221 mousedown 1
    eventually titled '[11      ] [2       ]'
    xdotool mouseup 1
    leave 0
fi

# A sketch's inputs are a button, a slider and a line to type in. --watch builds it again.
if command -v vksim-avr >/dev/null && command -v arduino-builder >/dev/null; then
    cp -r "$examples/Clock" .
    open view Clock --board tm1637-clock --attach ds3231:time=2026-01-02T12:34:00 --watch --json
    eventually titled '[12:34]'
    point 66 488 mousedown 1
    eventually titled '[00'
    xdotool mouseup 1
    eventually titled '[12:3'
    point 500 506 click 1
    xdotool type 0730
    xdotool key Return Escape
    eventually titled '[07:30]'
    echo 'no such words' >>Clock/Tm1637.h
    eventually grep -q 'Tm1637.h:.*error' err
    eventually titled '[07:3'
    cp "$examples/Clock/Tm1637.h" Clock
    sed -i 's/readClock(HOURS) \* 100/9900/' Clock/Clock.ino
    eventually titled '[99:34]'
    brightness=120x20+888+84
    half=$(pixels $brightness)
    point 86 441 mousedown 1
    point 5 441 mouseup 1
    eventually differs $brightness "$half"
    leave 0
    json '[.display.text, .state.brightness < 5]' '["99:34",true]'
fi
kill "$server"

#!/usr/bin/env bash
# --compare timed: what it forgives and what it catches with no tuning, on each kind of bus.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"

glyphs=(3f 06 5b 4f 66 6d 7d 07 7f 6f)

# story [NAME=VALUE...]: a script of a splash, a blink, a scroll and a clock, and ways to change it.
# Each picture is due at a set time, as with a timer. Frames take time too, which adds up.
story() {
    local begin=0 late=0 splash=600 blink=250 scroll=250 second=1000 poll=50 flash=0 tail=300
    local order=forward pause=0 clock='' count=0 lateness=0 step
    (($# == 0)) || local "$@"
    [[ ! $clock ]] || echo "clock $clock"
    echo "wait ${begin}ms"
    echo "ram 00"
    show 1234 "$splash"
    for step in 1 2 3; do
        show 5678 "$blink"
        show dark "$blink"
    done
    for step in 0 1 2 3 4 5; do show "$step$((step + 1))$((step + 2))$((step + 3))" "$scroll"; done
    for step in {45..59}; do
        show "00$step" $((second / 2))
        ((flash == 0)) || printf 'text 8888\nwait %dms\n' "$flash"
        show "00$step" $((second / 2 - flash))
    done
    show 0100 "$tail"
}

# show DIGITS MILLISECONDS
show() {
    local digit digits=(0 1 2 3) byte before=$lateness left
    [[ $order == forward ]] || digits=(3 2 1 0)
    [[ $board == tm1650 ]] || echo 44
    for digit in "${digits[@]}"; do
        [[ $1 == dark ]] && byte=00 || byte=${glyphs[${1:digit:1}]}
        printf '%02x %s\nwait %dms\n' $((first_address + digit * stride)) "$byte" "$pause"
    done
    lateness=$((++count * 7 % 3 ? late * (count % 2) : late / 2))
    for ((left = $2 + lateness - before; poll && left > poll; left -= poll)); do
        printf 'wait %dms\nkeys\n' "$poll"
    done
    echo "wait ${left}ms"
}

record() { story "${@:2}" | vksim gen --board "$board" --script - -o "$1"; }
passes() { record new.vcd "$@" && exits 0 vksim check new.vcd --golden story.golden; }
fails() { record new.vcd "$@" && exits 1 vksim check new.vcd --golden story.golden; }

# cut_at MILLISECONDS: a filter that ends a recording at that time.
cut_at() {
    awk -v end="$1" '/^#/ && substr($0, 2) + 0 > end * 1e6 { exit } 1; END { printf "#%.0f\n", end * 1e6 }'
}

for module in 'tm1637-decimal 0xc0 1' 'tm1650 0x68 2' 'led-and-key 0xc0 2'; do
    read -r board first_address stride <<<"$module"
    record story.vcd
    rm -f story.golden
    exits 0 vksim check story.vcd --golden story.golden --board "$board" --compare timed --update
    exits 0 vksim check story.golden
    prints 'matches story.golden (timed)'

    passes begin=700
    passes late=15
    passes clock=20kHz poll=250
    passes order=backward
    passes pause=2
    passes pause=12 order=backward splash=552 blink=202 scroll=202 second=904
    passes poll=20
    passes poll=100
    passes begin=700 late=15 clock=50kHz order=backward pause=2 poll=100

    fails blink=125
    prints 'picture 2 ("5678'
    grep -qE 'lasts 12[0-9] ms against the golden.s 25[0-9] ms; the tolerance is' out || fail "wrong times"
    prints 'expected    '
    fails splash=20
    prints 'picture 1 ("1234'
    fails scroll=190
    grep -qE 'picture (8|9|10) .*lasts 19[0-9] ms against the golden.s 25[0-9] ms' out || fail "wrong times"
    fails second=1060
    grep -qE 'lasts 1.0[67][0-9]* s against the golden.s 1.0[01][0-9]* s' out || fail "wrong times"
    # VK1650's display cycle is 8 ms.
    fails flash="$([[ $board == tm1650 ]] && echo 9 || echo 6)"
    prints 'picture 15 ("8888'
    prints 'is not in the golden; it lasts'
    exits 1 vksim check story.vcd --golden new.vcd --board "$board" --compare timed
    prints 'is missing; the golden'
    fails poll=0
    prints 'the keys are never read'

    # The golden's run ends 2 ms after its last picture came. Either run may miss that picture.
    last=$(vksim timeline story.vcd --board "$board" --json | jq -s 'last.start_ns / 1e6 | ceil')
    record late.vcd begin=10
    cut_at $((last + 2)) <story.vcd >whole.vcd
    cut_at $((last + 2)) <late.vcd >short.vcd
    exits 0 vksim check short.vcd --golden whole.vcd --board "$board" --compare timed
    prints '1 picture of the golden fell past the end of the run, and was not compared'
    exits 0 vksim check whole.vcd --golden short.vcd --board "$board" --compare timed
    prints '1 picture of the run fell past the end of the golden'
done

# A late start with the same length of run loses pictures. Half of the golden must still be compared.
record late.vcd begin=2500
cut_at $((last + 2)) <late.vcd >short.vcd
exits 0 vksim check short.vcd --golden whole.vcd --board "$board" --compare timed
prints '3 pictures of the golden fell past the end'
record late.vcd begin=12000
cut_at $((last + 2)) <late.vcd >short.vcd
exits 1 vksim check short.vcd --golden whole.vcd --board "$board" --compare timed

# A recording that is only shorter, or whose last picture never comes, does not pass.
cut_at 9000 <story.vcd >short.vcd
exits 1 vksim check short.vcd --golden story.golden
prints 'is missing'
story | head -n -21 | vksim gen --board "$board" --script - -o new.vcd
echo '#30000000000' >>new.vcd
exits 1 vksim check new.vcd --golden story.golden
prints 'picture 29 ("0100    ") is missing'

# The other levels ignore time, and say when that matters.
record new.vcd blink=125
exits 0 vksim check new.vcd --golden story.golden --compare display
prints 'matches story.golden (display), but times were ignored and differ'
record new.vcd poll=0
exits 0 vksim check new.vcd --golden story.golden --compare display
prints 'would fail: the keys are never read'
exits 0 vksim check story.vcd --golden story.golden --compare frames
omits ignored

# A tolerance is a time for each picture, or a percentage. An update stores it.
record new.vcd second=1060
exits 0 vksim check new.vcd --golden story.golden --tolerance 70ms
exits 1 vksim check new.vcd --golden story.golden --tolerance 50ms
exits 0 vksim check new.vcd --golden story.golden --tolerance 7%
exits 1 vksim check new.vcd --golden story.golden --tolerance '5 %'
exits 0 vksim check story.golden --tolerance 7% --update
exits 0 vksim check new.vcd --golden story.golden
exits 0 vksim check new.vcd --golden story.golden --compare display
exits 0 vksim check new.vcd --golden story.golden --compare display --tolerance 6%
exits 1 vksim check new.vcd --golden story.golden --compare display --tolerance 2%
record new.vcd second=1025
exits 0 vksim check new.vcd --golden story.golden --tolerance 4%
exits 1 vksim check new.vcd --golden story.golden --tolerance 1%
for wrong in 5 101% -1% %; do exits 2 vksim check story.golden --tolerance $wrong; done

# A stopwatch's tenths are each within the tolerance when they are 6 % slow. Their sum is not.
# tenths MILLISECONDS [STEP]: the step is repeated all the time.
tenths() {
    for tenth in {100..249}; do printf 'text %d\nwait %dms\n' "$tenth" "$1"; done |
        cat <(echo "${2:-}") - | vksim gen --board "$board" --script - -o new.vcd
}
tenths 100
exits 0 vksim check new.vcd --golden tenths.golden --board "$board" --compare timed --update
tenths 106
exits 1 vksim check new.vcd --golden tenths.golden
prints 'together last'
# A slower bus stretches a loop of delays too, and that is no fault of the firmware.
tenths 100 'clock 12kHz'
exits 0 vksim check new.vcd --golden tenths.golden

# compare STATUS GOLDEN RUN: both are commands that print a script.
compare() {
    $2 | vksim gen --board "$board" --script - -o a.vcd
    $3 | vksim gen --board "$board" --script - -o b.vcd
    exits "$1" vksim check b.vcd --golden a.vcd --board "$board" --compare timed
}

# rounds LOOP SECOND [FRAME]: a loop that shows the seconds of a timer, and so is late by up to a round.
rounds() {
    for ((time = 0; time < 15000; time += $1)); do
        printf '%s\ntext %d\nwait %dms\n' "${3:-}" $((time / $2)) "$1"
    done
}
compare 0 'rounds 100 1000' 'rounds 97 1000'
compare 0 'rounds 50 1000 keys' 'rounds 45 1000 keys'
compare 1 'rounds 100 1000' 'rounds 100 1060'

# On a slow bus, the clear before each redraw lasts long enough to be in the timeline.
redraws() { echo "clock $1" && for _ in {1..9}; do printf 'ram 00\ntext 12\nwait 100ms\n'; done; }
compare 0 'redraws 250kHz' 'redraws 10kHz'

# Each step of a bar lights only what the next one lights. With the bus idle, they are still pictures.
bar() { for step in "$@"; do printf 'text %s\nwait 30ms\n' "$step"; done; }
compare 1 'bar - -- --- ---- 1' 'bar - ---- 1'
prints 'picture 2'

polls() { printf 'text 1\nkeys\nwait 1s\n%s\nwait 100ms\n' "${1:-}"; }
compare 1 'polls keys' polls
prints 'the keys are never read after'

# Differences of brightness and of frames say what and when.
wave bright.vcd "$board" 'text 1' 'wait 1s' 'text 2'
wave dim.vcd "$board" 'text 1' 'wait 1s' 'brightness 3' 'text 2'
for level in timed display; do
    exits 1 vksim check dim.vcd --golden bright.vcd --board "$board" --compare $level
    prints "picture 2 differs: the brightness is 3, and the golden's is 8"
done
exits 1 vksim check dim.vcd --golden bright.vcd --board "$board" --compare frames
prints 'frame 6 differs at byte 1'
prints 'actual    8a  (at 1.001'

# A last picture counts even if the file ends with its writing.
wave other.vcd "$board" 'text 1' 'wait 1s' 'text -'
exits 1 vksim check other.vcd --golden bright.vcd --board "$board" --compare timed

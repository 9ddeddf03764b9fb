#!/usr/bin/env bash
# learn, and the examples in docs/boards.md.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"

# Each command of the page runs, and prints the lines that follow it.
cp -r "$root/docs" .
commands=0
while IFS= read -r line; do
    if [[ $line == '$ '* ]]; then
        read -ra words <<<"${line#'$ '}"
        exits 0 "${words[@]}"
        cat err >>out
        commands=$((commands + 1))
    else
        prints "$line"
    fi
done < <(sed -n '/^    \$ /,/^$/s/^    //p' docs/boards.md)
((commands >= 7)) || fail "only $commands commands of the page were run"
exits 0 vksim check "$examples/panel.vcd" --board timer.board --expect-text 24:57 --strict
grep -q '^# guess: digits 3, 4' clock.board || fail "the file does not say what is a guess"

# A board that is learned from two moments reads a third.
for board in qyf-v1.0 tm1637-6digit; do
    wave three.vcd $board 'text 2.45730' 'wait 50ms' 'text 168.9-E' 'wait 50ms' 'text 90817.2'
    exits 0 vksim learn - --text 2.45730@30ms --text 168.9-E@80ms <three.vcd
    ! grep -q guess err || fail "these texts leave no guess"
    mv out learned.board
    exits 0 vksim check three.vcd --board learned.board --expect-text 90817.2
done

# Icons become lamps.
vksim gen --chip vk1638 --ram 5b01660000026d0007004f00 -o icons.vcd
exits 0 vksim learn icons.vcd --text '24 573' -o icons.board
complains '6 common-cathode digits, 0 colons, 2 lamps'
exits 0 vksim run icons.vcd --board icons.board --json
json '.display.leds' '["L1","L2"]'
json '.findings' '[]'

# A capture that begins after the display was switched on.
wave warm.vcd tm1637-decimal 'c0 5b 66 6d 07'
exits 2 vksim learn warm.vcd --chip tm1637 --text 2457
complains 'the display is off'
exits 0 vksim learn warm.vcd --chip tm1637 --text 2457 --warm
prints 'seg = 1, 2, 3, 4, 5, 6, 7'

# refused CAUSE ARGUMENT...: the old file stays.
refused() {
    local cause=$1
    shift
    echo old >kept.board
    exits 2 vksim learn three.vcd -o kept.board "$@"
    complains "$cause"
    [[ $(<kept.board) == old ]] || fail "the old file was replaced"
}
refused 'needs --text'
refused "no wiring of TM1637 shows '222'" --text 222
refused 'each text fits alone' --text 2.45730@30ms --text 2.45730@31ms --text 71809.2
refused 'the capture runs from' --text 1@5s
refused '--text' --text 1@soon
refused 'more than 16 digits' --text 12345678901234567
refused 'at most 8 texts' --text={1..12}
refused 'cannot show character 2' --text $'1\e[2J\n[led]'
! grep -q $'\e' err || fail "a control character reached the terminal"
refused 'takes no --board' --text 1 --board qyf

cp three.vcd copy.vcd
exits 2 vksim learn three.vcd --text 90817.2 -o three.vcd
same three.vcd copy.vcd

exits 0 vksim learn --help
while read -r option; do
    grep -qF -- "$option" docs/cli.md || fail "docs/cli.md lacks $option"
done < <(grep -oP '^  \K--[a-z-]+' out)

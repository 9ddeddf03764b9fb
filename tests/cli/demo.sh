#!/usr/bin/env bash
# The demos and the GIF, with no window.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
needs vksim-view jq import

for chip in vk1638 vk1640 vk1650 vk1616 vk1618 tm1637; do
    exits 0 vksim demo "$chip" --for 1s --json
    json '[.chip, .findings, (.display.lit | add > 0)]' "[\"$chip\",[],true]"
    stop='extra-bytes'
    [[ $chip != vk1640 ]] || stop='missing-stop'
    for pair in fast-clock:clk-width dirty-ram:uninitialised-ram clear-first:flicker missing-stop:$stop; do
        exits 1 vksim demo "$chip" --bug "${pair%:*}" --for 1s --strict
        prints "[${pair#*:}]"
    done
done
exits 0 vksim demo --press S4@100ms..200ms --for 500ms --expect-text 'button 4'
exits 2 vksim demo vk1629
complains "there is no demo 'vk1629'"

for command in demo "view $examples/hello.vcd"; do
    # shellcheck disable=SC2086 # the command is words
    exits 2 env -u DISPLAY -u WAYLAND_DISPLAY -u SDL_VIDEODRIVER vksim $command
    complains 'there is no display; --png'
done
exits 0 vksim view "$examples/hello.vcd" --board led-and-key --png view.png
exits 0 vksim run "$examples/hello.vcd" --board led-and-key --png run.png
cmp view.png run.png

printf 'vksim-script 1\ntext 1\nbrightness 8\nwait 200ms\ntext 88888888\nwait 200ms\nkeys\n' >two.script
vksim gen --board led-and-key --script two.script -o two.vcd
exits 0 vksim view two.vcd --board led-and-key --gif two.gif --size 400x300 --panels none
convert two.gif -coalesce -format '%wx%h %[fx:int(1000 * mean.r)]\n' info: >frames
read -r size early < <(sed -n 3p frames)
read -r size late < <(tail -n 1 frames)
[[ $size == 400x300 && $late -gt $((early + 5)) ]] || fail "the eights do not light up: $(<frames)"
# Under --warm, RAM that the file does not write is not known, and is not shown as zeros.
printf 'vksim-script 1\n8f\n' | vksim gen --board led-and-key --script - -o on.vcd
exits 0 vksim view on.vcd --board led-and-key --warm --gif on.gif --panels ram
ink=$(convert 'on.gif[0]' -crop 36x10+830+101 +repage -threshold 50% -format '%[fx:maxima]' info:)
[[ $ink == 0 ]] || fail "a byte that is not known has digits"
exits 2 vksim view two.vcd --gif two.gif --speed 0.001
complains 'give --for or --speed'
exits 2 vksim view two.vcd --gif two.vcd
complains 'is an input too'

#!/usr/bin/env bash
# vksim timeline, the short timeline in a report, and --expect.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"

board=(--board led-and-key)
wave a.vcd led-and-key 'wait 100ms' 'text HI' 'wait 600ms' 'brightness 3' 'text 12.5' 44 'c1 01' \
    'wait 400ms' 80 'wait 200ms' 8f 'wait 300ms'

exits 0 vksim timeline a.vcd "${board[@]}" --json
json '[(.start_ns, .end_ns) / 1e7 | floor] + [.brightness, .text, .leds, .lit[0], .blur]' \
    '[10,70,8,"HI      ",[],118,false]
[70,110,3,"12.5     ",["LED1"],262,false]
[110,130,0,"        ",[],0,false]
[130,160,8,"12.5     ",["LED1"],262,false]'
exits 0 vksim timeline a.vcd "${board[@]}"
grep -qE '^ +70[0-9] ms +400 ms +3 of 8 +"12.5 +" \+ LED1$' out || fail "the second row is wrong"
grep -qE '^ +1.10[0-9] s +200 ms +dark$' out || fail "the third row is wrong"
exits 0 vksim timeline - "${board[@]}" --span 0.8s..1.2s --json --png two.png <a.vcd
json .brightness $'3\n0'
exits 0 vksim timeline a.vcd "${board[@]}" --png four.png
is_png four.png
differ two.png four.png
exits 0 vksim timeline a.vcd "${board[@]}" --span ..50ms --png none.png
complains 'no picture'
exits 2 vksim timeline a.vcd --span 2s..1s
exits 2 vksim timeline a.vcd --at 1s --png x.png
complains --span
exits 2 vksim run a.vcd --span 1s..2s
exits 2 vksim timeline a.vcd --png a.vcd
exits 2 bash -c 'vksim timeline a.vcd >/dev/full'
complains 'cannot write'
exits 1 vksim timeline "$examples/too-fast.vcd" "${board[@]}"
complains "'vksim run' gives them in full"

# With no digits there is no text, and a matrix is drawn.
vksim gen --chip vk1640 --ram 3c42 -o matrix.vcd
exits 0 vksim timeline matrix.vcd --board matrix --json
json '[has("text"), .lit[0:3]]' '[false,[60,66,0]]'
exits 0 vksim timeline matrix.vcd --board matrix
prints 'lit 3c 42'
(($(wc -l <out) >= 10)) || fail "the matrix is not drawn"

# A report has the two ends of a long timeline, and none for a single picture.
steps=()
for number in {100..199}; do steps+=("text $number" 'wait 20ms'); done
wave long.vcd led-and-key "${steps[@]}"
exits 0 vksim run long.vcd "${board[@]}"
[[ $(grep -oP 'of 8 +"\K\d+' out | xargs) == '100 101 102 103 104 105 197 198 199' ]] || fail "wrong ends"
prints 'and 91 more'
exits 0 vksim run long.vcd "${board[@]}" --json
json .picture_count 100
exits 0 vksim timeline long.vcd "${board[@]}" --png long.png
complains 'holds the first 60 pictures'
exits 0 vksim run "$examples/hello.vcd" "${board[@]}"
omits timeline

# Expectations.
expects() { exits "$1" vksim check a.vcd "${board[@]}" "${@:2}"; }
expects 0 --expect hi@400ms --expect 12.5@1s --expect @1.2s --expect @50ms --expect 12.5@0s..0.8s \
    --expect HI@.. --expect 12.5@1.2s..
prints 'expectations met: 7 of 7'
expects 1 --expect HI@800ms --expect 12.5@..0.5s --expect 99@0s..2s --junit report.xml
prints 'difference: the digits do not read "HI" at 800 ms; they do from 10'
prints 'actual    "12.5     " + LED1, from 70'
prints 'also not as expected: the digits do not read "12.5" at any time up to 500 ms'
prints 'expectations met: 0 of 3'
grep -q '<failure message="the digits do not read' report.xml || fail "the report lacks the cause"
expects 1 --expect 12.5@5s
prints 'the run ends at 1.6'
expects 1 --expect 'a@b@1s' --json
json .difference.expected '"a@b"'
# "12.5" is written through "1", which nobody sees.
wave through.vcd led-and-key 'ram 00' 44 'c0 06' 'wait 2ms' 'c2 5b' 'wait 50ms'
exits 1 vksim check through.vcd "${board[@]}" --expect 1@..
for wrong in HI HI@1 HI@2s..1s HI@0:1s HI@2:1s HI@1:30; do expects 2 --expect $wrong; done
exits 2 vksim check matrix.vcd --board matrix --expect 1@0s
complains 'a board with digits'
mapfile -t many < <(seq -f '--expect=1@%gms' 1001)
expects 2 "${many[@]}"
complains 'at most 1000 expectations'

expects 2 --at 400ms --expect-text HI
complains '--expect TEXT@TIME'
expects 1 --at 400ms --expect-text HI --png at.png
prints '--expect TEXT@TIME'

# Several modules.
wave b.vcd tm1637-clock 'text 12:30' 'wait 1s' 'text 12:31'
together a.vcd b.vcd >two.vcd
two=(two.vcd --module 'led-and-key:stb=STB1,clk=CLK1,dio=DIO1' --module 'tm1637-clock:clk=CLK2,dio=DIO2')
exits 0 vksim timeline "${two[@]}" --json --png both.png
json 'select(.module == 2).text' $'12:30\n12:31'
exits 0 vksim check "${two[@]}" --expect HI@0.5s --expect 12:30@2:0.5s
exits 1 vksim check "${two[@]}" --expect 12:31@2:0.5s
prints 'FAILED in module 2'

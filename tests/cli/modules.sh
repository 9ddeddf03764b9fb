#!/usr/bin/env bash
# Several displays in one run: --module with files, firmware, goldens and pictures.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"
needs jq identify

vksim gen --board led-and-key --text HELLO --keys -o first.vcd
vksim gen --board tm1637-clock --text 1234 -o second.vcd
together first.vcd second.vcd >two.vcd
first=(--module 'led-and-key:stb=STB1,clk=CLK1,dio=DIO1')
both=("${first[@]}" --module 'tm1637-clock:clk=CLK2,dio=DIO2')

exits 0 vksim run two.vcd "${both[@]}" --json --png two.png --vcd again.vcd
json '[.modules[] | [.chip, .display.text, .pins.clk, .findings]]' \
    '[["vk1638","HELL0   ","CLK1",[]],["tm1637","1234","CLK2",[]]]'
json 'del(.modules) == .modules[0]' true
exits 0 vksim run again.vcd "${both[@]}" --expect-text HELLO --expect-text 1234
prints 'again.vcd, module 2: TM1637 on tm1637-clock'
exits 0 vksim run first.vcd --board led-and-key --png first.png
(($(identify -format %h two.png) > $(identify -format %h first.png) * 5 / 4)) || fail "one board is drawn"
exits 0 vksim decode two.vcd "${both[@]}" --json
[[ $(jq -sc '[(map(.module) | unique), (map(.end_ns) | . == sort)]' out) == '[[1,2],true]' ]] || fail "decode"

# One module is a plain run, and its chip and pins can still be worked out.
exits 0 vksim run first.vcd --module digits --json
json '[.chip, .board, (.modules | length)]' '["vk1638","digits",1]'

# The top level is the first module's, with `passed` for all.
exits 1 vksim run two.vcd "${both[@]}" --expect-text '' --expect-text 9999 --json --junit r.xml
json '[.passed, .modules[].passed, .difference, .modules[1].difference.actual]' '[false,true,false,null,"\"1234\""]'
grep -q 'message="module 2: the digits' r.xml || fail "JUnit does not name the module"

# A golden keeps all modules and their boards, and can move with them.
mkdir cases
vksim boards tm1637-clock >cases/my.board
cp two.vcd cases
exits 0 vksim check cases "${first[@]}" --module 'cases/my.board:clk=CLK2,dio=DIO2' --update --compare edges
mv cases moved
for level in display frames edges; do
    exits 0 vksim check moved --compare $level
done
exits 0 vksim check two.vcd "${both[@]}" --golden again.vcd --compare frames
vksim gen --board tm1637-clock --text 1284 -o second.vcd
together first.vcd second.vcd >changed.vcd
exits 1 vksim check changed.vcd --golden moved/two.golden --png difference.png
prints 'FAILED in module 2'
prints 'digit 3'
exits 2 vksim check two.vcd "${first[@]}" --golden moved/two.golden
complains 'more modules than this run'
cp moved/two.golden before.golden
exits 2 vksim check two.vcd "${first[@]}" --golden moved/two.golden --update
complains 'holds 2 modules'
same moved/two.golden before.golden
exits 2 vksim check two.vcd --chip vk1629 --golden moved/two.golden
complains 'would have no effect'
exits 0 vksim check first.vcd --board led-and-key --golden first.golden --update
exits 2 vksim check two.vcd "${both[@]}" --golden first.golden
complains 'nothing for module 2'

# mistake WORDS SECOND-MODULE [OPTION...]
mistake() {
    exits 2 vksim run two.vcd "${first[@]}" --module "${@:2}"
    complains "$1"
}
mistake 'module 2: --module nothing: there is no such board' nothing:clk=CLK2,dio=DIO2
mistake 'module 2: TM1637 needs dio= too' tm1637:clk=CLK2
mistake 'add one, as --module digits:chip=' digits:clk=CLK2,dio=DIO2
mistake "two.vcd: module 2: no one-bit signal is called 'D9'" tm1637:clk=CLK2,dio=D9
mistake 'module 2: CLK and DIO are the same signal' tm1637:clk=CLK2,dio=CLK2
mistake 'module 2: no frame for TM1637' tm1637:clk=STB1,dio=DIO2
mistake 'write it as NAME:stb=A' clk=CLK2,dio=DIO2
mistake 'write it as NAME:stb=A' tm1637:CLK2,DIO2
mistake 'numbered from 1 to 2' tm1637:clk=CLK2,dio=DIO2 --press 3:S1
mistake 'at most 8 modules' tm1637 "${both[@]}" "${both[@]}" "${both[@]}" "${both[@]}"

# Firmware, on shared CLK and DIO. Each board answers for its own keys, and has its own findings.
needs vksim-sketch c++
shared=(--module 'led-and-key:stb=4,clk=6,dio=7' --module 'led-and-key:stb=5,clk=D6,dio=7')
sketch=(sketch "$examples/TwoDisplays" "${shared[@]}" --press S3 --press 2:S6 --for 100ms)
exits 0 vksim "${sketch[@]}" --json --strict --vcd live.vcd --golden live.golden --update --compare edges --gif two.gif --size 300x200
json '[.modules[].display.text]' '["13      ","26      "]'
exits 0 vksim check live.vcd --golden live.golden --compare edges
CXXFLAGS=-DBROKEN exits 1 vksim "${sketch[@]}" --json
json '[.modules[] | [.findings[].rule] | index("driven-read") != null]' '[false,true]'
json '.modules[1].findings[0].origin | contains("readKey (TwoDisplays.ino:")' true

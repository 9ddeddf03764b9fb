#!/usr/bin/env bash
# Causes, from a file to the report: the folding, --invert, --deglitch, gaps and other modules.
# shellcheck disable=SC2016 # the dollars are VCD's and awk's
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"
needs jq xmllint

# shows FILE BOARD [OPTION...]: 1234, with no error or warning.
shows() {
    exits 0 vksim run "$1" --board "$2" --strict --json "${@:3}"
    json '.display.text | ltrimstr(" ") | .[:4]' 1234
}

for board in led-and-key tm1637-decimal tm1650 jy-lm1640; do
    wave good.vcd $board 'text 1234' 'wait 20ms' 'text 1234' 'wait 20ms'
    exits 0 vksim run good.vcd --board $board --json
    chip=$(jq -r .chip out)
    pins=clk,dio
    [[ $board != led-and-key ]] || pins=stb,clk,dio

    inverted <good.vcd >inverted.vcd
    exits 1 vksim run inverted.vcd --board $board
    prints "--invert $pins"
    shows inverted.vcd $board --invert $pins
    unnamed <inverted.vcd >unnamed.vcd
    exits 1 vksim run unnamed.vcd --json
    json '[.chip, .findings[0].rule]' "[\"$chip\",\"inverted-line\"]"
    shows unnamed.vcd $board --invert $pins

    ringing 40 <good.vcd >ring.vcd
    exits 1 vksim run ring.vcd --board $board --junit ring.xml
    prints 'give --deglitch 100ns'
    prints 'this also causes:'
    omits 'wait '
    xml ring.xml 'substring-before(//failure/@message, ":")' glitch
    unnamed <ring.vcd >unnamed.vcd
    exits 1 vksim run unnamed.vcd --json
    json '[.chip, .findings[0].rule]' "[\"$chip\",\"glitch\"]"
    json '[.findings[0].follows, (.findings[1:] | map(select(.rule != "no-reply") | .follows) | unique)]' '[null,["glitch"]]'
    shows unnamed.vcd $board --deglitch 100ns
    rings=$(($(grep -c "^[01]$(code_of CLK good.vcd)" good.vcd) - 1))
    prints "--deglitch dropped $rings pulses shorter than 100 ns"

    # A snapshot remembers both options.
    inverted <ring.vcd >both.vcd
    rm -f both.golden
    exits 0 vksim check both.vcd --board $board --invert $pins --deglitch 100ns --golden both.golden --update
    exits 0 vksim check both.vcd --golden both.golden

    sed 's/ CLK / was_clk /; s/ DIO / CLK /; s/ was_clk / DIO /' good.vcd >swapped.vcd
    exits 1 vksim run swapped.vcd --json
    json '[.chip, .findings[0].rule]' "[\"$chip\",\"swapped-lines\"]"

    # The dump pauses in the middle of the first write.
    awk '/^[01z]/ { level[substr($0, 2)] = $0 }
         /^#/ && ++stamps == 60 { print; print "$dumpoff $end"; paused = 1 }
         stamps == 90 && paused { print; print "$dumpon"; for (code in level) print level[code]; print "$end"; paused = 0 }
         !paused' good.vcd >gap.vcd
    shows gap.vcd $board
    json '.findings | map(.rule)' '["gap"]'

    # A second module on lines of its own.
    wave second.vcd tm1637-clock 'wait 5ms' 'text 5678'
    together good.vcd second.vcd >two.vcd
    first=$(sed -E 's/[a-z]+/&=\U&1/g' <<<$pins)
    exits 0 vksim run two.vcd --board $board --pins "$first"
    prints 'the signal DIO2 carries frames for another module'
    prints '--module tm1637:clk=CLK2,dio=DIO2'
    exits 0 vksim run two.vcd --module "$board:$first" --module tm1637:clk=CLK2,dio=DIO2
    omits other-module

    # vksim's own VCD has each bus line twice, and every SEG and GRID. None is another module.
    vksim run good.vcd --board $board --vcd all-pins.vcd >/dev/null
    exits 0 vksim run all-pins.vcd --board $board --json
    json '[.findings, (.remarks | map(select(contains("doubt"))))]' '[[],[]]'
done

# sharing A.vcd B.vcd SED: one file, in which the edit gives some of B's lines the names of A's.
sharing() {
    together "$1" "$2" | sed -E "$3" | awk '
        $1 == "$var" { if ($5 in code_of) alias[$4] = code_of[$5]; else { code_of[$5] = $4; print }; next }
        /^[01z]/ && substr($0, 2) in alias { $0 = substr($0, 1, 1) alias[substr($0, 2)] }
        { print }'
}
for board in led-and-key qyf; do
    wave a.vcd $board 'text 1234'
    wave b.vcd $board 'wait 5ms' 'text 5678'
    sharing a.vcd b.vcd 's/ (CLK|DIO)[12] / \1 /; s/ STB1 / STB /' >strobes.vcd
    shows strobes.vcd $board
    json '.findings | map(.rule)' '["other-module"]'
    prints ':stb=STB2,clk=CLK,dio=DIO'
done
for board in tm1637-decimal tm1650; do
    wave a.vcd $board 'text 1234'
    wave b.vcd $board 'wait 5ms' 'text 5678'
    sharing a.vcd b.vcd 's/ CLK[12] / CLK /; s/ DIO1 / DIO /' >data.vcd
    shows data.vcd $board
    prints ':clk=CLK,dio=DIO2'

    sharing a.vcd b.vcd 's/ (CLK1|DIO2) / CLK /; s/ (DIO1|CLK2) / DIO /' >crossed.vcd
    shows crossed.vcd $board
    json '.findings | map(.rule)' '["other-module"]'
    exits 0 vksim run crossed.vcd --module $board:clk=CLK,dio=DIO --module $board:clk=DIO,dio=CLK --json
    json '.modules | map([.display.text, .findings])' '[["1234",[]],["5678",[]]]'
done

# STB was not recorded, or the chip has none.
for chip in vk1638 vk1628; do
    vksim gen --chip $chip --ram 3f | grep -v ' STB ' >whole.vcd
    grep -vx "[01]$(vksim gen --chip $chip --ram 3f | code_of STB -)" whole.vcd >two-lines.vcd
    exits 2 vksim run two-lines.vcd --chip $chip
    complains 'there is no STB'
    exits 2 vksim run two-lines.vcd --chip tm1637
    complains 'as for a three-wire chip'
done

exits 2 vksim run good.vcd --invert D0
complains '--invert D0: name the chip'"'"'s pins'
exits 2 vksim run good.vcd --deglitch 2ms
complains 'from 0s to 1ms'

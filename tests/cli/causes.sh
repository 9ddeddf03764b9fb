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

# edit_edges PROGRAM: a filter. The awk program sees `now`, `pin`, `level` and the edge's `count` on
# that pin. It may call pulse(PIN, LEVEL) for 20 ns of that level, 20 ns after the edge.
edit_edges() {
    awk 'function pulse(name, to) { later = sprintf("#%d\n%d%s\n#%d\n%d%s\n", now + 20, to, code[name], now + 40, !to, code[name]) }
         $1 == "$var" { code[$5] = $4; named[$4] = $5 }
         /^#/ { printf "%s", later; later = ""; now = substr($0, 2) + 0 }
         now && /^[01]/ { pin = named[substr($0, 2)]; level = substr($0, 1, 1) + 0; count = ++edges[pin]; '"$1"' }
         { print }'
}

for chip in vk1638 vk1618; do
    vksim gen --chip $chip --text 1234 -o good.vcd
    edit_edges 'if (pin == "STB") pulse("STB", !level)' <good.vcd >ring.vcd
    exits 1 vksim run ring.vcd --chip $chip --json
    json '.findings | map(.rule)' '["glitch"]'
    json .timing.stb_high.min_ns "$(vksim run good.vcd --chip $chip --json | jq '.timing.stb_high.min_ns + 40')"
    edit_edges 'if (pin == "CLK" && count == 78) pulse("STB", 1)' <good.vcd >crosstalk.vcd
    exits 1 vksim run crosstalk.vcd --chip $chip --json
    json '[.findings[0].rule, (.findings[1:] | map(.follows) | unique)]' '["glitch",["glitch"]]'
    prints 'This is crosstalk'

    # With no names, a stuck line cannot be told from a missing one.
    grep -v "^0$(code_of DIO good.vcd)" good.vcd | unnamed >stuck.vcd
    exits 2 vksim run stuck.vcd --chip $chip
    complains "there is no edge on D$(code_of DIO good.vcd)"
done

# A driver for another two-wire chip has one cause, which names that chip.
for mistake in 'tm1637 vk1640' 'vk1640 tm1637' 'vk1650 tm1637' 'tm1637 vk1650'; do
    read -r driver chip <<<"$mistake"
    vksim gen --chip "$driver" --text 1234 -o other.vcd
    vksim run other.vcd --chip "$chip" --json >out || true
    json '.findings | map(select(.follows == null) | .fix | contains("--chip '"$driver"'")) | unique' '[true]'
done

# A running host may send nothing but one kind of write.
for chip in vk1638 tm1637 vk1640; do
    printf 'c0 3f 06 5b %s\n' 4f 66 6d 7d 07 | vksim gen --chip $chip --script - |
        sed 's/ CLK / was_clk /; s/ DIO / CLK /; s/ was_clk / DIO /' >swapped.vcd
    exits 1 vksim run swapped.vcd --chip $chip --warm --json
    json '.findings[0].rule' swapped-lines
done

# An I2C master frees a stuck bus with nine clocks and a stop.
for chip in vk1650 tm1637; do
    vksim gen --chip $chip --text 1234 -o freed.vcd
    clk=$(code_of CLK freed.vcd) dio=$(code_of DIO freed.vcd) time=100000000
    for change in $(printf "0$clk 1$clk %.0s" {1..9}) "0$clk" "0$dio" "1$clk" "1$dio"; do
        printf '#%d\n%s\n' $((time += 5000)) "$change"
    done >>freed.vcd
    shows freed.vcd digits --chip $chip
done

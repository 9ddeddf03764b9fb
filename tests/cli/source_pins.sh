#!/usr/bin/env bash
# Pins by the user's names, by their usual names and by their behaviour.
# shellcheck disable=SC2016 # the dollars are VCD's
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
# shellcheck source=tests/samples/formats/checks.bash
source "$root/tests/samples/formats/checks.bash"

# table HEADINGS EXPRESSIONS
table() {
    local commas=${1//[^,]/}
    echo "time_us,$1" && recording | rows "%d,%d${commas//,/,%d}\\n" "us, $2"
}

for names in STB,CLK,DIO cs,sck,mosi Strobe,Clock,Data tm_stb,tm_clk,tm_dio; do
    table $names 'stb, clk, dio' >named.csv
    holds_recording named.csv
    ! grep -q 'pins chosen' err || fail "$names are not known as pins"
done

# In any order, among a steady line, a free-running clock and a slow one.
table D0,D1,D2,D3,D4,D5 'dio, 1, NR % 2, clk, (us > 90), stb' >mixed.csv
holds_recording mixed.csv
complains 'pins chosen by their behaviour: stb=D5,clk=D3,dio=D0'
holds_recording mixed.csv --pins stb=d5,clk=3,dio=D0
holds_recording mixed.csv --pins clk=D3
table CLK,DIO,P7 'clk, dio, stb' >two-named.csv
holds_recording two-named.csv
complains 'stb=P7,clk=CLK,dio=DIO'

# Two probes on one wire fit equally.
table D0,D1,D2,D3 'stb, clk, dio, dio' >tie.csv
exits 2 vksim run tie.csv
complains 'two choices of pins fit equally; give --pins stb=D0,clk=D1,dio=D2 or --pins stb=D0,clk=D1,dio=D3'

table D0,D1,D2 '1, NR % 2, 0' >no-bus.csv
exits 2 vksim run no-bus.csv
complains 'give --pins stb=A,clk=B,dio=C. The file has D0, D1, D2'
table STB,CLK,DIO '1, clk, dio' >stuck.csv
exits 1 vksim run stuck.csv --chip vk1638
prints 'STB stays high while the other lines carry traffic [stuck-line]'
table STB,CLK,DIO '1, clk, 0' >stuck.csv
exits 2 vksim run stuck.csv --chip vk1638
complains "STB ('STB') stays at 1, CLK ('CLK') has 80 edges, DIO ('DIO') stays at 0"

table STB,CLK,DIO 'stb, dio, clk' >swapped.csv
exits 1 vksim run swapped.csv --chip vk1638
prints 'the traffic makes sense with --pins stb=STB,clk=DIO,dio=CLK'

exits 2 vksim run mixed.csv --pins stb=LATCH
complains "mixed.csv: --pins: no one-bit signal is called 'LATCH'; the file has D0, D1, D2, D3, D4, D5"
exits 2 vksim run mixed.csv --pins stb=D5,clk=D3,dio=D3
complains 'CLK and DIO are the same signal'
table A,A,B 'stb, clk, dio' >twins.csv
exits 2 vksim run twins.csv --pins stb=A
complains "two signals are called 'A'"

# A design's own clock has the usual name too.
recording | as_vcd | sed '2i $scope module cpu $end $var wire 1 c CLK $end $var reg 4 p port $end $upscope $end' |
    awk '{ print } /^#/ { print n++ % 2 "c" }' >design.vcd
holds_recording design.vcd
holds_recording design.vcd --pins clk=top.CLK
exits 2 vksim run design.vcd --pins clk=CLK
complains "'CLK' may be cpu.CLK or top.CLK; give the whole path"
exits 2 vksim run design.vcd --pins 'clk=port[4]'
complains "no one-bit signal is called 'port[4]'; the file has CLK, port[n]"

#!/usr/bin/env bash
# Every dialect of VCD gives the same frames at the same times.
# shellcheck disable=SC2016 # the dollars are VCD's
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
# shellcheck source=tests/samples/formats/checks.bash
source "$root/tests/samples/formats/checks.bash"
# shellcheck source=tests/samples/formats/dialects.bash
source "$samples/dialects.bash"

write_vcd_dialects
for file in *.vcd; do
    [[ $file == vectors.vcd ]] || holds_recording "$file"
done
holds_recording vectors.vcd --pins 'stb=PORTB[0],clk=PORTB[1],dio=PORTB[2]'
holds_recording vectors.vcd --pins 'stb=up[1],clk=up[2],dio=up[3]'
holds_recording vectors.vcd --pins 'stb=bus[0],clk=bus[1],dio=bus[2]'

holds_recording - < <(cat plain.vcd)
gzip -k plain.vcd
holds_recording plain.vcd.gz
holds_recording - < <(head -c 300 plain.vcd | gzip && tail -c +301 plain.vcd | gzip)

exits 0 vksim info odd-codes.vcd --json
json '[.format, .duration_ns]' '["vcd",195000]'
json '[.signals[] | "\(.name)/\(.width)/\(.edges)"] | join(" ")' \
    'STB/1/6 CLK/1/80 DIO/1/10 $ending/4/0 volts/64/0 state/1/0'
exits 0 vksim info icarus.vcd --json
json '[.signals[] | "\(.path)/\(.edges)"] | join(" ")' \
    'tb.STB/6 tb.CLK/80 tb.DIO/10 tb.sclk/80 idle.CLK/0 idle.CLK/0'
exits 0 vksim info sigrok.vcd
prints 'sampled at 1 MHz'

# A short vector is extended with 0, but with x or z if it begins with one; those are no edges.
echo '$timescale 1ns $end $var reg 4 ! v $end $enddefinitions $end
    #0 b1111 ! #1 bx1 ! #2 bz1 ! #3 b1111 ! #5000000000 b1 !' >short.vcd
exits 0 vksim info short.vcd --json
json '[.signals[0].edges, .duration_ns]' '[3,5000000000]'

# With no timescale, or Icarus's default, the bytes are read and the timing is not judged.
sed 1d plain.vcd >no-timescale.vcd
sed 1s/1us/1s/ plain.vcd >one-second.vcd
for file in no-timescale.vcd one-second.vcd; do
    exits 0 vksim decode $file --json
    json .write $'40\nc03f06\n8f'
    complains 'no real time axis'
    holds_recording $file --timescale 1us
done

sed 's/^#13$/#3/' plain.vcd >backwards.vcd
refuses backwards.vcd ":28: '#3' makes time run backwards"
sed 's/^#13$/#10/' plain.vcd >backwards.vcd
refuses backwards.vcd ":28: '#10' makes time run backwards"
for time in 3000000000001 18446744073709551617 1e400; do
    sed "s/^#13\$/#$time/" plain.vcd >overflow.vcd
    refuses overflow.vcd ":28: '#$time' is a time past the limit of 34 days"
done
sed '9s/.*/1?/' plain.vcd >bad.vcd && refuses bad.vcd ":9: '?' is not the code of a declared signal"
sed '9s/.*/b2 !/' plain.vcd >bad.vcd && refuses bad.vcd ":9: '2' is not a binary value"
sed '9s/.*/oops/' plain.vcd >bad.vcd && refuses bad.vcd ":9: 'oops' is neither a time stamp nor"
sed '1s/us/days/' plain.vcd >bad.vcd && refuses bad.vcd ":1: '1days' is not a timescale"
sed '3s/ STB//' plain.vcd >bad.vcd && refuses bad.vcd ':3: $var needs a kind, a width, a code and a name'
sed 7d plain.vcd >bad.vcd && refuses bad.vcd 'is $enddefinitions missing?'

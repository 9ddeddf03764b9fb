#!/usr/bin/env bash
# A hole in a recording reaches every watched line as a level of its own.
# shellcheck disable=SC2016 # the dollars are for VCD, sed and awk
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
# shellcheck source=tests/samples/formats/checks.bash
source "$root/tests/samples/formats/checks.bash"

needs cc pkg-config

# shellcheck disable=SC2046,SC2086 # the flags are several words
cc ${SANITIZERS:-} -D_GNU_SOURCE -I "$root" -o list_changes "$samples/list_changes.c" \
    "$BUILD_DIR"/sim/{waveform/libvksim_waveform.a,base/libvksim_base.a} \
    $(pkg-config --libs libzip inih jansson zlib) -lm

# gives CHANGES FILE [LINE THAT IS NOT WATCHED]
gives() {
    exits 0 ./list_changes "${@:2}"
    [[ $(paste -sd ' ' out) == "$1" ]] || fail "$2 gives '$(paste -sd ' ' out)', not '$1'"
}

vcd() { echo '$timescale 1ns $end $var wire 1 ! a $end $var wire 1 % b $end $enddefinitions $end' "$1" >gap.vcd; }
before='from 0 0:0=1 0:1=1 2:0=0 4:0=_ 4:1=_'
for pause in '$dumpoff x! x% $end' '$dumpoff x% $end' '$dumpoff $end' '$dumpoff $end 1!' \
    '$dumpoff $end #5 $dumpall x! bx % $end #6 $dumpoff $end'; do
    vcd "#0 1! 1% #2 0! #4 $pause #7 \$dumpon 1! 0% \$end #8 x!"
    gives "$before 7:0=1 7:1=0 8:0=x" gap.vcd
done
gives 'from 0 0:1=1 4:1=_ 7:1=0' gap.vcd 0
exits 0 vksim info gap.vcd --json
json '[.signals[].edges]' '[2,1]'
vcd '#0 1! 1% #2 0! #4 $dumpoff x! $end #9' && gives "$before" gap.vcd
vcd '#0 1! 1% #2 0! #4 $dumpoff $end #6 1! #7 0%' && gives "$before 6:0=1 7:1=0" gap.vcd
vcd '#0 $dumpoff x! x% $end #7 $dumpon 1! 0% $end' && gives 'from 7 7:0=1 7:1=0' gap.vcd
vcd '#0 x! #3 $dumpoff $end #7 $dumpon 1! $end' && gives 'from 7 7:0=x 7:0=1' gap.vcd
vcd '#0 $dumpvars 1! $end $dumpoff $end #7 $dumpon 0! $end' && gives 'from 7 7:0=1 7:0=0' gap.vcd

# More lines than one batch holds.
{ seq -f '$var reg 4000 c%g v $end' 5 && echo '$enddefinitions $end #0 b0 c1 #1 $dumpoff $end'; } >wide.vcd
exits 0 ./list_changes wide.vcd
(($(grep -c '^1:.*=_$' out) == 20000)) || fail "not every line has the gap"

# table HEADING ROW...: times are in nanoseconds.
table() { { echo "$1,A,B" && printf '0.00000000%s\n' "${@:2}"; } >gap.csv; }
table 'Time [s]' 0,1,1 2,0,1 4,X,X 5,X,X 7,0,1 8,1,1 && gives "$before 7:0=0 7:1=1 8:0=1" gap.csv
gives 'from 0 0:1=1 4:1=_ 7:1=1' gap.csv 0
table time 0,1,1 2,0,1 4,X,X && gives "$before" gap.csv
table 'Time [s]' 0,X,X 7,1,X 8,1,0 9,X,0 && gives 'from 7 7:0=1 8:1=0 9:0=_' gap.csv
table 'Time [s]' 0,1,1 4,x,x && gives 'from 0 0:0=1 0:1=1 4:0=x 4:1=x' gap.csv
table time 0,1,1 4,1,X && gives 'from 0 0:0=1 0:1=1 4:1=x' gap.csv

# chunk LEVEL BEGIN END EDGE: in microseconds.
chunk() { le 4 "$1" && f64 1000000 1 && f64 "$2" 1000000 && f64 "$3" 1000000 && le 8 1 && f64 "$4" 1000000; }
{ printf '<SALEAE>' && le 4 1 0 && le 8 3 && chunk 1 2 10 5 && chunk 0 11 20 15 && chunk 0 30 40 35; } >gap.bin
gives 'from 2000 2000:0=1 5000:0=0 11000:0=0 15000:0=1 20000:0=_ 30000:0=0 35000:0=1' gap.bin

# A hole at the start, and one after the last frame, lose nothing.
for chip in $chips; do
    { traffic "$chip" | as_csv | sed '1a -1,X,X,X' && echo 1,X,X,X; } >ends.csv
    { vcd_header 1us && echo '#0 $dumpoff $end #1000 $dumpon $end' &&
        traffic "$chip" | rows '#%d %d! %d%% %d&\n' 'us + 1000, stb, clk, dio' && echo '$dumpoff $end #9000'; } >ends.vcd
    shows_traffic "$chip" ends.csv
    shows_traffic "$chip" ends.vcd
done

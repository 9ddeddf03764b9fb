#!/usr/bin/env bash
# An oscilloscope's table: its thresholds, and its time axis when no column holds the time.
# shellcheck disable=SC2016 # the dollars are for VCD, sed and awk
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
# shellcheck source=tests/samples/formats/checks.bash
source "$root/tests/samples/formats/checks.bash"

# scope EXPRESSION: the samples as volts. The expression may use level, channel (1 to 3), NR, and
# noise, which is between -1 and 1.
scope() {
    awk 'BEGIN { print "Time,STB,CLK,DIO\n(us),(V),(V),(V)"; seed = 1 }
         { printf "%d", $1
           for (channel = 1; channel <= 3; channel++) {
               level = $(channel + 1); seed = seed * 16807 % 2147483647; noise = seed / 2 ^ 30 - 1
               printf ",%.4g", ('"$1"')
           }
           print "" }'
}

edges_of() { vksim info "$1" --json | jq -c '[.signals[].edges]'; }

for chip in $chips; do
    traffic "$chip" | every_sample >samples
    scope '3.3 * level' <samples >clean.csv
    for volts in 'NR == 3 ? 5.7 : 3.3 * level' \
        'NR == 3 ? 9.9e37 : 3.3 * level' \
        'NR % 41 == 0 ? 30 * level - 12 : 3.3 * level + 0.2 * noise' \
        'NR % 97 < 4 && !level ? -6 : 5 * level' \
        'NR == 3 ? 3 : 0.33 * level' \
        '0.33 * level + 0.03 * noise' \
        '0.05 * level + 0.003 * noise' \
        '(channel == 2 ? 0.33 : 3.3) * level + 0.02 * noise'; do
        echo "$chip: $volts"
        scope "$volts" <samples >scope.csv
        shows_traffic "$chip" scope.csv
        [[ $(edges_of scope.csv) == "$(edges_of clean.csv)" ]] || fail "the edges differ"
    done

    # Edges so slow that the clock never settles.
    awk '{ for (i = 0; i < 10; i++) { for (c = 2; c <= 4; c++) y[c] = NR == 1 ? $c : y[c] + ($c - y[c]) / 9
                                      print 10 * $1 + i, y[2], y[3], y[4] } }' samples |
        scope '0.33 * level + 0.01 * noise' >slow.csv
    shows_traffic "$chip" slow.csv

    # The traffic is a very small part of this capture.
    awk '1; END { for (i = 1; i < 50000; i++) print $1 + i, $2, $3, $4 }' samples |
        scope 'NR % 9000 == 0 ? 9 : 3.3 * level + 0.1 * noise' >idle.csv
    shows_traffic "$chip" idle.csv

    rows '%.2e,%.2e,%.2e,\n' 'v(stb), v(clk), v(dio)' <samples >volts
    { printf 'CH1,CH2,CH3,Start,Increment,\nVolt,Volt,Volt,-1.0e-04,1.0e-06\n' && cat volts; } >rigol.csv
    { printf 'X,CH1,CH2,CH3,Start,Increment,\n,Volt,Volt,Volt,0,1.0e-06\n' && sed 's/^/,/' volts; } >empty-x.csv
    { echo 'CH1V,CH2V,CH3V,t0 =-1.0e-04, tInc = 1.0e-06,' && cat volts; } >in-heading.csv
    { printf 'Model,DSO\nSample Interval,1e-06\nCH1,CH2,CH3\n' && cat volts; } >interval.csv
    { printf 'Sampling Rate,1MSa/s\nCH1 (V),CH2 (V),CH3 (V)\n' && cat volts; } >rate.csv
    for file in rigol.csv empty-x.csv in-heading.csv interval.csv rate.csv; do
        shows_traffic "$chip" $file
        clock_is_low_for "$(low_time "$chip")"
    done
    { printf 'CH1,CH2,CH3\nVolt,Volt,Volt\n' && cat volts; } >units.csv
    { echo STB,CLK,DIO && cat volts; } >names.csv
    for file in units.csv names.csv volts; do
        shows_traffic "$chip" $file
        json .timing '{}'
        prints 'no real time axis, so timing is not checked; give --sample-rate'
        shows_traffic "$chip" $file --sample-rate 1MHz
        clock_is_low_for "$(low_time "$chip")"
    done
done

exits 0 vksim decode rigol.csv --json
json 'select(.write == "683f") | .start_ns' -94000
{ printf 'CH1,Start,Increment,\nVolt,0,1e-06\n' && recording | every_sample | rows '%.2e,\n' 'v(clk)'; } >one.csv
exits 0 vksim info one.csv --json
json '[.duration_ns, .signals[].edges]' '[195000,80]'

# A steady level has no edges, whatever rides on it.
seq 5000 | sed 's/$/ 0 0 0/' >steady
for volts in '0.1 * noise' '0.33 + 0.03 * noise' '3.3 + 0.4 * noise' '0.08 * (noise > 0)' \
    '0.2 * (noise > 0.9)' '0.04 * (NR % 2)' '0.04 * int(2.5 * noise)' '0.15 * sin(NR / 50)' \
    '3.3 - 0.15 * (NR % 200 < 50)' 'NR == 9 ? 8 : 3.3' 'NR == 9 ? 1.5 : 0.33' 'NR == 9 ? -2 : 0.02 * noise'; do
    scope "$volts" <steady >steady.csv
    [[ $(edges_of steady.csv) == '[0,0,0]' ]] || fail "$volts has edges"
done
scope '0.33 * (NR % 2)' <steady >fastest.csv
[[ $(edges_of fastest.csv) == '[4999,4999,4999]' ]] || fail "a clock of two samples is lost"
scope 'NR == 9 ? 0 : 3.3' <steady >pulse.csv
[[ $(edges_of pulse.csv) == '[2,2,2]' ]] || fail "a single pulse is lost"

traffic tm1637 | every_sample | scope '(channel == 2 ? 3.3 : 0.34) * level' >mixed.csv
found='threshold found from the levels: STB always high, CLK 1.65 V, DIO 0.17 V (--threshold sets it)'
exits 0 vksim info mixed.csv && prints "$found"
sed '1s/.*/t_us,STB (mV),CLK (mV),DIO (mV)/; 2d; s/,\([0-9.][0-9.]*\)/,\1e3/g' mixed.csv >millivolts.csv
exits 0 vksim info millivolts.csv --json && prints 'CLK (mV) 1.65 V, DIO (mV) 0.17 V'
exits 0 vksim info mixed.csv --json && json .thresholds "$found"
exits 0 vksim info mixed.csv --json --threshold 0.2V && json .thresholds null
recording | as_csv >digital.csv
exits 0 vksim info digital.csv --json && json .thresholds null
{ seq -s , -f 'CH%g' 100 && seq -s , -f '%g.5' 100; } >wide.csv
exits 0 vksim info wide.csv && prints ' more (--threshold sets it)'

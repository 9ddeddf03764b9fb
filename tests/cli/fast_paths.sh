#!/usr/bin/env bash
# The readers' fast paths, on files long and wide enough to use them.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
needs zip

for kind in vcd busy-vcd csv sr; do
    expected=$(bench-inputs $kind 60 input)
    exits 0 vksim run input --board led-and-key --json
    json '[.frame_count, .state.ram]' "$expected"
    json '[.timing[].min_ns]' '[1000,1000,2000,750,1250,2000,1500,2000]'
done

# Random levels as sigrok's samples and as CSV, with the edges of each channel counted here.
for unit in 1 2 3 5 8; do
    LC_ALL=C awk -v unit=$unit 'BEGIN {
        srand(unit); channels = 8 * unit
        printf "[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\nunitsize=%d\n", unit > "metadata"
        printf "Time [s]" > "plain.csv"
        for (c = 1; c <= channels; c++) {
            printf "probe%d=p%d\n", c, c > "metadata"
            printf ",p%d", c > "plain.csv"
        }
        for (row = 0; row < 3000; row++) {
            printf "\n0.%06d", row > "plain.csv"
            for (c = 1; c <= channels; c++) {
                if (row && rand() < 0.002 * c) { level[c] = !level[c]; edges[c]++ }
                printf ",%d", level[c] > "plain.csv"
                byte = int(byte / 2) + 128 * level[c]
                if (c % 8 == 0) printf "%c", byte > "logic-1-1"
            }
        }
        print "" > "plain.csv"
        for (c = 1; c <= channels; c++) printf "%s%d", (c > 1 ? "," : "["), edges[c]
        print "]"
    }' >edges
    echo 2 >version
    zip -q random.sr version metadata logic-1-1
    sed 's/,/, /g; s/$/\r/' plain.csv >spaced.csv
    for file in random.sr plain.csv spaced.csv; do
        exits 0 vksim info $file --json
        json '[.signals[].edges]' "$(<edges)"
    done
    rm random.sr
done

#!/usr/bin/env bash
# Every maker's table gives the same frames at the same times.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
# shellcheck source=tests/samples/formats/checks.bash
source "$root/tests/samples/formats/checks.bash"
# shellcheck source=tests/samples/formats/dialects.bash
source "$samples/dialects.bash"

write_analyser_tables
write_oscilloscope_tables
for file in *.csv; do
    [[ $file == tek-tds.csv ]] || holds_recording "$file"
done

# Volts take two passes, so through a pipe or gzip they go by a scratch file.
for file in saleae2.csv rigol-z.csv; do
    holds_recording - < <(cat $file)
    gzip -k $file
    holds_recording $file.gz
done

# signals FILE EXPECTED [OPTION...]
signals() {
    exits 0 vksim info --json "$1" "${@:3}"
    json '[.format, (.signals[] | "\(.name)/\(.edges)")] | join(" ")' "$2"
}
signals sigrok.csv 'csv STB/6 CLK/80 DIO/10'
signals sigrok-bare-time.csv 'csv STB/6 CLK/80 DIO/10'
signals sigrok-analog.csv 'oscilloscope-csv STB/6 CLK/80 DIO/10'
signals waveforms.csv 'csv STB/6 CLK/80 DIO/10'
signals headless.csv 'csv 0/6 1/80 2/10'
signals keysight.csv 'oscilloscope-csv 1/6 2/80 3/10'
signals tek-tds.csv 'oscilloscope-csv tek-tds/80'

# Logic 2 counts from the trigger, and writes X where it has no data.
{ printf 'Time [s],STB,CLK,DIO\n-0.000200000,X,X,X\n' && recording | rows '%.9f,%d,%d,%d\n' 's - 1e-4, stb, clk, dio'; } >trigger.csv
decodes '-95000--60000:40 -55000-48000:c03f06 53000-88000:8f' trigger.csv

# Dates run on over midnight, and keep their nanoseconds.
printf '%s\n' 'Time [s],A' 2024-12-31T23:59:59.999999999Z,0 2025-01-01T01:00:00.000000002+01:00,1 >midnight.csv
exits 0 vksim info midnight.csv --json
json .duration_ns 3

# sigrok's unit of time follows from its rate.
{ head -n 3 sigrok.csv | sed 's/1 MHz/10 MHz/' && echo Time,STB,CLK,DIO && recording | rows '%d000,%d,%d,%d\n' 'us, stb, clk, dio'; } >ns.csv
holds_recording ns.csv

# Noise about the threshold makes no edges, a runt needs --threshold, and a quiet channel has none.
printf '%s\n' X,CH1,CH2 Second,Volt,Volt 0.0,0,3.3 0.1,1.7,3.2 0.2,1.6,3.4 0.3,1.8,3.3 0.4,3.3,3.2 \
    0.5,1.5,3.4 0.6,1.7,3.3 0.7,0,3.2 0.8,1.2,3.4 0.9,0,3.3 >noisy.csv
signals noisy.csv 'oscilloscope-csv CH1/2 CH2/0'
signals noisy.csv 'oscilloscope-csv CH1/4 CH2/0' --threshold 0.6V
sed '2s/.*/(ms),(mV),(mV)/; 3,$s/,\([0-9.]*\)/,\1e3/g' noisy.csv >scaled.csv
signals scaled.csv 'oscilloscope-csv CH1/4 CH2/0' --threshold 0.6V
json .duration_ns 900000

# A counter beside a list of changes says nothing of the sample rate.
awk '{ print $0 "," (NR == 1 ? "loop" : NR) }' saleae2.csv >counter.csv
holds_recording counter.csv
complains 'sample rate inferred from the time stamps: 1 MHz'

sed 1s/micros/time/ firmware.csv >no-unit.csv
refuses no-unit.csv 'its time column gives no unit'
holds_recording no-unit.csv --timescale 1us
sed 3d sigrok.csv >no-rate.csv
exits 0 vksim decode no-rate.csv
complains 'no real time axis'
holds_recording no-rate.csv --sample-rate 1MHz

sed '9s/^0.0000../0.000001/' saleae2.csv >bad.csv && refuses bad.csv ':9: time runs backwards, from 15 us to 1 us'
sed '9s/^0/3000001/' saleae2.csv >bad.csv && refuses bad.csv ":9: '3000001.000017000' is a time past the limit"
sed '9s/^2024/2025/; 9s/02-29/02-28/' saleae-iso.csv >bad.csv && refuses bad.csv 'past the limit of 34 days'
sed '9s/$/,1/' saleae2.csv >bad.csv && refuses bad.csv ':9: the row has 5 cells, but the table has 4 columns'
sed '9s/..$//' saleae2.csv >bad.csv && refuses bad.csv ':9: the row ends before column 4'
sed '9s/.$/11/' saleae2.csv >bad.csv && refuses bad.csv ":9: '11' in column 4 is not a level"
sed '9s/,[^,]*,$/,over,/' rigol-e.csv >bad.csv && refuses bad.csv ":9: 'over' in column 4 is not a number"

#!/usr/bin/env bash
# Text among the data: cells with line breaks, and the analog readings of sigrok-cli.
# shellcheck disable=SC2016 # the dollars are for VCD, sed and awk
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
# shellcheck source=tests/samples/formats/checks.bash
source "$root/tests/samples/formats/checks.bash"

for chip in $chips; do
    traffic "$chip" | as_csv | sed '1s/$/,note/' >plain.csv
    sed '2s/$/,"bench one\nsecond line"/' plain.csv >first-row.csv
    sed '9s/$/,"a ""quoted""\n\n# word,\n0.5,0,0,0\n"/' plain.csv >like-rows.csv
    sed '2,$s/$/,"one\ntwo"/' plain.csv >every-row.csv
    sed '1s/.*/"Time\n[s]","STB\n(pin 1)",CLK,DIO,"my\nnote"/' plain.csv >header.csv
    sed '1i "Bench 2\n1,2,3,4\n5,6,7,8"' plain.csv >title.csv
    sed 's/$/\r/' every-row.csv >crlf.csv
    tr , ';' <like-rows.csv >semicolons.csv
    sed '1s/^/note,/; 1s/,note$//; 2,$s/^/,/; 9s/^/"one\ntwo"/' plain.csv >note-first.csv
    sed '4s/$/,"never closed/; 9s/$/,"next"/; 12s/$/,a 5" panel/; 15s/$/,a 7"/' plain.csv >stray.csv
    sed '1i # "in a comment' first-row.csv >comment.csv
    for file in *.csv; do shows_traffic "$chip" "$file"; done

    {
        printf '$version libsigrok 0.5.2 $end\n' && vcd_header 1us
        rows '#%d %d! %d%% %d&\nA0: -1.2500 V DC\nSCL analog: 3.3 V\n1: inf mV\n' 'us, stb, clk, dio'
    } < <(traffic "$chip") >analog.vcd
    { seq -f 'A0: %g mV DC' 20000 && cat analog.vcd; } >analog-first.vcd
    { cat analog.vcd && echo FRAME-BEGIN && seq -f 'A0: %g mV DC' 20000; } >analog-last.vcd
    for file in *.vcd; do shows_traffic "$chip" "$file"; done
done

exits 0 vksim info analog.vcd --json
json .remark 'the readings of analog channels in the file are skipped'
sed '10s/.*/A0: oops/' analog.vcd >bad.vcd && refuses bad.vcd ":10: 'A0:' is neither a time stamp"
seq -f 'A0: %g mV DC' 200 >bad.vcd && refuses bad.vcd 'has no VCD header'

# Errors name the line of the file, not the number of the row.
for file in every-row.csv crlf.csv header.csv title.csv; do
    { cat $file && echo oops,1,1,1; } >bad.csv
    refuses bad.csv ":$(wc -l <bad.csv): 'oops' is not a time"
done

# Notes that lie across the reader's windows.
{ echo t_us,A,note && seq 30000 | awk '{ printf "%d,%d,\"one\r\ntwo\"\r\n", $1, $1 % 2 }'; } >long.csv
exits 0 vksim info long.csv --json
json '[.signals[].edges]' '[29999]'
echo oops,1 >>long.csv && refuses long.csv ":60002: 'oops'"

# note LINES: of ten bytes each.
note() { recording | as_csv | sed '1s/$/,note/' && printf '1,1,1,1,"' && seq -f 'line%05g' "$1" && echo '"'; }
note 6500 >large.csv && holds_recording large.csv
note 6600 >large.csv && refuses large.csv ":91: 'line00002' is not a time" && complains 'limit of 64 KiB'

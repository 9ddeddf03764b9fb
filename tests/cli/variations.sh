#!/usr/bin/env bash
# Files as people save them give the clean file's result, or a message with the cause.
# shellcheck disable=SC2016 # the dollars are for sed and awk
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
# shellcheck source=tests/samples/formats/checks.bash
source "$root/tests/samples/formats/checks.bash"

recording | as_vcd >clean.vcd
recording | as_csv >clean.csv
cp "$samples/panel.board" clean.board
cp "$samples/recording.snapshot" clean.snapshot
vksim run clean.vcd --board clean.board --json --png clean.png --press OK@1s..2s >clean.json

same_vcd() { holds_recording "$1"; }
same_csv() { holds_recording "$1" --pins stb=STB,clk=CLK,dio=DIO; }
same_snapshot() { exits 0 vksim check clean.vcd --golden "$1" && prints matches; }
same_board() {
    exits 0 vksim run clean.vcd --board "$1" --json --png varied.png --press OK@1s..2s
    cmp varied.png clean.png || fail "the board looks different"
    cmp out clean.json || fail "the result differs"
}

# vary KINDS COMMAND...
vary() {
    local kind
    for kind in $1; do
        echo "$kind: ${*:2}"
        "${@:2}" <"clean.$kind" >"varied.$kind"
        "same_$kind" "varied.$kind"
    done
}

# fault KIND CAUSE COMMAND...
fault() {
    local -A calls=([csv]='info' [board]='run clean.vcd --board' [snapshot]='check clean.vcd --golden')
    "${@:3}" <"clean.$1" >"faulty.$1"
    # shellcheck disable=SC2086 # the call is several words
    exits 2 vksim ${calls[$1]} "faulty.$1"
    complains "faulty.$1$2"
}

all='vcd csv board snapshot'
vary "$all" sed '1s/^/\xef\xbb\xbf/'
vary "$all" iconv -t UTF-16
vary "$all" iconv -t UTF-16BE
vary "$all" sed 's/$/\r/'
vary "$all" tr '\n' '\r'
vary "$all" sed 's/.*/  & \t\n/'
vary "$all" head -c -1
vary 'vcd csv snapshot' tr '[:lower:]' '[:upper:]'
vary 'vcd csv' tr '[:upper:]' '[:lower:]'
vary 'vcd csv' sed '1i Bench 2, second try\n'
vary 'csv board snapshot' sed 's/ /\xc2\xa0/g'
vary 'csv board snapshot' sed '1i # Gr\xfc\xdfe, in Latin-1'

vary csv sed 's/,/;/g; s/\./,/'
vary csv sed 's/,/\t/g; s/\./,/'
vary csv sed 's/[^,]*/"&"/g; s/\./,/'
vary csv sed 's/[^,]*/"&"/g'
vary csv sed 's/,/ , /g'
vary csv sed 's/$/,,/; 5i ,,,,,'
vary csv sed 's/^/,/; s/,/;/g'
vary csv sed 's/,/;/g; 1i sep=;'
vary csv sed 's/,1/,TRUE/g; s/,0/,FALSE/g'
vary csv sed '1s/^/# /'
vary csv sed -e '1i ```csv' -e '$a ```'
vary csv sed '1s/$/,note/; 4s/$/,"here, it ""starts"""/'
vary csv awk -F , -v OFS=, '{ print $4, $2, $1, $3 }'
vary csv awk -F , -v OFS=, '{ print NR == 1 ? "" : NR - 2, $0 }'
vary csv awk -F , -v OFS=, 'NR > 1 { $1 = sprintf("%.2E", $1) } 1'
in_ms() { awk -F , -v OFS=, -v heading="$1" -v units="${2:-}" '{ $1 = NR == 1 ? heading : $1 * 1000; print } NR == 1 { print units }'; }
vary csv in_ms $'Time\xc2\xa0(MS)'
vary csv in_ms 'Tiempo [ms]'
vary csv in_ms Time 'ms,-,-,-'

# The first row is where a bad cell could pass for a heading.
fault csv ":2: 'NaN' is not a time" sed '2s/^[^,]*/NaN/'
fault csv ":2: '#DIV/0!' is not a time" sed '2s/^[^,]*/#DIV\/0!/'
fault csv ":2: 'n/a' in column 2 is not a level" sed '2s/,1/,n\/a/'
fault csv ":2: '0.000000000 s' is not a time; write a plain number, with no unit" sed '2,$s/,/ s,/'
fault csv ":90: 'Total' is not a time" sed '$a Total,3,44,40'

vary board sed '/^name\|^about\|^\[[lk]/!s/.*/\U&/'
vary board sed 's/ = /=/; s/colour/color/'
vary board sed 's/ = \(.*\)/ = "\1"/'
vary board sed 's/^[^#].*/&  # checked/'
vary board sed 's/^[^#].*/& ; checked/'
vary board sed '/^\(at\|size\|height\) /{s/,/;/; s/\./,/}'
fault board ":1: a board file must begin with [board]" sed '1i My panel'
fault board ":4: 'name = Gr??e' is not plain text in UTF-8" sed 's/= panel/= Gr\xfc\xdfe/'
fault board ":13: '10,5, 12' should be two lengths" sed 's/10.5/10,5/'

vary snapshot sed 's/ /\t/g'
fault snapshot ": a snapshot begins with 'vksim-snapshot 2'; start a comment with #" sed '1i My golden'
fault snapshot ":1: this vksim reads snapshot format 1 to 2, not '3'" sed 1s/1/3/
fault snapshot ':8: this line should be like' sed 's/111us/0,111ms/'
fault snapshot ':14: this line should be like' sed '14i <<<<<<< HEAD'
fault snapshot ":18: nothing may follow the line 'end'" sed '$a frame 80'
fault snapshot ':2: --chip vk9999' sed s/vk1638/vk9999/

# Line numbers are the same with every kind of line ending, also far into a file.
{ cat clean.csv && seq -f '%g,1,1,1' 30000 && echo oops,1,1,1; } >long.csv
{ cat clean.vcd && seq -f '#%g' 1000 30999 && echo oops; } >long.vcd
for ending in '\r' '\r\n' '\r\r\n'; do
    for file in long.csv long.vcd; do
        awk -v ORS="$ending" 1 $file >"ended-$file"
        refuses "ended-$file" ":$(wc -l <$file): 'oops'"
    done
done
awk '{ printf "%s%s", $0, NR % 3 ? "\r" : "\r\n" }' long.csv >mixed.csv
refuses mixed.csv ":30090: 'oops'"
with_cr() { sed "$1" | tr '\n' '\r'; }
fault board ":13: '10,5, 12' should be two lengths" with_cr 's/10.5/10,5/'
fault snapshot ':8: this line should be like' with_cr 's/111us/0,111ms/'

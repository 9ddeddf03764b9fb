#!/usr/bin/env bash
# Each limit is refused by name, and the largest file within it is read.
# shellcheck disable=SC2016 # the dollars are VCD's
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
# shellcheck source=tests/samples/formats/checks.bash
source "$root/tests/samples/formats/checks.bash"
needs zip

# repeat COUNT TEXT
repeat() { awk -v count="$1" -v text="$2" 'BEGIN { while (count--) printf "%s", text }'; }
letters() { head -c "$1" /dev/zero | tr '\0' a; }
one_signal='$var wire 1 ! a $end $enddefinitions $end #0 1! #1 0!'

# reads FILE COUNT: of signals.
reads() {
    exits 0 vksim info "$1"
    (($(wc -l <out) == $2 + 3)) || fail "$1 does not list $2 signals"
}

{ vcd_header 1us && printf s && letters 4400000 && echo ' !'; } | gzip -1 >token.vcd.gz
refuses token.vcd.gz ':8: a line is longer than the limit of 4 MiB'
{ vcd_header 1us && printf s && letters 4000000 && echo ' !'; } >token.vcd
reads token.vcd 3
{ recording | as_csv && letters 4400000; } >row.csv
refuses row.csv ':90: a line is longer than the limit of 4 MiB'
letters 140000 >first.csv
refuses first.csv 'its first line is longer than the limit of 128 KiB'
{ repeat 200 'title\n' && recording | as_csv; } >preamble.csv
refuses preamble.csv 'in its first 200 lines'

{ repeat 1000 '$scope module m $end\n' && echo "$one_signal"; } >deep.vcd
reads deep.vcd 1
sed -i 1p deep.vcd
refuses deep.vcd ':1001: scopes are nested past the limit of 1000 deep'
{ repeat 7 "\$scope module $(letters 10000) \$end\\n" && echo "$one_signal"; } >path.vcd
refuses path.vcd ':7: scopes are nested past the limit of 1000 deep or 65536 bytes'
echo "\$var wire 1 ! $(letters 16384) \$end" >name.vcd
refuses name.vcd ':1: $var is longer than the limit of 16384 bytes'

repeat 1000001 '$var reg 1 ! a $end\n' >signals.vcd
refuses signals.vcd 'past the limit of 1000000 signals'
{ repeat 6 "\$scope module $(letters 10000) \$end\\n" && head -n 5000 signals.vcd; } >names.vcd
refuses names.vcd '256 MiB of names'
seq -f '$var reg 4096 c%g a $end' 4097 >bits.vcd
refuses bits.vcd ':4097: the signals are past the limit of 16777216 bits'
echo '$var reg 4000000000 ! wide $end $enddefinitions $end #0 b0 ! #1 b11 !' >wide.vcd
exits 0 vksim info wide.vcd --json
json '.signals[0] | [.width, .edges]' '[4000000000,2]'

# columns COUNT
columns() { printf 't_us%s\n0%s\n' "$(repeat $(($1 - 1)) ,a)" "$(repeat $(($1 - 1)) ,1)"; }
columns 1024 >columns.csv && reads columns.csv 1023
columns 1025 >columns.csv && refuses columns.csv 'past the limit of 1024 columns'

{
    printf '<a/>kvdat\0\0\0' && le 8 9 1000000 0 16
    for channel in {0..64}; do printf '##D\0' && le 4 "$channel" && le 8 1 && le 5 9; done
} >channels.kvdat
refuses channels.kvdat 'past the limit of 64 channels'

recording | sigrok_entries sr 1 0
cp -r sr long && letters 4200000 >>long/metadata && pack long long.sr
refuses long.sr 'its metadata is past the limit of 4 MiB'
cp -r sr slow && sed -i 's/1 MHz/0.001 Hz/' slow/metadata && letters 3000 >>slow/logic-1 && pack slow slow.sr
refuses slow.sr 'past the limit of 34 days'

# The directory of this zip says that each of 20 chunks unpacks to nearly 4 GiB.
recording | sigrok_entries bomb 1 10
pack bomb bomb.sr
grep -abo $'PK\x01\x02' bomb.sr | while IFS=: read -r at _; do poke bomb.sr $((at + 27)) 255; done
refuses bomb.sr 'unpacks to more than the limit of 64 GiB'

recording | session_entries sal 3
poke sal/digital-0.bin 72 1 && pack sal chunk.sal
refuses chunk.sal 'a chunk is past the limit of 8 MiB'
repeat 5000 '[' >sal/meta.json && pack sal deep.sal
refuses deep.sal 'meta.json:1: maximum parsing depth'

# board CAUSE: with more on standard input.
board() {
    cat "$samples/panel.board" - >big.board
    exits 2 vksim gen --ram 00 --board big.board
    complains big.board
    complains "$1"
}
board 'text of at most 1 MiB' < <(repeat 600000 '#\n')
board ':39: the line is longer than 190 bytes' < <(letters 191)
board 'at most 512 LEDs' < <(repeat 2 '[matrix]\nat=1,1\ncolumns=GRID1-16\nrows=SEG1-16\n')
board 'at most 32 digits' < <(repeat 32 '[digit]\nat=1,1\nseg=1-8\ngrid=1\n')
board 'a board has at most 64' < <(printf '[key %s]\nat=1,1\nwire=K1:KS1\n' {1..64})

repeat 1025 'c0 ' >long.script
exits 2 vksim gen --script long.script -o unused.vcd
complains 'long.script:1: a frame has at most 1024 bytes'
repeat 3 'wait 1000000s\n' >slow.script
exits 2 vksim gen --script slow.script -o unused.vcd
complains 'slow.script:3: the script runs past 33 days'

#!/usr/bin/env bash
# A file cut short gives what it holds, with a warning, or an error that says so.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
# shellcheck source=tests/samples/formats/checks.bash
source "$root/tests/samples/formats/checks.bash"

two_frames='5000-40000:40 45000-148000:c03f06'

# gives_two FILE
gives_two() {
    exits 0 vksim info "$1"
    complains "$1: the file is cut short; what it holds has been read"
    decodes "$two_frames" "$1"
    complains 'cut short'
}

three_wire 40 'c0 3f 06' | as_vcd >start.vcd
# shellcheck disable=SC2016 # the dollar is VCD's
for tail in '#16' '#' '1' 'b10' '$comment the rest'; do
    { cat start.vcd && printf '%s' "$tail"; } >cut.vcd
    gives_two cut.vcd
done
head -c 70 start.vcd >cut.vcd
refuses cut.vcd ':4: the file ends inside its VCD header'

three_wire 40 'c0 3f 06' | as_csv >start.csv
for tail in 0.00 0.000160000,1; do
    { cat start.csv && printf '%s' "$tail"; } >cut.csv
    gives_two cut.csv
done

gzip <start.vcd | head -c -4 >cut.vcd.gz
gives_two cut.vcd.gz
gzip <start.csv | head -c 12 >cut.csv.gz
refuses cut.csv.gz 'cut short'

recording | as_vcd >whole.vcd
head -n -1 "$samples/recording.snapshot" >cut.snapshot
exits 2 vksim check whole.vcd --golden cut.snapshot
complains 'cut.snapshot: the snapshot is cut short'

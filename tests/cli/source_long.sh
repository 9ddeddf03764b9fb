#!/usr/bin/env bash
# A recording of many windows and blocks, where the second thread reads ahead.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
# shellcheck source=tests/samples/formats/checks.bash
source "$root/tests/samples/formats/checks.bash"

# 1500 copies of the recording, end to end.
recording | awk '{ row[NR] = $0; end = $1 } END { for (n = 0; n < 1500; n++) for (i = 1; i < NR; i++) {
    $0 = row[i]; $1 += n * end; print } print n * end, 1, 1, 1 }' >table
as_vcd <table >long.vcd
as_csv <table >long.csv
sed 's/^\([01]\)%$/b\1 %/' long.vcd | iconv -t UTF-16 | gzip -1 >long.vcd.gz

exits 0 vksim decode long.vcd --json
mv out expected
[[ $(wc -l <expected) == 4500 && $(grep -c c03f06 expected) == 1500 ]] || fail "frames are lost"
for file in long.csv long.vcd.gz; do
    exits 0 vksim decode $file --json
    cmp out expected || fail "$file differs"
done

echo '#5 1!' >>long.vcd
exits 2 vksim run long.vcd
complains "long.vcd:$(wc -l <long.vcd): '#5' makes time run backwards"
echo '0.1,1,1,1' >>long.csv
exits 2 vksim run long.csv
complains "long.csv:$(wc -l <long.csv): time runs backwards"

#!/usr/bin/env bash
# Saleae's binary export and Kingst's .kvdat: what is read, and what does not add up.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
# shellcheck source=tests/samples/formats/checks.bash
source "$root/tests/samples/formats/checks.bash"

for version in 0 1; do
    mkdir v$version
    for channel in 0 1 2; do
        recording | as_saleae_binary $channel $version >v$version/digital_$channel.bin
    done
    holds_recording v$version
done
cp v0/digital_1.bin clk.bin
gzip -k clk.bin
for file in clk.bin clk.bin.gz; do
    exits 0 vksim info $file --json
    json '[.format, .duration_ns, .signals[0].name, .signals[0].edges]' '["saleae-binary",195000,"clk",80]'
done
exits 0 vksim info - --json < <(cat v1/digital_1.bin)
json '.signals[0].edges' 80

# spoil FILE OFFSET BYTE CAUSE
spoil() { cp "$1" bad && poke bad "$2" "$3" && refuses bad "$4"; }
spoil clk.bin 8 2 'not a digital Saleae export of version 0 or 1'
spoil clk.bin 12 1 'not a digital Saleae export'
spoil clk.bin 16 7 'its first level is neither 0 nor 1'
spoil clk.bin 36 79 'bytes are left over'
spoil clk.bin 43 127 'channel 0 is cut short at byte 684'
spoil clk.bin 59 0 'time runs backwards on channel 0, after 7 us'
spoil clk.bin 59 127 'past the limit of 34 days'
poke v0/digital_2.bin 0 0
refuses v0 'not a digital Saleae export'
mkdir empty
refuses empty 'is a folder'

recording | as_kingst >plain.kvdat
holds_recording plain.kvdat
holds_recording - < <(gzip <plain.kvdat)
exits 0 vksim info plain.kvdat --json
json '[.format, (.signals[] | "\(.name)/\(.edges)")] | join(" ")' 'kingst STB/6 CLK/80 2/10'

header=$(($(head -n 2 plain.kvdat | wc -c)))
spoil plain.kvdat $((header + 8)) 200 'a channel does not end at the sample count'
spoil plain.kvdat $((header + 40)) 0 "a channel's block has no header"
spoil plain.kvdat $((header + 55)) 1 "a channel's block runs past the end"
spoil plain.kvdat $((header + 61)) 1 'time runs backwards on channel 0'
head -c -1 plain.kvdat >bad && refuses bad 'export it as CSV from KingstVIS'
head -c $((header + 20)) plain.kvdat >bad && refuses bad 'its header gives no sample rate'

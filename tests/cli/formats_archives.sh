#!/usr/bin/env bash
# sigrok's .sr, DSView's .dsl and Saleae's .sal: what is read, and what does not add up.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
# shellcheck source=tests/samples/formats/checks.bash
source "$root/tests/samples/formats/checks.bash"
needs zip

# change FOLDER COMMAND...: packs a copy, changed by the command, as changed.zip.
change() {
    rm -rf copy && cp -r "$1" copy && (cd copy && "${@:2}")
    pack copy changed.zip
}

# spoil FOLDER CAUSE COMMAND...
spoil() { change "$1" "${@:3}" && refuses changed.zip "$2"; }

# Over nine chunks, so that their order is not the alphabet's; and chunks that end inside a sample.
recording | sigrok_entries sr1 1 0
recording | sigrok_entries sr2 2 33
recording | sigrok_entries sr4 4 400
recording | sigrok_entries sr5 5 333
for version in 2 3; do recording | dsview_entries dsl$version $version; done
for version in 1 2 3; do recording | session_entries sal$version $version; done
for folder in sr? dsl? sal?; do
    pack "$folder" "$folder.zip"
    holds_recording "$folder.zip"
done
for file in sr2.zip:sigrok dsl3.zip:dsview sal3.zip:saleae-session; do
    holds_recording - < <(cat ${file%:*})
    gzip -k ${file%:*}
    exits 0 vksim info ${file%:*}.gz --json
    json '[.format, .duration_ns, (.signals[] | "\(.name)/\(.edges)")] | join(" ")' \
        "${file#*:} 195000 STB/6 CLK/80 DIO/10"
done
pack sr2 stored.sr -0
holds_recording stored.sr

change sr1 sed -i 's/=/ = /; s/^probe/\tprobe/; s/1 MHz/1000.0 kHz/; /unitsize/a analog9=A0' metadata
holds_recording changed.zip
change sr1 sed -i /samplerate/d metadata
holds_recording changed.zip --sample-rate 1MHz
change sr2 truncate -s -1 logic-1-12
exits 0 vksim info changed.zip
complains 'cut short'

spoil sr2 'cannot read logic-1-7' rm logic-1-7
spoil sr2 "version '3'" sed -i s/2/3/ version
spoil sr2 'no unitsize from 1 to 8' sed -i s/unitsize=2/unitsize=9/ metadata
spoil sr2 'only analog channels' sed -i s/unitsize=2/analog1=A0/ metadata
spoil sr2 "cannot understand 'samplerate = fast'" sed -i 's/1 MHz/fast/' metadata
spoil sr2 'holds no digital signal' sed -i /^probe/d metadata
head -c -30 sr2.zip >cut.sr && refuses cut.sr 'damaged or cut short'
pack sr1 flipped.sr -0 -n logic-1
poke flipped.sr $(($(grep -abo -m 1 logic-1$'\x85' flipped.sr | cut -d : -f 1) + 20)) 0
refuses flipped.sr 'CRC error'

spoil dsl3 'of version 1' sed -i 's/version = 3/version = 1/' header
spoil dsl3 'oscilloscope mode' sed -i 's/mode = 0/mode = 1/' header
spoil dsl3 'has no sample count' sed -i '/total samples/d' header
spoil dsl3 "channel 1 has 192 of the capture's 195 samples" truncate -s -1 L-1/1
spoil dsl3 "channel 0 has 0 of the capture's 195 samples" truncate -s 0 L-{0,1,5}/{0,1}
spoil dsl3 'cannot read L-5/1' rm L-5/1
spoil dsl3 'cannot read L-1/0' rm L-1/0
spoil dsl3 'cannot read L-0/0' rm -r L-0 L-1 L-5

# Saved between cursors: the header has the whole capture's count of samples.
move_block() { for channel in L-*; do mv "$channel/$1" "$channel/$2"; done; }
begin_later() { move_block 1 10 && move_block 0 9 && sed -i 's/blocks = 2/blocks = 40/' header; }
add_stray_block() { for channel in L-*; do cp "$channel/1" "$channel/2"; done; }
skip_block() { move_block 1 2 && sed -i 's/blocks = 2/blocks = 3/' header; }
for chip in $chips; do
    traffic "$chip" | awk '1; END { $1 += 64 - $1 % 64; print }' | dsview_entries "$chip" 3
    sed -i 's/samples = .*/samples = 100000000/' "$chip/header"
    for variation in true begin_later add_stray_block; do
        change "$chip" $variation
        shows_traffic "$chip" changed.zip
    done
    spoil "$chip" 'cannot read L-0/1' skip_block
done
change vk1638 begin_later
exits 0 vksim info changed.zip --json
json .duration_ns 256000
prints "the file holds 256 of the capture's 100000000 samples"

spoil sal3 'digital-1.bin: its header is not recognised' poke digital-1.bin 8 4
spoil sal3 'digital-1.bin: its header is not recognised' poke digital-1.bin 41 1
spoil sal3 "differs from the other channels" poke digital-1.bin 23 0
spoil sal3 'the runs of a chunk do not add up' poke digital-1.bin 77 5
spoil sal3 'the runs of a chunk do not add up' poke digital-1.bin 77 7
spoil sal3 'its chunks are not continuous' poke digital-1.bin 80 0
spoil sal1 'a chunk has no index' poke digital-1.bin 102 0
spoil sal3 'bytes are left over' truncate -s +1 digital-1.bin
spoil sal3 'channel 1 is cut short' truncate -s -1 digital-1.bin
spoil sal3 'meta.json:1:' truncate -s 20 meta.json

#!/usr/bin/env bash
# check on one waveform: the three levels, tolerance, updates and expected text.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"

board=led-and-key
wave a.vcd $board 'text 12' 'wait 50ms' 'text 13' 'wait 50ms' 'text 14'

exits 2 vksim check a.vcd
complains '--golden'
exits 2 vksim check a.vcd --golden a.golden
complains 'no such golden; --update writes it'
exits 0 vksim check a.vcd --golden a.golden --board $board --update
[[ $(grep -c '^picture' a.golden) == 3 ]] || fail "the snapshot should hold three pictures"
exits 0 vksim check a.vcd --golden a.golden
prints 'on led-and-key'

# The same pictures by fixed address, slower, later, and with a state too brief to see.
wave rewritten.vcd $board 'clock 100kHz' 'text 12' 'wait 70ms' 44 'c2 7f' 'wait 5ms' 'c2 4f' \
    'wait 50ms' 'c2 66'
exits 0 vksim check rewritten.vcd --golden a.golden
exits 0 vksim check rewritten.vcd --golden a.vcd --board $board
exits 0 vksim check rewritten.vcd --golden a.golden --tolerance 30ms
exits 1 vksim check rewritten.vcd --golden a.golden --tolerance 20ms
prints 'picture 2 is 26.'
prints 'late, and the tolerance is 20 ms'
exits 1 vksim check rewritten.vcd --golden a.golden --compare frames
prints 'frame 4 differs at byte 1'

wave segment.vcd $board 'text 12' 'wait 50ms' 'text 19' 'wait 50ms' 'text 14'
exits 1 vksim check segment.vcd --golden a.golden
prints 'picture 2 differs: an LED is wrongly lit (digit 2, segment f: SEG6, GRID2, address 2, bit 5)'
prints '  |  _|                               | |_|'
exits 1 vksim check segment.vcd --golden a.golden --compare frames --json
json .difference.message 'frame 5 differs at byte 4'

wave dim.vcd $board 'text 12' 'wait 50ms' 'text 13' 'wait 50ms' 'brightness 7' 'text 14'
wave short.vcd $board 'text 12' 'wait 50ms' 'text 13'
wave long.vcd $board 'text 12' 'wait 50ms' 'text 13' 'wait 50ms' 'text 14' 'wait 50ms' 80
exits 1 vksim check dim.vcd --golden a.golden
prints 'brightness 7'
exits 1 vksim check short.vcd --golden a.golden
prints 'picture 3 is missing'
exits 1 vksim check long.vcd --golden a.golden
prints 'picture 4 is not in the golden'

# A loop that clears before each redraw looks like a steady picture.
steps=('text 12')
for _ in {1..8}; do steps+=('wait 4ms' 'ram 00' 'text 12'); done
wave loop.vcd $board "${steps[@]}" 'text 13' 'wait 50ms' 'text 14'
exits 0 vksim check loop.vcd --golden a.golden

# Two pictures in quick turns are seen as one, with the segments of both.
steps=()
for _ in {1..15}; do steps+=('text 1' 'wait 4ms' 'text -' 'wait 4ms'); done
wave blur.vcd $board "${steps[@]}"
exits 0 vksim check blur.vcd --golden blur.golden --board $board --update
grep -q '^blur brightness 8 grids 8 lit 46 00' blur.golden || fail "the snapshot lacks the blur"
exits 0 vksim check blur.vcd --golden blur.golden

wave late.vcd $board 'wait 1us' 'text 12' 'wait 50ms' 'text 13' 'wait 50ms' 'text 14'
exits 2 vksim check late.vcd --golden a.golden --compare edges
complains '--compare edges --update'
exits 0 vksim check a.vcd --golden a.golden --compare edges --update
exits 0 vksim check a.vcd --golden a.golden --update
exits 0 vksim check late.vcd --golden a.golden --compare frames
exits 0 vksim check late.vcd --golden a.golden --compare edges --tolerance 1us
exits 1 vksim check late.vcd --golden a.golden --compare edges --tolerance 999ns
prints 'edge 1 of STB is 1 us late'

# The right pictures do not excuse an error.
wave fast.vcd $board 'clock 2MHz' 'text 12' 'wait 50ms' 'text 13' 'wait 50ms' 'text 14'
exits 1 vksim check fast.vcd --golden a.golden
prints 'matches a.golden'
prints '[clk-width]'

exits 0 vksim check a.vcd --board $board --expect-text 14
exits 0 vksim check "$examples/hello.vcd" --board $board --expect-text 'hello 42'
exits 1 vksim check a.vcd --board $board --expect-text 13
prints 'actual    "14      "'
exits 2 vksim check a.vcd --board matrix --expect-text 14
complains 'a board with digits'

# An update that fails leaves the golden whole, and none replaces a file of another kind.
cp a.golden before
{ cat a.vcd && echo '#1'; } >broken.vcd
exits 2 vksim check broken.vcd --golden a.golden --update
same a.golden before
echo 'my notes' >notes.txt
exits 2 vksim check a.vcd --golden notes.txt --update
complains 'would overwrite'
exits 2 vksim check a.vcd --golden late.vcd --update
complains 'is a waveform'
[[ $(cat notes.txt) == 'my notes' && -z $(find . -name '*.tmp') ]] || fail "an update left a mark"

head -n 20 before >a.golden
exits 2 vksim check a.vcd --golden a.golden
complains 'cut short'
echo '<<<<<<< HEAD' >a.golden
exits 0 vksim check a.vcd --golden a.golden --board $board --update

# The options about a recording stay with the waveform of the golden's name.
sed 's/ CLK / P1 /' a.vcd >renamed.vcd
exits 0 vksim check renamed.vcd --golden renamed.golden --board $board --pins clk=P1 --update
exits 0 vksim check renamed.vcd --golden renamed.golden --update
grep -q '^set pins clk=P1$' renamed.golden || fail "the update dropped --pins"
exits 0 vksim check a.vcd --golden renamed.golden
cp a.vcd renamed.vcd
exits 0 vksim check renamed.vcd --golden renamed.golden

# A board file is found from the golden's folder.
mkdir -p project/boards project/goldens
vksim boards $board >'project/boards/my panel.board'
exits 0 vksim check a.vcd --golden project/goldens/a.golden --board project/boards/*.board --update
mv project moved
exits 0 vksim check a.vcd --golden moved/goldens/a.golden

exits 2 vksim check a.vcd --golden a.golden --compare bytes
complains 'display, frames or edges'
exits 2 vksim check a.vcd --golden a.golden --tolerance -1ms
complains 'negative'

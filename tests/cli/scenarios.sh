#!/usr/bin/env bash
# A snapshot as a whole test: it names its input, and holds the options and the expectations.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"
needs xmllint

mkdir -p project/{captures,tests/boot}
cd project
wave captures/boot.vcd led-and-key 'text HI' 'wait 600ms' keys 'text 42' 'wait 100ms'
sed -i 's/ CLK / P1 /' captures/boot.vcd
cat >tests/boot/greets.golden <<'END'
# Written by hand.
vksim-snapshot 2
input  ../../captures/boot.vcd
set chip TM1638
set board led-and-key
set pins clk=P1

# The greeting.
expect HI@0.3s
press S1@0s..1s
# And then the answer.
set expect 42@0.6s..1s
end
END
cp tests/boot/greets.golden by-hand

exits 0 vksim check tests/boot/greets.golden
prints 'expectations met: 2 of 2'
exits 0 vksim check tests
prints '1 passed'
exits 0 vksim check .
prints '1 passed, 0 failed, 0 could not run'
exits 0 vksim timeline tests/boot/greets.golden --json
json .text $'HI      \n42      '
exits 0 vksim run tests/boot/greets.golden
prints '(S1;'
exits 1 vksim check tests --expect 43@0.65s
prints 'expectations met: 2 of 3'
exits 2 vksim check tests --compare timed
complains 'holds nothing to compare with yet'
exits 2 vksim check tests --for 1s
complains '--for applies to no case'
exits 2 vksim check tests/boot/greets.golden --for 1s
complains '--for is for a program'
exits 2 vksim check tests/boot/greets.golden --golden by-hand
for input in tests/boot/greets.golden captures/boot.vcd; do
    exits 2 vksim check tests/boot/greets.golden --png $input
    complains 'is an input too'
    exits 2 vksim check tests --junit $input
    complains 'is an input too'
done

# An update adds the pictures, and keeps every line that was written by hand.
exits 0 vksim check tests --update --compare timed --expect-text 42
same <(head -n 12 tests/boot/greets.golden) <(head -n 12 by-hand)
for line in 'set compare timed' 'set expect-text 42' '[timeline]'; do
    grep -qxF "$line" tests/boot/greets.golden || fail "the snapshot lacks '$line'"
done
cp tests/boot/greets.golden updated
exits 0 vksim check tests/boot/greets.golden --update
same tests/boot/greets.golden updated
sed -i 's/^until/# A note among the records.\n&/; $a # And one after them.' tests/boot/greets.golden
exits 0 vksim check tests --update
[[ $(grep -c '^# A note among\|^# And one after' tests/boot/greets.golden) == 2 ]] || fail "a comment is lost"

# A waveform of the snapshot's name does not hide the input that the snapshot names.
cp captures/boot.vcd tests/boot/greets.vcd
wave captures/boot.vcd led-and-key 'text HI' 'wait 600ms' keys 'text 43' 'wait 100ms'
sed -i 's/ CLK / P1 /' captures/boot.vcd
exits 1 vksim check tests
prints '1 passed, 1 failed'
exits 2 vksim check tests --update
complains 'would be the golden of both boot/greets.vcd and tests/boot/../../captures/boot.vcd'
mv tests/boot/greets.vcd captures/boot.vcd

exits 0 vksim check tests --update --press S2@0s..1s
prints "'set press S1@0s..1s' is replaced by the command line, and was not kept"
cd ..
mv project moved
exits 0 vksim check moved/tests

# A golden in a folder of its own never passes on the old waveform that it names.
mkdir new
wave new/other.vcd led-and-key 'text 1'
exits 2 vksim check new --golden moved/tests --update
complains 'greets.golden: there is no waveform'

# A link is stored by its own name, and a name that a line cannot hold is not stored.
ln -s new/other.vcd latest.vcd
exits 0 vksim check latest.vcd --golden link.golden --update
grep -qx 'input ./latest.vcd' link.golden || fail "the link is not stored"
cp latest.vcd $'a\tb.vcd'
exits 0 vksim check $'a\tb.vcd' --golden tab.golden --update
! grep -q '^input' tab.golden || fail "a name with a tab is stored"

# The levels frames and edges are stored only in place of another.
exits 0 vksim check new/other.vcd --golden frames.golden --compare frames --update
prints '--compare frames is not stored'
exits 0 vksim check frames.golden
prints '(display)'
exits 0 vksim check moved/tests/boot/greets.golden --compare frames --update
exits 0 vksim check moved/tests/boot/greets.golden
prints '(frames)'

# mistake WORDS LINE...
mistake() {
    printf '%s\n' "${@:2}" >wrong.golden
    exits 2 vksim check wrong.golden
    complains "$1"
}
head=('vksim-snapshot 2' 'input new/other.vcd')
mistake "its last line should be 'end'" "${head[@]}"
mistake 'wrong.golden:3: --expect 1: write it as TEXT@TIME' "${head[@]}" 'expect 1' end
mistake "wrong.golden:3: 'board qyf' should be a setting, as 'set board qyf'" "${head[@]}" 'board qyf' end
mistake 'wrong.golden:3: --for 0s' "${head[@]}" 'set for 0s' end
mistake 'wrong.golden:4: settings must come before' "${head[@]}" '[display]' 'expect 1@1s' end
mistake 'wrong.golden:3: a snapshot has one input' "${head[@]}" 'input b.vcd' end
mistake 'names no input' 'vksim-snapshot 2' end
mistake 'absent.vcd: cannot open' 'vksim-snapshot 2' 'input absent.vcd' end
mistake "must begin with 'vksim-snapshot 2'" 'vksim-snapshot 1' 'input new/other.vcd' end
mistake wrong.golden 'vksim-snapshot 2' 'input wrong.golden' end
printf '%s\n' "${head[@]}" 'set for 1s' end >rules.golden
exits 0 vksim check rules.golden
prints 'only the rules were checked'
prints "'set for 1s' does not apply to this run"

# Programs.
needs vksim-sketch vksim-avr avr-gcc
mkdir -p firmware/{tests,libraries/Pace}
cd firmware
cp -r "$examples/Timer" .
echo '#define PACE 500' >libraries/Pace/Pace.h
sed -i 's/^const unsigned long TICK_MS = 1000/#include <Pace.h>\nconst unsigned long TICK_MS = PACE/' Timer/Timer.ino
avr-gcc -mmcu=atmega168 -Os "$examples/avr/keys.c" -o keys.elf
avr-objcopy -O ihex keys.elf keys.hex

exits 0 vksim sketch Timer libraries --board led-and-key --pins stb=4,clk=6,dio=7 --press S1@1s..1.1s \
    --for 3.2s --call-time 2us --tolerance 20ms --golden tests/timer.golden --update
for line in 'input ../Timer' 'set lib ../libraries' 'set for 3.2s' 'set call-time 2us' 'set tolerance 20ms'; do
    grep -qxF "$line" tests/timer.golden || fail "the snapshot lacks '$line'"
done
printf '%s\n' 'vksim-snapshot 2' 'input ../keys.hex' 'set mcu atmega168' 'set freq 8MHz' \
    'set board led-and-key' 'set pins stb=PB0,clk=PB1,dio=PB2' 'press S3@1s..1.2s' 'expect 0@0.5s' \
    'expect 3@4s' end >tests/keys.golden
exits 0 vksim check tests --json --junit report.xml
json '[.name, .passed, .display.text, (.duration_ns / 1e8 | floor)] | join(" ")' 'keys.golden true 3        41
timer.golden true 04       32'
xml report.xml 'concat(//testcase[1]/@classname, " ", //testcase[1]/@name)' 'tests keys.golden'
exits 2 vksim check tests/keys.golden --for 3s
complains 'an expectation at 4 s comes after the end of --for 3s'
exits 0 vksim timeline keys.elf --board led-and-key --pins stb=PB0,clk=PB1,dio=PB2 --press S5@0.1s.. --for 0.3s --json
json .text $'0       \n5       '

cp Timer/Timer.ino before
exits 2 vksim check tests --junit Timer/Timer.ino
same Timer/Timer.ino before

echo '#define PACE 530' >libraries/Pace/Pace.h
exits 1 vksim check tests --only timer
prints 'picture 3 is 3'
echo '#error no pace' >libraries/Pace/Pace.h
exits 2 vksim check tests --junit report.xml
complains 'no pace'
prints '1 passed, 0 failed, 1 could not run'
xml report.xml 'contains(//error, "#error no pace")' true

#!/usr/bin/env bash
# No command replaces an input, drops stored options, or leaves a stale report or a temporary file.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
needs jq xmllint

mkdir work tmp
export TMPDIR=$PWD/tmp
cp "$examples"/{hello.vcd,hello.script,panel.vcd,panel.board} work
mkdir work/cases
cp work/hello.vcd work/cases/a.vcd
board=(--board led-and-key)
exits 0 vksim check work/cases "${board[@]}" --update
exits 0 vksim check work/panel.vcd --board work/panel.board --golden work/panel.golden --update

state() { find work tmp -printf '%p %y %l\n' -type f -exec cksum {} + | sort; }

# refused WORDS ARGUMENT...: status 2, with every file as it was and no new one.
refused() {
    local before
    before=$(state)
    exits 2 vksim "${@:2}"
    complains "$1"
    [[ $(state) == "$before" ]] || fail "'${*:2}' changed a file: $(diff <(echo "$before") <(state))"
}

# An output that is an input, under any name.
input='is an input too'
ln -s hello.vcd work/soft.vcd
ln work/hello.vcd work/hard.vcd
for name in hello.vcd soft.vcd hard.vcd cases/../hello.vcd; do
    refused "$input" run work/hello.vcd --vcd "work/$name"
done
# shellcheck disable=SC2094 # that is the mistake under test
refused "$input" run - --vcd work/hello.vcd <work/hello.vcd
refused "$input" run work/panel.vcd --board work/panel.board --png work/panel.board
refused "$input" run work/panel.vcd --module work/panel.board --junit work/panel.board
refused "$input" check work/panel.vcd --golden work/panel.golden --png work/panel.board
refused "$input" check work/panel.vcd --golden work/panel.golden --junit work/panel.golden
refused "$input" view work/panel.vcd --board work/panel.board --gif work/panel.board
refused "$input" gen --script work/hello.script -o work/hello.script
refused "$input" gen --board work/panel.board --ram 00 -o work/panel.board
refused "$input" check work/cases --junit work/cases/a.golden
refused "$input" check work/cases --junit work/cases/a.vcd
if command -v vksim-lockstep >/dev/null; then
    refused "$input" lockstep work/hello.vcd --against vk1640 --vcd work/hello.vcd
fi

# Two outputs in one file, also through a link to a file that does not exist yet.
twice='two outputs would go to this file'
ln -s x work/to-x
refused "$twice" run work/hello.vcd --png work/x --junit work/x
refused "$twice" run work/hello.vcd --png work/to-x --vcd work/./x
refused "$twice" run work/hello.vcd --png work/x --golden work/x --update
refused "$twice" check work/cases --update --junit work/cases/a.golden
refused "$twice" demo --for 10ms --gif work/x --png work/x
exits 0 vksim run work/hello.vcd --png /dev/null --vcd /dev/null --junit work/to-x
[[ -L work/to-x && -s work/x ]] || fail "the link was replaced"

# One output that cannot be written stops the others too.
refused 'cannot write in its folder' check work/hello.vcd --golden work/cases/a.golden --update --press S1 --png work/no/x
refused 'needs a board with digits' check work/hello.vcd --board bare --golden work/cases/a.golden --update --expect-text 1
if ((EUID != 0)); then
    chmod a-w work/x
    refused 'Permission denied' run work/hello.vcd --png work/x
fi

# A file that the shell has opened is added to, and not replaced.
echo 'an earlier line' >log
vksim run work/hello.vcd --junit /dev/stdout >>log
[[ $(grep -cE '^an earlier line|<testsuites>|^  RAM ' log) == 3 ]] || fail "the log holds: $(<log)"

# --update keeps a snapshot whose options it cannot carry over.
for damage in 's/^set board/set baord/' 's/^set chip/sett chip/' 's/^set chip.*/set chip tm1683/' \
    '1s/2/99/' '1s/snapshot/snapshto/' 's/^\[frames\]/&\nset strict yes/'; do
    sed "$damage" work/cases/a.golden >work/damaged.golden
    refused 'would lose the stored options' check work/hello.vcd --golden work/damaged.golden --update
    complains work/damaged.golden:
done
refused 'would lose the stored options' demo --for 10ms --golden work/damaged.golden --update
# A damaged recording is what --update replaces. An option that no longer applies is named.
sed 's/^picture/pixture/; s/^set chip.*/&\nset sample-rate 24MHz/' work/cases/a.golden >work/damaged.golden
exits 0 vksim check work/hello.vcd --golden work/damaged.golden --update
prints "'set sample-rate 24MHz' does not apply to this run"
grep -vx 'input ./hello.vcd' work/damaged.golden | cmp - work/cases/a.golden

# Two waveforms with one golden.
gzip -k work/cases/a.vcd
refused 'would be the golden of both a.vcd and a.vcd.gz' check work/cases --update
rm work/cases/a.vcd.gz

# However a run fails, the green report of the run before does not stay.
# replaces_report WORDS ARGUMENT...
replaces_report() {
    exits 0 vksim run work/hello.vcd --junit report
    exits 2 vksim "${@:2}"
    [[ $(xmllint --xpath 'string(//error/@message)' report) == *"$1"* ]] || fail "'${*:2}' left: $(<report)"
}
replaces_report 'no such chip' run work/hello.vcd --chip tm1683 --junit report
replaces_report 'no such chip' run work/hello.vcd --junit=report --chip tm1683
replaces_report 'no option --chp' check work/cases --chp tm1638 --junit report
replaces_report 'no command' chekc work/cases --junit report
replaces_report 'needs --golden' check work/hello.vcd --junit report
replaces_report 'for one waveform' check work/cases --png x.png --junit report
replaces_report 'give --png too' run work/hello.vcd --at 1ms --junit report
replaces_report 'no demo' demo vk9999 --junit report
replaces_report "$input" run work/hello.vcd --vcd work/hello.vcd --junit report
# That report never replaces something else.
refused 'no such chip' run work/hello.vcd --chip tm1683 --junit work/hello.vcd
refused 'no such chip' check work/cases --chip tm1683 --junit work/cases/a.golden

echo '<project/>' >work/pom.xml
refused 'no option --junit' gen --text 1 --junit work/pom.xml

# An idle hour: its size is announced, and a window of it can be written.
{ cat work/hello.vcd && echo '#3600000000000'; } >work/hour.vcd
exits 0 vksim run work/hour.vcd --vcd part.vcd --vcd-window 1800s..1800.01s
[[ ! -s err && $(stat -c %s part.vcd) -lt 10000 ]] || fail "the window is not small and silent"
[[ $(grep '^#' part.vcd | sed -n '1p; $p' | xargs) == '#1800000000000 #1800010000000' ]] || fail "wrong window"
exits 0 vksim info part.vcd --json
json '[.signals[] | select(.name == "GRID1").edges >= 4]' '[true]' # two cycles of 4.6 ms
refused 'before the window' run work/hello.vcd --vcd work/late.vcd --vcd-window 5s..

# stopped SIGNAL CONDITION ARGUMENT...: sends the signal once the condition holds.
stopped() {
    local before status=0
    before=$(state)
    rm -f err
    env --default-signal=INT vksim "${@:3}" >out 2>err &
    local running=$!
    for _ in {1..3000}; do
        ! "$2" "$running" || break
        sleep 0.01
    done
    kill "-$1" "$running"
    wait "$running" || status=$?
    ((status == 128 + $(kill -l "$1"))) || fail "'${*:3}' exits $status on SIG$1"
    [[ $(state) == "$before" ]] || fail "SIG$1 left: $(diff <(echo "$before") <(state))"
}
size_is_announced() { grep -qs 'will be about' err; }
golden_is_being_recorded() { [[ $(readlink "/proc/$1/fd/"*) == *"$TMPDIR"* ]]; }
compiler_is_running() { compgen -G 'tmp/*/sketch.cpp' >/dev/null; }

for signal in INT TERM; do
    stopped $signal size_is_announced run work/hour.vcd --vcd work/big.vcd
    complains --vcd-window
    megabytes=$(sed -E 's/.* about ([0-9]+) MB.*/\1/' err)
    ((megabytes > 200 && megabytes < 1000)) || fail "an idle hour is said to be $megabytes MB"
    stopped $signal golden_is_being_recorded demo --for 100000s --golden work/panel.golden --update
done

needs vksim-sketch c++
cp -r "$examples/Keys" work
mkdir 'work/My Lib'
echo 'int answer();' >'work/My Lib/answer.h'
echo 'int answer() { return 42; }' >'work/My Lib/answer.cpp'
echo '#include <answer.h>' >work/Keys/tab.ino
sketch=(sketch work/Keys 'work/My Lib' "${board[@]}" --pins 'stb=4,clk=6,dio=7' --for 10ms)
refused "$input" "${sketch[@]}" --vcd work/Keys/Keys.ino
refused "$input" "${sketch[@]}" --junit work/Keys/tab.ino
refused "$input" "${sketch[@]}" --png 'work/My Lib/answer.h'
refused "$input" "${sketch[@]}" --gif 'work/My Lib/answer.cpp'
for signal in INT TERM; do
    stopped $signal compiler_is_running "${sketch[@]}" --vcd work/keys.vcd
done

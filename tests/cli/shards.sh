#!/usr/bin/env bash
# One folder of cases over several machines: --shard, --only, --list, and JUnit's classes.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"
needs xmllint

mkdir -p cases/{clock,scale}
wave one.vcd led-and-key 'text 1'
for name in {clock,scale}/case{1..20}; do cp one.vcd "cases/$name.vcd"; done
exits 0 vksim check cases --update

shares() { for shard in 1 2 3 4; do vksim check cases --shard $shard/4 --list | sed "s/^/$shard /"; done; }
shares >before
same <(cut -d ' ' -f 2 before | sort) <(vksim check cases --list | sort)
for shard in 1 2 3 4; do
    count=$(grep -c "^$shard " before)
    ((count >= 4 && count <= 16)) || fail "shard $shard has $count of 40 cases"
    exits 0 vksim check cases --shard $shard/4 --junit $shard.xml
    prints "$count passed, 0 failed, 0 could not run; $count of the 40 cases were chosen"
    xml $shard.xml //testsuite/@tests "$count"
done
[[ $(cat ./?.xml | grep -oP 'classname="\K[^"]+' | sort | uniq -c | xargs) == '20 cases/clock 20 cases/scale' ]] ||
    fail "the classes are not the folders"

# A new case moves no other. A golden that has lost its waveform fails in the shard of that waveform.
cp one.vcd cases/added.vcd
rm cases/clock/case7.vcd
shares >after
same before <(grep -v added after)
exits 2 vksim check cases --shard "$(grep ' clock/case7$' before | cut -c1)/4"
complains 'clock/case7.golden: there is no waveform'

exits 0 vksim check "$PWD/cases/./" --only scale/case2 --junit only.xml
xml only.xml 'concat(//@tests, " ", //@classname, " ", //testcase/@name)' '1 cases/scale scale/case2.vcd'
exits 0 vksim run cases/scale/case2.vcd --junit run.xml
xml run.xml //@classname cases/scale
exits 2 vksim check cases --only case2
complains 'no such case'

# With more machines than cases, some have nothing to do.
mkdir small
cp cases/scale/case1.* small
for shard in 1 2; do vksim check small --shard $shard/2 --junit $shard.xml; done >out
prints '0 passed'
prints '1 passed'
for wrong in 0/4 5/4 2 1/0 a/b 1/1001; do exits 2 vksim check cases --shard $wrong; done
exits 2 vksim check one.vcd --expect-text 1 --shard 1/2
complains 'for a folder'

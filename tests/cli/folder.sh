#!/usr/bin/env bash
# check on a folder of cases, and its JUnit file.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"
needs xmllint

mkdir -p cases/clock/night empty
wave cases/keys.vcd led-and-key 'text 1'
wave cases/clock/night/noon.vcd tm1637-clock 'text 12:00'
wave cases/packed.vcd tm1650 'text 42'
gzip cases/packed.vcd

exits 2 vksim check cases/ --junit report.xml
complains 'cases/keys.golden: there is no such golden'
xml report.xml //testsuite/@errors 3

exits 0 vksim check cases --golden kept/goldens --update
prints '3 written'
[[ -f kept/goldens/clock/night/noon.golden ]] || fail "the goldens do not mirror the cases"
exits 0 vksim check cases --golden kept/goldens --junit report.xml
prints '3 passed, 0 failed, 0 could not run'
xml report.xml 'concat(//@tests, //@failures, //@errors)' 300
xml report.xml '//testcase[1]/@name' clock/night/noon.vcd

wave cases/keys.vcd led-and-key 'text 7'
exits 1 vksim check cases --golden kept/goldens --junit report.xml
prints 'picture 1 differs'
prints '2 passed, 1 failed'
xml report.xml '//testcase[failure]/@name' keys.vcd
xml report.xml 'contains(//failure/@message, "wrongly lit")' true
exits 1 vksim check cases --golden kept/goldens --json
json '[.name, .passed]' '["clock/night/noon.vcd",true]
["keys.vcd",false]
["packed.vcd.gz",true]'

# A case that was not recorded, or cannot be read, is no pass.
rm cases/keys.vcd
: >cases/clock/night/noon.vcd
exits 2 vksim check cases --golden kept/goldens --junit report.xml
complains 'keys.golden: there is no waveform'
xml report.xml 'concat(//@tests, //@failures, //@errors)' 302
exits 2 vksim check empty --junit report.xml
complains 'holds no waveform'
xml report.xml 'concat(//@tests, //@errors)' 11
exits 2 vksim check cases --golden absent
complains absent
exits 2 vksim check cases --png all.png
complains 'for one waveform'

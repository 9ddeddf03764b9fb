#!/usr/bin/env bash
# The README's commands run, its finding is today's, and the manual's links lead somewhere.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"

mkdir tests
cp -r "$root/docs" .
cp -r "$root/tests/goldens" tests

exits 1 vksim run docs/examples/too-fast.vcd --board led-and-key
grep -A4 '^    error:' "$root/README.md" >quoted
while read -r line; do
    prints "$line"
done <quoted

exits 1 vksim run docs/examples/ringing.vcd --board led-and-key
sed -n '/^    error:/,/^$/{/./p}' "$root/docs/causes.md" >quoted
[[ -s quoted ]] || fail "causes.md quotes no report"
while read -r line; do
    prints "$line"
done <quoted

grep -ohE 'tools/vksim [a-z]+ (docs|tests)/[^`]*' "$root/README.md" "$root"/docs/{firmware,inputs}.md |
    grep -v 'too-fast\|BROKEN\|--watch' | tr -d "'" >commands
while read -r _ command arguments; do
    [[ $command != view ]] || arguments+=' --png window.png'
    [[ $arguments != docs/examples/[A-Z]* ]] || { command -v vksim-avr && command -v arduino-builder; } >/dev/null || continue
    # shellcheck disable=SC2086 # the arguments are words
    exits 0 vksim "$command" $arguments
done <commands

for page in "$root/README.md" "$root"/docs/*.md; do
    for link in $(grep -oE '\]\([^)#:]+[)#]' "$page" | tr -d ']()#'); do
        [[ -e $(dirname "$page")/$link ]] || fail "$page links to $link, which is not there"
    done
done

#!/usr/bin/env bash
# chips, boards, explain and help, and the manual's pages that must agree with them.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"

docs=$root/docs
listed() { grep -qF -- "$2" "$docs/$1" || fail "docs/$1 lacks $2"; }

exits 0 vksim chips
grep -qE '^vk1618 +three-wire +4x8 to 7x5 +14 B +5x1' out || fail "VK1618's row is wrong"
grep -qE '^vk1q60 .* assumed' out || fail "VK1Q60 is not marked as assumed"
while read -r clone; do listed chips.md "\`$clone\`"; done < <(sed '1,/^clone /d; s/ .*//' out)
exits 0 vksim chips --markdown
sed -n '/^| chip | bus /,/^$/{/./p}' "$docs/chips.md" | diff - out ||
    fail "put 'vksim chips --markdown' into docs/chips.md"

exits 0 vksim explain --markdown
diff "$docs/rules.md" out || fail "run 'vksim explain --markdown > docs/rules.md'"
exits 0 vksim explain
prints 'write-in-read-mode'
exits 0 vksim explain CLK-WIDTH
prints 'clk-width (error)'
prints 'Fix: '
exits 2 vksim explain clk
complains "'vksim explain' lists them"
while read -r rule; do
    listed rules.md "## $rule"
done < <(grep -oP 'rules\.md#\K[a-z-]+' "$docs/troubleshooting.md")

exits 0 vksim boards
mapfile -t boards < <(sed '/^$/,$d; s/ .*//' out)
((${#boards[@]} >= 16)) || fail "only ${#boards[@]} boards are listed"
for board in "${boards[@]}"; do listed boards.md "\`$board\`"; done
vksim boards qyf >copy.board
wave qyf.vcd qyf 'text 12345678'
exits 0 vksim check qyf.vcd --board copy.board --expect-text 12345678
exits 2 vksim boards qyf2
complains "'vksim boards' lists them"

for command in run decode timeline check info gen chips boards explain; do
    exits 0 vksim $command --help
    prints "usage: vksim $command"
    while read -r option; do listed cli.md "$option"; done < <(grep -oP '^  \K--[a-z-]+' out)
done

# The worked example of a board file.
vksim gen --chip vk1628 --script "$examples/panel.script" -o panel.vcd
exits 0 vksim check "$examples/panel.vcd" --golden panel.vcd --compare edges --chip vk1628
exits 0 vksim run panel.vcd --chip vk1628
[[ $(grep -c GRID out) == 7 ]] || fail "the bare board should have seven rows"
while read -r row; do listed boards.md "$row"; done < <(grep 'GRID[1-5]' out)
exits 0 vksim check panel.vcd --board "$examples/panel.board" --expect-text 24:57 --strict

#!/usr/bin/env bash
# Every chip's golden holds, and each waveform is what its script gives.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"

goldens=$root/tests/goldens
mapfile -t chips < <(vksim chips | sed '/^clone /,$d' | grep -oE '^(vk|tm)[0-9a-z]+')
((${#chips[@]} >= 23)) || fail "only ${#chips[@]} chips are listed"
for chip in "${chips[@]}"; do
    vksim gen --chip "$chip" --script "$goldens/$chip.script" -o "$chip.vcd"
    same <(tail -n +2 "$chip.vcd") <(tail -n +2 "$goldens/$chip.vcd")
done

for level in display frames; do
    exits 0 vksim check "$goldens" --compare $level --tolerance 0 --strict
    prints "${#chips[@]} passed, 0 failed"
done

# An update with nothing changed makes no diff.
cp "$goldens"/*.golden .
exits 0 vksim check . --update
for chip in "${chips[@]}"; do same "$chip.golden" "$goldens/$chip.golden"; done

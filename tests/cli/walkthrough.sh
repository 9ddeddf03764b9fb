#!/usr/bin/env bash
# The commands of docs/goldens.md print what the page shows, and those of the CI recipes run.
# shellcheck source=tests/support/waves.bash
source "$(dirname "$0")/../support/waves.bash"
needs git vksim-avr arduino-builder

export VKSIM=$root GIT_CONFIG_GLOBAL=$scratch/gitconfig
git config --global user.name test
git config --global user.email test@example.com

sed -n '/^...console$/,/^...$/{/^`/!p}' "$root/docs/goldens.md" >page
sed -n 's/^[$>] //p' page >commands
grep -v '^[$>] ' page >quoted
(($(wc -l <quoted) >= 10)) || fail "the page shows too little output"
exits 0 bash -e commands
grep -Fx -f quoted out | diff quoted - || fail "the page shows other output"

# The wrapper would build vksim, so a link to the built program stands in for it.
cd timer
mkdir -p vksim/tools
ln -s "$BUILD_DIR/vksim" vksim/tools/vksim
recipe() { grep -oP 'vksim/tools/vksim check .*' "$1"; }
exits 1 bash -c "$(recipe .github/workflows/display.yml)"
mapfile -t recipes < <(recipe "$root/docs/ci.md")
((${#recipes[@]} == 2)) || fail "ci.md should have two recipes"
for command in "${recipes[@]}"; do
    for shard in 1 2 3 4; do
        CI_NODE_INDEX=$shard CI_NODE_TOTAL=4 bash -c "${command//\$\{\{ matrix.shard \}\}/$shard}" >out || true
        cat display.xml
    done >reports
    [[ $(grep -c '<testsuite ' reports) == 4 && $(grep -c '<failure ' reports) == 1 ]] ||
        fail "one of four shards should fail: $command"
done

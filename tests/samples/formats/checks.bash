# shellcheck shell=bash
# What the tests of the readers share. Source tests/support/cli.bash first.
# shellcheck source=tests/samples/formats/writers.bash
source "${root:?}/tests/samples/formats/writers.bash"
export samples=$root/tests/samples/formats

# The start, end and bytes of each frame in the last output of `decode --json`, on one line.
frames() { awk -F '[:,"]+ *"?' '{ printf "%s%s-%s:%s", (NR > 1 ? " " : ""), $3, $5, $7 }' out; }

# decodes FRAMES ARGUMENT...
decodes() {
    exits 0 vksim decode --json --chip vk1638 "${@:2}"
    [[ $(frames) == "$1" ]] || fail "${*:2} holds '$(frames)', not '$1'"
}

# holds_recording ARGUMENT...: the frames of `recording`, to the nanosecond, and no warning.
holds_recording() {
    decodes '5000-40000:40 45000-148000:c03f06 153000-188000:8f' "$@"
    ! grep -q 'cut short\|time axis' err || fail "$* gets a warning"
}

export chips='vk1638 tm1637 vk1650'

# shows_traffic CHIP ARGUMENT...: a run gives the RAM that `traffic` writes, and no error.
shows_traffic() {
    exits 0 vksim run --json --chip "$@"
    json '[.frame_count, .state.ram[:6], .state.display_on]' '[3,"3f06..",true]'
}

# clock_is_low_for NANOSECONDS: at the shortest, in the last run.
clock_is_low_for() { json .timing.clk_low.min_ns "$1"; }

# low_time CHIP: of the clock in `traffic`, in nanoseconds.
low_time() { if [[ $1 == vk1638 ]]; then echo 2000; else echo 4000; fi; }

# refuses FILE CAUSE [OPTION...]: the message names the file too. CAUSE may begin with ":LINE".
refuses() {
    exits 2 vksim info "$1" "${@:3}"
    complains "$1"
    complains "$2"
}

# poke FILE OFFSET BYTE
poke() { le 1 "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none; }

# shellcheck shell=bash
# cli.bash, and a short way to make waveforms.
# shellcheck source=tests/support/cli.bash
source "$(dirname "${BASH_SOURCE[0]}")/cli.bash"

# wave FILE BOARD STEP...: a script of the steps, played for that board.
wave() {
    local file=$1 board=$2
    shift 2
    printf '%s\n' "$@" | vksim gen --board "$board" --script - -o "$file"
}

# xml FILE XPATH VALUE
xml() {
    local found
    found=$(xmllint --xpath "string($2)" "$1")
    [[ $found == "$3" ]] || fail "$2 is '$found', not '$3'"
}

is_png() { [[ $(head -c 4 "$1" | tail -c 3) == PNG ]] || fail "$1 is no PNG"; }
same() { cmp -s "$1" "$2" || fail "$1 and $2 differ"; }
differ() { ! cmp -s "$1" "$2" || fail "$1 and $2 are the same"; }

# together A.vcd B.vcd: one file with both, whose signals end in 1 and 2. Each has lines of its own.
together() {
    echo "\$timescale 1ns \$end"
    awk '$1 == "$var" { n = FILENAME == ARGV[1] ? 1 : 2; print $1, $2, $3, $4 n, $5 n, $6 }' "$@"
    echo "\$enddefinitions \$end"
    awk '/^#/ { time = substr($0, 2) } /^[01z]/ { print time, $0 (FILENAME == ARGV[1] ? 1 : 2) }' "$@" |
        sort -s -n -k1,1 | awk '{ print "#" $1; print $2 }'
}

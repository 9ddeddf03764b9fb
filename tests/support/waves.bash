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

# code_of SIGNAL FILE: its code in that VCD.
code_of() { awk -v name="$1" '$1 == "$var" && $5 == name { print $4 }' "$2"; }

# These three are filters for a VCD from `vksim gen`.

# An analyser's view: the pins have no names, and are high where released.
unnamed() { sed -E 's/^(.var wire 1 (.)) [A-Z]+ /\1 D\2 /; s/^z/1/'; }

inverted() { sed -E 's/^0/H/; s/^[1z]/0/; s/^H/1/'; }

# ringing NS: after each of its edges, CLK goes back once.
ringing() {
    awk -v width="$1" '
        $1 == "$var" && $5 == "CLK" { clk = $4 }
        /^#/ {
            if (edge) printf "#%d\n%d%s\n#%d\n%s\n", now + width, edge ~ /^0/, clk, now + 2 * width, edge
            edge = ""
            now = substr($0, 2) + 0
        }
        now && /^[01]/ && substr($0, 2) == clk { edge = $0 }
        { print }'
}

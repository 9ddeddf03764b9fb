#!/usr/bin/env bash
# Inputs that once crashed a reader or broke a promise that the fuzzers check.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
# shellcheck source=tests/samples/formats/checks.bash
source "$root/tests/samples/formats/checks.bash"

# A separator in quotes was counted as a cell's end, so the time came from a row since freed.
printf '%s\n' note,a,time_us 0,1,0 ",1,5" "\"$(printf 'a,%.0s' {1..50})\",1" >quoted.csv
refuses quoted.csv ':4: the row ends before column 3'

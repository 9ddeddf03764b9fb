#!/usr/bin/env bash
# Whatever a signal is called, its name stays text in every output.
# shellcheck disable=SC2016 # the dollars must reach vksim
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
# shellcheck source=tests/samples/formats/checks.bash
source "$root/tests/samples/formats/checks.bash"

# Fails on a control character, a change of direction or broken UTF-8.
is_plain() {
    for file; do
        iconv -f UTF-8 -t UTF-8 "$file" >/dev/null || fail "$file is not UTF-8"
        ! grep -qa $'[\x01-\x09\x0b-\x1f\x7f]\\|\xc2\x9b\\|\xe2\x80\xae' "$file" || fail "$file holds a control"
    done
}

long=$(printf 'é%.0s' {1..400})
{
    printf 'time_us,\e]0;title\a\e[2J\xc2\x9b,"""} $end %%n\\",\xff\xe2\x80\xaex%s\n' "$long"
    recording | rows '%d,%d,%d,%d\n' 'us, stb, clk, dio'
} >names.csv

exits 0 vksim info names.csv --json
json '.signals[0].name' '?]0;title??[2J??'
json '.signals[1].name' "\"} \$end %n\\"
json '.signals[2].name' "????x$long"
exits 0 vksim info names.csv
is_plain out err

exits 0 vksim run names.csv --vcd pins.vcd
is_plain out err pins.vcd
holds_recording pins.vcd
exits 0 vksim run names.csv --json --junit report.xml
json .frame_count 3
is_plain out err report.xml
exits 2 vksim run names.csv --pins $'clk=\e[31m'
is_plain out err

cp names.csv $'\e[2J.csv'
exits 0 vksim run $'\e[2J.csv'
is_plain out err

# Advice can be pasted into a shell: the name comes back as it is, and is not run.
name="a';touch>ran;'\$(b)"
{ echo "time_us,D0,D1,$name,D3" && recording | rows '%d,%d,%d,%d,%d\n' 'us, stb, clk, dio, dio'; } >tie.csv
exits 2 vksim run tie.csv
eval "set -- $(sed 's/.*give \(.*\) or --pins.*/\1/' err)"
[[ $2 == "stb=D0,clk=D1,dio=$name" && ! -e ran ]] || fail "the advice is not quoted"
holds_recording tie.csv "$@"

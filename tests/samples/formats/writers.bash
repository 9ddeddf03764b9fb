# shellcheck shell=bash
# Writes one recording in each format that vksim reads, for the tests and as seeds for fuzzing.
# A recording is a table of "SAMPLE STB CLK DIO" at 1 MHz, a row a change; the last row is its end.
# Each writer takes the table on standard input.
export LC_ALL=C

# three_wire FRAME...: the table of frames such as 'c0 3f 06', at 250 kHz.
three_wire() {
    local frame byte bit now=0 dio=1
    echo "0 1 1 1"
    for frame; do
        echo "$((now += 5)) 0 1 $dio"
        for byte in $frame; do
            for bit in {0..7}; do
                dio=$((16#$byte >> bit & 1))
                echo "$((now += 2)) 0 0 $dio"
                echo "$((now += 2)) 0 1 $dio"
            done
            ((now += 2))
        done
        echo "$((now += 1)) 1 1 $dio"
    done
    echo "$((now + 7)) 1 1 $dio"
}

recording() { three_wire 40 'c0 3f 06' 8f; }

# A row a sample instead of a row a change.
every_sample() {
    awk '{ while (NR > 1 && ++at < $1) print at, levels; print; at = $1; levels = $2 " " $3 " " $4 }'
}

# rows FORMAT [EXPRESSIONS]: printf on each row, with us, s (seconds), stb, clk, dio, and the same
# in noisy volts as v(stb).
rows() {
    awk 'function v(level) { return 3.3 * level + (++noise * 7 % 11 - 5) * 0.04 }
         { us = $1; s = $1 / 1e6; stb = $2; clk = $3; dio = $4
           printf "'"$1"'", '"${2:-s, stb, clk, dio}"' }'
}

vcd_header() {
    printf '%s\n' "\$timescale $1 \$end" "\$scope module top \$end" "\$var wire 1 ! STB \$end" \
        "\$var wire 1 % CLK \$end" "\$var wire 1 & DIO \$end" "\$upscope \$end" "\$enddefinitions \$end"
}

as_vcd() { vcd_header 1us && rows '#%d\n%s!\n%s%%\n%s&\n' 'us, stb, clk, dio'; }

as_csv() { echo 'Time [s],STB,CLK,DIO' && rows '%.9f,%d,%d,%d\n'; }

# le SIZE NUMBER...: little-endian.
le() {
    local size=$1 number i byte bytes=
    for number in "${@:2}"; do
        for ((i = 0; i < size; i++)); do
            printf -v byte '\\x%02x' $((number >> 8 * i & 255))
            bytes+=$byte
        done
    done
    printf '%b' "$bytes"
}

# f64 NUMERATOR DENOMINATOR: the double, by long division.
f64() {
    local rest=$1 divisor=$2 exponent=1023 bits=0 i
    ((rest)) || { le 8 0 && return; }
    for (( ; rest < divisor; exponent--)); do ((rest *= 2)); done
    for (( ; rest >= 2 * divisor; exponent++)); do ((divisor *= 2)); done
    for i in {0..52}; do
        bits=$((bits * 2 + rest / divisor)) rest=$((rest % divisor * 2))
    done
    le 8 $(((exponent - 1 << 52) + bits))
}

# edges CHANNEL: the samples at which it changes (it starts high), and then the end.
edges() { awk -v n=$(($1 + 2)) 'NR > 1 && $n != was { print $1 } { was = $n; end = $1 } END { print end }'; }

# as_saleae_binary CHANNEL VERSION
as_saleae_binary() {
    local times time
    mapfile -t times < <(edges "$1")
    printf '<SALEAE>' && le 4 "$2" 0
    if (($2)); then le 8 1 && le 4 1 && f64 1000000 1; else le 4 1; fi
    f64 0 1 && f64 "${times[-1]}" 1000000 && le 8 $((${#times[@]} - 1))
    for time in "${times[@]::${#times[@]}-1}"; do f64 "$time" 1000000; done
}

as_kingst() {
    local table times channel
    table=$(cat)
    printf '<?xml version="1.0"?>\n<settings><smpFrequ>7</smpFrequ><chnShowName0>STB</chnShowName0>'
    printf '<chnShowName1>CLK</chnShowName1><chnShowName2></chnShowName2></settings>\nkvdat\0\0\0'
    le 8 "$(edges 0 <<<"$table" | tail -n 1)" 1000000 0 16
    for channel in 0 1 2; do
        mapfile -t times < <(edges $channel <<<"$table")
        printf '##D\0' && le 1 $channel 1 0 0 && le 8 ${#times[@]} && le 5 "${times[@]}"
    done
}

# The next three fill a new folder with an archive's entries.

# sigrok_entries FOLDER UNITSIZE CHUNK_BYTES: the pins are the first, third and last probes.
# With CHUNK_BYTES of 0 it is version 1, whose data is one entry.
sigrok_entries() {
    local words
    mkdir "$1"
    printf '%d' $(($3 ? 2 : 1)) >"$1/version"
    printf '%s\n' '[global]' 'sigrok version=0.5.2' '' '[device 1]' 'capturefile=logic-1' \
        'total probes=64' 'samplerate=1 MHz' 'probe1=STB' 'probe3=CLK' "probe$((8 * $2))=DIO" \
        "unitsize=$2" >"$1/metadata"
    mapfile -t words < <(every_sample | sed '$d' |
        rows "%d+(%d<<$((8 * $2 - 1)))\\n" 'stb + us % 2 * 2 + 4 * clk, dio')
    le "$2" "${words[@]}" >"$1/logic-1"
    (($3)) || return 0
    split -b "$3" -a 2 --numeric-suffixes=1 "$1/logic-1" "$1/logic-1-"
    rm "$1/logic-1"
    for chunk in "$1"/logic-1-0?; do mv "$chunk" "${chunk%0?}${chunk: -1}"; done
}

# dsview_entries FOLDER VERSION: on channels 0, 1 and 5, in two blocks each.
dsview_entries() {
    local table bytes channel column=1
    table=$(every_sample | sed '$d')
    mkdir "$1"
    printf '%s\n' '[version]' "version = $2" '[header]' 'device mode = 0' 'samplerate = 1 MHz' \
        "total samples = $(wc -l <<<"$table")" 'total blocks = 2' 'probe0 = STB' 'probe1 = CLK' \
        'probe5 = DIO' >"$1/header"
    for channel in 0 1 5; do
        ((column += 1))
        mapfile -t bytes < <(awk -v n=$column '{ byte += $n * 2 ^ ($1 % 8) }
            NR % 8 == 0 { print byte; byte = 0 } END { if (NR % 8) print byte }' <<<"$table")
        mkdir "$1/L-$channel"
        le 1 "${bytes[@]::8}" >"$1/L-$channel/0"
        le 1 "${bytes[@]:8}" >"$1/L-$channel/1"
    done
}

# session_chunk VERSION LEVEL FIRST_SAMPLE END_OF_RUN...
session_chunk() {
    local at=$3 end length runs=()
    for end in "${@:4}"; do
        length=$((end - at - 1)) at=$end
        if ((length < 64)); then runs+=("$length"); else runs+=($((64 | length >> 7)) $((length & 127))); fi
    done
    le 8 "$3" "$at"
    if (($1 == 1)); then le 8 $((at - $3)) 1000000 1; else le 2 "$2"; fi
    le 8 ${#runs[@]} && le 1 "${runs[@]}"
    if (($1 == 1)); then le 8 1 0 0 && le 4 "$2"; fi
}

# session_entries FOLDER VERSION: a Saleae .sal, in two chunks a channel.
session_entries() {
    local table times channel names=(STB CLK DIO) settings=
    table=$(cat)
    mkdir "$1"
    for channel in 0 1 2; do
        settings+="{\"name\": \"${names[channel]}\", \"channel\": {\"type\": \"Digital\", \"deviceChannel\": $channel}},"
        mapfile -t times < <(edges $channel <<<"$table")
        {
            printf '<SALEAE>' && le 4 "$2" 100 && le 1 1 && f64 1000000 1 && le 8 1700000000000 0
            le 2 0 && le 8 2
            session_chunk "$2" 1 0 "${times[@]::3}"
            session_chunk "$2" 0 "${times[2]}" "${times[@]:3}"
        } >"$1/digital-$channel.bin"
    done
    echo "{\"data\": {\"rowsSettings\": [$settings {\"name\": \"I2C\"}]}}" >"$1/meta.json"
}

# pack FOLDER FILE [ZIP OPTION...]
pack() { rm -f "$2" && (cd "$1" && zip -qrDX "${@:3}" "$OLDPWD/$2" .); }

# two_wire ORDER FRAME...: as three_wire, for a bus with an acknowledge clock. STB stays high.
# ORDER is lsb or msb: the bit that goes first.
two_wire() {
    local frame byte bit now=0 dio
    echo "0 1 1 1"
    for frame in "${@:2}"; do
        echo "$((now += 6)) 1 1 0"
        dio=0
        for byte in $frame; do
            for bit in {0..8}; do
                echo "$((now += 4)) 1 0 $dio"
                [[ $1 == lsb ]] || ((bit == 8)) || bit=$((7 - bit))
                dio=$((16#$byte >> bit & 1))
                echo "$((now += 2)) 1 0 $dio"
                echo "$((now += 2)) 1 1 $dio"
            done
        done
        printf '%s\n' "$((now += 4)) 1 0 0" "$((now += 4)) 1 1 0" "$((now += 4)) 1 1 1"
    done
    echo "$((now + 7)) 1 1 1"
}

# traffic CHIP: writes 3f 06 at the start of the RAM of vk1638, tm1637 or vk1650.
traffic() {
    case $1 in
    vk1638) recording ;;
    tm1637) two_wire lsb 40 'c0 3f 06' 8f ;;
    vk1650) two_wire msb '68 3f' '6a 06' '48 01' ;;
    esac
}

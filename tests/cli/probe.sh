#!/usr/bin/env bash
# The probe sketch: each model gives the answers that the sketch says it will give.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
needs vksim-sketch c++

# The questions break these rules on purpose. Any other warning or error is a fault of the sketch,
# such as a timing violation, or a line that is driven against the chip.
broken_on_purpose=address-range,extra-bytes,foreign-frame,missing-stop,read-overrun,reserved-bits
broken_on_purpose+=,uninitialised-ram,unknown-command

# run_probe CHIP OPTION...: leaves the serial output in err, and the pictures in the file snapshot.
# The lines are the slowest that the sketch allows for.
run_probe() {
    rm -f snapshot
    CXXFLAGS=-DCHIP=$1 exits 0 vksim sketch "$examples/Probe" --chip "$1" "${@:2}" --for 330s \
        --rc 50k,10nF --strict --allow $broken_on_purpose --golden snapshot --update
    complains 'That was the last question.'
}

# sight_at SECONDS: the first four digits at that time, in the sketch's notation.
sight_at() {
    awk -v wanted="$1" '
        /^\[frames\]/ { exit }
        /^at / && $2 ~ /[0-9]s$/ && $2 + 0 > wanted { exit }
        /^#  ".*"$/ { text = substr($0, 5) }
        END { gsub(/[.:"]/, "", text); gsub(/ /, "_", text); print substr(text "____", 1, 4) }
    ' snapshot
}

# check_answers QUESTIONS DIFFERENCES [VARIANT]: compares each answer with its prediction.
# The variant must change DIFFERENCES of the answers.
check_answers() {
    local variant=${3:-} answered=0 differences=0 line question by_model by_variant answer
    while IFS= read -r line; do
        answer=${line#*[} answer=${answer%%]*}
        case $line in
        Question*) question=$line by_model='' by_variant='' && continue ;;
        *'<- the model') by_model=$answer && continue ;;
        *"<- --variant $variant") by_variant=$answer && continue ;;
        *'Look at the digits'*) answer=$(sight_at "${line//[^0-9]/}") ;;
        *'Your chip answered'*) ;;
        *) continue ;;
        esac
        [[ $answer == "${by_variant:-$by_model}" ]] ||
            fail "$variant $question [$answer], not [${by_variant:-$by_model}]"
        answered=$((answered + 1))
        [[ $answer == "$by_model" ]] || differences=$((differences + 1))
    done < <(tr -d '\r' <err)
    ((answered == $1)) || fail "$answered questions were answered, not $1"
    ((differences == $2)) || fail "the variant changes $differences answers, not $2"
}

while read -r chip board pins key questions variant differences; do
    options=(--board "$board" --pins "$pins")
    [[ $key == - ]] || options+=(--press "$key")
    echo "$chip"
    run_probe "$chip" "${options[@]}"
    check_answers "$questions" 0
    [[ $variant ]] || continue
    run_probe "$chip" "${options[@]}" --variant "$variant"
    check_answers "$questions" "$differences" "$variant"
done <<'END'
TM1638 led-and-key  stb=4,clk=6,dio=7 S1        11 literal    1
TM1637 tm1637-clock clk=6,dio=7       K1:KS1    13 literal    1
TM1640 jy-lm1640    clk=6,dio=7       -         10 literal    3
TM1650 tm1650       clk=6,dio=7       KS1:GRID1 8  strict-ack 1
TM1628 digits       stb=4,clk=6,dio=7 K1:KS1    11
TM1618 digits       stb=4,clk=6,dio=7 K2:KS1    11
END

# Most TM1637 modules have no keys.
run_probe TM1637 --board tm1637-clock --pins clk=6,dio=7
complains 'No key was seen'
check_answers 12 0

# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # `mutate` has $work and reads $fate
# Sourced by `mutate`: judges a change to rtl/ or models/ by lock step and the models' unit test.

with_opcodes=(vk1650 vk1650-strict_ack)
with_keys=(vk1628 tm1637 vk1638 vk1618 vk1651)
with_commands=(vk1628 tm1637 vk1640 vk1640-literal vk1638 vk1620)

# builds_for FILE LINE: between them, they use all that the file has. Each is a test in CI.
builds_for() {
  case $1 in
  rtl/chips/*) printf '%s\n' "${all[@]}" | grep -E "^$(basename "$1" .v)(-|$)" ;;
  *1650*) echo "${with_opcodes[@]}" ;;
  rtl/vk_bus_three_wire.v | rtl/vk_key_bits.v) echo vk1628 vk1638 vk1618 ;;
  rtl/vk_bus_two_wire.v) echo vk1640 vk1640-literal ;;
  rtl/vk_bus_ack.v) echo tm1637 "${with_opcodes[@]}" ;;
  rtl/vk_frame.v | rtl/vk_flag.v) echo vk1640 vk1640-literal tm1637 vk1650 ;;
  rtl/vk_key_code.v) echo tm1637 vk1651 ;;
  rtl/vk_keyscan.v) echo "${with_keys[@]}" ;;
  rtl/vk_core.v | rtl/vk_decoder.v) echo "${with_commands[@]}" ;;
  rtl/*) echo vk1628 vk1640b vk1650 ;;
  models/part.c) sed -En "$(($2 - 1)),$2s/^ *\{\"([a-z0-9]+)\".*/\1/p" "$1" && echo "${all[@]}" ;;
  *) echo "${with_commands[@]}" "${with_opcodes[@]}" vk1616 vk1640b vk1651 ;;
  esac
}

# A crash or a hang fails a test just as a difference does. The limit is on processor time, or a busy
# machine would seem to catch a change.
passes() {
  (ulimit -c 0 -t $((30 + 15 * $#)) && "$work/build/$1" "${@:2}" && true) &>"$work/log"
}

# judge_model FILE BUILD... and judge_rtl BUILD... print the fate.
judge_model() {
  build bare lockstep-model-test || { echo unbuilt && return; }
  # Lock step would take minutes over every chip to miss a change in the name lookup.
  [[ $1 != models/part.c ]] || passes lockstep-model-test || { echo model-test && return; }
  passes bare "${@:2}" || { echo lock-step && return; }
  passes lockstep-model-test && echo survived || echo model-test
}

judge_rtl() {
  for one; do
    build "bare-$one" || { echo unbuilt && return; }
    passes "bare-$one" "$one" || { echo lock-step && return; }
  done
  echo survived
}

chip_prepare() {
  configure_with_rtl -DCMAKE_BUILD_TYPE=Release
  build bare lockstep-model-test || fail "the build failed: $(tail -n 20 "$work/log")"
  mapfile -t all < <(cd "$work/build/bench/lockstep/generated" && printf '%s\n' {tm,vk}*.cpp | sed 's/\.cpp//')
  [[ $(judge_model none "${all[@]}") == survived ]] || fail "lock step fails with nothing changed"
}

chip_judge() {
  local builds
  mapfile -t builds < <(builds_for "$1" "$2" | tr ' ' '\n')
  if [[ $1 == rtl/* ]]; then
    fate=$(judge_rtl "${builds[@]}")
  else
    fate=$(judge_model "$1" "${builds[@]}")
  fi
}

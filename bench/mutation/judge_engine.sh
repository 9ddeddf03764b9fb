# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # `mutate` has $work and reads $fate
# Sourced by `mutate`: judges a change to sim/engine, or to the timing limits, by the unit suites
# and a few tests of the command line.
#
# In the copy, the engine is a shared library. So a change to a .c file needs one compilation and
# one link, however many tests run. A change to a header needs a new build of all that includes it.

# No optimisation, for a quick build. Undefined behaviour stops the test, as it does in CI.
mutant_flags='-O0 -w -fsanitize=undefined -fsanitize-undefined-trap-on-error -ftrivial-auto-var-init=pattern'
slow_suites=(feed hosts learn wrong_board)
other_tests=(library player cli.{causes,check,goldens,outputs,run})
declare -A milliseconds catches

# tests_for FILE: every quick unit suite, and those slower tests that are about this file.
tests_for() {
  echo "${quick_suites[@]}"
  case $1 in
  */learn/*) echo learn ;;
  */wrong_board.* | */legibility.* | */digit_wiring.*) echo wrong_board learn ;;
  */board/*) echo library wrong_board cli.{run,outputs} ;;
  */causes/*) echo hosts cli.causes ;;
  */core/* | */rules/*) echo feed hosts library ;;
  sim/*) echo "${other_tests[@]}" ;;
  esac
}

# The limit is on processor time, or a busy machine would seem to catch a change. The other limits
# stop a change that fills the memory or the disk, or that waits for ever.
test_passes() (
  ulimit -c 0 -t $((2 + ${milliseconds[$1]:-10000} / 100)) -v 4000000 -f 500000
  export MALLOC_PERTURB_=165 # new memory holds a pattern, as it does under ASan in CI
  case $1 in
  cli.*) BUILD_DIR=$work/build timeout 120 bash "tests/cli/${1#cli.}.sh" ;;
  player) timeout 120 "$work/build/tests/test_player" ;; # each of its tests needs a new process
  # The suite ends when sed stops reading, at the first failure.
  *) CK_FORK=no CK_TAP_LOG_FILE_NAME=- timeout 120 "$work/build/tests/test_$1" | sed '/^not ok/q1' ;;
  esac
) &>"$work/log" </dev/null

# likeliest_first FILE: the quickest tests, and those that have caught most in this file.
likeliest_first() {
  for test in $(tests_for "$1"); do
    [[ ! ${milliseconds[$test]:-} ]] ||
      echo $((100 * ${milliseconds[$test]} / (1 + 8 * ${catches[$1 $test]:-0}))) "$test"
  done | sort -n | cut -d ' ' -f 2
}

target_of() {
  [[ $1 == cli.* ]] && echo vksim || echo "test_$1"
}

# prepare_tests FLAGS: builds and times the tests that the listed changes need.
prepare_tests() {
  local test start
  command -v ninja >/dev/null || fail "it needs ninja"
  sed -i 's/ STATIC / SHARED /' {models,sim/base,sim/engine}/CMakeLists.txt
  sed -i '/VISIBILITY_PRESET/d' CMakeLists.txt
  rm -rf "$work/build"
  configure -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="$1" -DCMAKE_LINK_DEPENDS_NO_SHARED=ON
  mapfile -t quick_suites < <(basename -s .c tests/unit/*.c | grep -Fxv "$(printf '%s\n' "${slow_suites[@]}")")
  milliseconds=()
  for test in $(cut -f 2 "$work/list" | uniq | while read -r file; do tests_for "$file"; done); do
    [[ ! ${milliseconds[$test]:-} ]] || continue
    [[ -e tests/unit/$test.c || -e tests/live/$test.c || -e tests/cli/${test#cli.}.sh ]] || continue
    build "$(target_of "$test")" || fail "the build failed: $(tail -n 20 "$work/log")"
    start=$(date +%s%3N)
    test_passes "$test" || fail "$test fails with nothing changed: $(tail -n 20 "$work/log")"
    milliseconds[$test]=$(($(date +%s%3N) - start))
  done
}

# is_caught_by FILE TEST
is_caught_by() {
  ! test_passes "$2" || return 1
  catches[$1 $2]=$((${catches[$1 $2]:-0} + 1))
  fate=$2
}

# The unchanged files are optimised, since they are built once and run many times.
engine_prepare() {
  prepare_tests -O1
  last_file=
}

# Runs the build's own commands for one .c file and its library, with other flags than ninja's.
rebuild_library_with() {
  if [[ $1 != "$last_file" ]]; then
    local library=vksim_engine commands
    [[ $1 != models/* ]] || library=vksim_models
    build vksim_engine || return # this undoes the last change to the file before
    commands=$(ninja -C "$work/build" -t commands "$library")
    rebuild="$(grep -F -- "-c $PWD/$1" <<<"$commands") $mutant_flags && $(tail -n 1 <<<"$commands")"
    last_file=$1
  fi
  (cd "$work/build" && eval "$rebuild") &>"$work/log"
}

engine_judge() {
  local test
  fate=unbuilt
  rebuild_library_with "$1" || return 0
  for test in $(likeliest_first "$1"); do
    ! is_caught_by "$1" "$test" || return 0
  done
  fate=survived
}

headers_prepare() {
  prepare_tests '-O0 -w'
}

headers_judge() {
  local test
  fate=unbuilt
  for test in $(likeliest_first "$1"); do
    build "$(target_of "$test")" || return 0
    ! is_caught_by "$1" "$test" || return 0
  done
  fate=survived
}

# shellcheck shell=bash
# Sourced by lockstep/coverage and mutation/mutate: copies the project to $work/source and goes there.

work=$(readlink -f "$(mktemp -d)")
trap 'rm -rf "$work"' EXIT
mkdir "$work/source"
cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." || exit 2
for entry in *; do
  [[ $entry == build* ]] || cp -r "$entry" "$work/source"
done
cd "$work/source" || exit 2

# configure OPTION...
configure() {
  local generator=()
  ! command -v ninja >/dev/null || generator=(-G Ninja)
  if ! cmake -S . -B "$work/build" "${generator[@]}" "$@" &>"$work/log"; then
    cat "$work/log" >&2
    exit 2
  fi
}

# configure_with_rtl OPTION...
configure_with_rtl() {
  configure "$@"
  ! grep 'Leaving out.*lockstep' "$work/log" >&2 || exit 2
}

# build TARGET...: the output goes to $work/log.
build() {
  cmake --build "$work/build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --target "$@" &>"$work/log"
}

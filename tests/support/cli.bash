# shellcheck shell=bash
# Sourced by each test in tests/cli, which then runs in an empty folder of its own with the built
# programs on its PATH. BUILD_DIR comes from ctest.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export examples=$root/docs/examples
PATH=${BUILD_DIR:=$root/build}:$PATH
# Builds are cached apart from the user's own, and the user's sketchbook is not seen.
export XDG_CACHE_HOME=$BUILD_DIR/cache ARDUINO_DIRECTORIES_USER=
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    echo "${BASH_SOURCE[-1]}:${BASH_LINENO[-2]}: $*" >&2
    tail -n 40 out err >&2 || true
    exit 1
}

# exits STATUS COMMAND...: leaves the command's output in the files out and err.
exits() {
    local wanted=$1 status=0
    shift
    "$@" >out 2>err || status=$?
    [[ $status == "$wanted" ]] || fail "'$*' exits $status, not $wanted"
}

prints() { grep -qF -- "$1" out || fail "the output lacks '$1'"; }
omits() { ! grep -qF -- "$1" out || fail "the output holds '$1'"; }
complains() { grep -qF -- "$1" err || fail "the error lacks '$1'"; }

# json FILTER VALUE: of the last output.
json() {
    local found
    found=$(jq -rc "$1" out)
    [[ $found == "$2" ]] || fail "$1 is '$found', not '$2'"
}

# Skips the test unless every program is there.
needs() {
    for program; do
        command -v "$program" >/dev/null || { echo "needs $program" && exit 77; }
    done
}

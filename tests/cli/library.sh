#!/usr/bin/env bash
# The library's example, fixed and broken, as C99 and as C++.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
needs cc c++ nm ldd

read -ra sanitizers <<<"${SANITIZERS:-}"
flags=(-pedantic -Wall -Wextra -Werror -I "$BUILD_DIR/include" "$examples"/library/*.c -o example
    -L "$BUILD_DIR" -lvksim "-Wl,-rpath,$BUILD_DIR" "${sanitizers[@]}")

cc -std=c99 "${flags[@]}"
exits 0 ./example
prints '"3       "'
prints 'as short as 0 ns'

c++ -std=c++11 -DBROKEN -x c++ "${flags[@]}"
exits 1 ./example
prints '[early-sample]'
prints 'as short as 1000 ns'

exits 0 ldd "$BUILD_DIR/libvksim.so" "$BUILD_DIR/vksim"
omits SDL
omits simavr
exits 0 nm -D --defined-only "$BUILD_DIR/libvksim.so"
omits ' vk_'

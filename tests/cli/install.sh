#!/usr/bin/env bash
# Installs from the package and from a git URL, removes the source, and uses what is left.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
needs git cmake cpack dpkg-deb dpkg-shlibdeps pkg-config

mkdir source
cp -r "$root"/{CMakeLists.txt,README.md,models,rtl,sim,tools,bench,tests,docs} source
git -C source init -q -b main
git -C source add -A
git -C source -c user.name=test -c user.email=test@example.com commit -qm copy
cp -r "$examples" examples

# FetchContent builds the library and nothing else.
exits 0 cmake -S examples/library -B fetched -DVKSIM_GIT="file://$scratch/source"
exits 0 cmake --build fetched --parallel 2
[[ -z $(find fetched/_deps/vksim-build -type f '(' -name vksim -o -name 'vksim-*' ')') ]] || fail "it built programs"

# Without Verilator, to be quick.
exits 0 cmake -S source -B source/build -DBUILD_TESTING=OFF -DCMAKE_BUILD_TYPE=None -DVERILATOR=OFF
exits 0 cmake --build source/build --parallel 2
exits 0 cmake --install source/build --prefix "$scratch/prefix"
exits 0 cpack --config source/build/CPackConfig.cmake -B package
exits 0 dpkg-deb --field package/vksim_*.deb Depends
prints libcairo2
dpkg-deb --extract package/vksim_*.deb unpacked
rm -rf source fetched/_deps/vksim-src
exits 0 fetched/test_driver

for prefix in "$scratch/prefix" "$scratch/unpacked/usr"; do
    exits 0 "$prefix/bin/vksim" run examples/hello.vcd --board led-and-key --expect-text 'HELLO 42'
    [[ $(cd "$prefix/include" && find . -type f) == ./vksim/vksim.h ]] || fail "other headers are installed"

    rm -rf found
    exits 0 cmake -S examples/library -B found -DCMAKE_PREFIX_PATH="$prefix"
    exits 0 cmake --build found
    exits 0 found/test_driver

    # The manual's recipe for CTest. A snapshot that is added later becomes a test too.
    rm -rf recipe
    mkdir -p recipe/tests/more
    cp "$root"/tests/goldens/vk1638.{vcd,golden} recipe/tests
    {
        printf 'cmake_minimum_required(VERSION 3.21)\nproject(recipe C)\n'
        sed -n '/^...cmake$/,/^...$/{/^`/!p}' "$root/docs/ci.md"
    } >recipe/CMakeLists.txt
    exits 0 cmake -S recipe -B recipe/build -DCMAKE_PREFIX_PATH="$prefix"
    exits 0 ctest --test-dir recipe/build --verbose
    prints '0 tests failed out of 1'
    prints "$prefix/bin/vksim"
    printf '%s\n' 'vksim-snapshot 2' 'input ../vk1638.vcd' 'set board digits' 'set expect-text no' end \
        >'recipe/tests/more/wrong text.golden'
    exits 0 cmake --build recipe/build
    exits 8 ctest --test-dir recipe/build
    prints '1 tests failed out of 2'
    prints 'vksim.more/wrong text (Failed)'

    PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name vksim.pc)")
    export PKG_CONFIG_PATH
    read -ra flags < <(pkg-config --cflags --libs vksim)
    cc examples/library/*.c "${flags[@]}" -o example
    LD_LIBRARY_PATH=$PKG_CONFIG_PATH/.. exits 0 ./example
done

PATH=$prefix/bin:$PATH
if [[ -e $BUILD_DIR/vksim-sketch ]]; then
    exits 0 vksim sketch examples/Keys --board led-and-key --pins stb=4,clk=6,dio=7 --press S2 --expect-text 2
fi

for command in $(vksim --help | awk '/^  [a-z]/ { print $1 }'); do
    zgrep -q "^\.B.* $command" "$prefix"/share/man/man1/vksim.1* || fail "the man page lacks $command"
done

# shellcheck source=/dev/null
source "$prefix/share/bash-completion/completions/vksim"
completes() {
    COMP_WORDS=("${@:2}") COMP_CWORD=$(($# - 2)) COMPREPLY=()
    _vksim
    [[ ${COMPREPLY[*]} == "$1" ]] || fail "'${*:2}' completes to '${COMPREPLY[*]}'"
}
completes 'decode demo' vksim de
completes --expect-text vksim run a.vcd --expect-
completes led-and-key vksim run --board led
completes 'vk1640 vk1640a vk1640b' vksim gen --chip vk1640
completes flicker vksim explain fl

#!/usr/bin/env bash
# Sketches on the real core: their files, their libraries, the cache, and builds that fail.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
needs vksim-avr arduino-builder jq

export XDG_CACHE_HOME="$scratch/my cache"
shows() {
    exits 0 vksim run "${@:2}" --board tm1637-clock --for 30ms --json
    json .display.text "$1"
}
# library FOLDER NUMBER
library() {
    mkdir -p "$1"
    echo 'int number();' >"$1/Number.h"
    printf '#include "Number.h"\nint number() { return %s; }\n' "$2" >"$1/Number.cpp"
}

# Tabs, a source file, a src folder and a library, under an awkward name.
sketch='Büro #1/Büro #1'
mkdir -p "$sketch/src/deep"
cp "$examples/Clock/Tm1637.h" "$sketch"
printf '%s\r\n' '#include <Number.h>' '#include "Tm1637.h"' 'int tens(), hundreds();' 'Tm1637 display(8, 9);' \
    'void setup() { display.show(number() + tens() + hundreds() + thousands()); }' 'void loop() {}' >"$sketch/Büro #1.ino"
echo 'int thousands() { return 1000; }' >"$sketch/More.ino"
echo 'int tens() { return 30; }' >"$sketch/tens.cpp"
echo 'int hundreds() { return 200; }' >"$sketch/src/deep/hundreds.cpp"
exits 2 vksim run "$sketch"
complains 'Büro #1.ino:1:20: fatal error: Number.h: No such file or directory; name the folder of each library with --lib'

# The sketchbook, then the project's own libraries, then --lib: each overrules those before.
library book/libraries/Number 1
echo 'this is no list of properties' >book/libraries/Number/library.properties
export ARDUINO_DIRECTORIES_USER=$scratch/book
shows 1231 "$sketch"
json '.remarks[1]' 'libraries: Number (sketchbook)'
library "$sketch/lib/Own/src" 2
shows 1232 "$sketch"
library 'Say "hi"' 3
find 'Büro #1' | sort >before
shows 1233 'Büro #1' --lib 'Say "hi"'
find 'Büro #1' | sort | diff before - || fail "the build wrote into the sketch's folder"

# A second run builds nothing. An edit is seen, also in a file that gets an older time, also
# after a failed build. So is a new file.
mkdir no-tools
PATH=$BUILD_DIR:$scratch/no-tools exits 0 vksim run "$sketch" --for 30ms
sed -i 's/1000/5000/' "$sketch/More.ino"
shows 5232 "$sketch/More.ino"
library "$sketch/lib/Own/src" 4
touch -d 2020-01-01 "$sketch/lib/Own/src"/*
shows 5234 "$sketch"
cp -p "$sketch/tens.cpp" kept
echo 'int absent(); int tens() { return absent(); }' >"$sketch/tens.cpp"
exits 2 vksim run "$sketch"
touch -d 2020-01-01 kept && cp -p kept "$sketch/tens.cpp"
shows 5234 "$sketch"
sed -i 's/^int/__attribute__((weak)) int/' "$sketch/lib/Own/src/Number.cpp"
shows 5234 "$sketch"
echo 'int number() { return 6; }' >"$sketch/lib/Own/src/Strong.cpp"
shows 5236 "$sketch"
rm "$sketch/lib/Own/src/Strong.cpp"
XDG_CACHE_HOME=/proc/none TMPDIR=$scratch/no-tools shows 5234 "$sketch"
[[ -z $(ls no-tools) ]] || fail "a build with no cache leaves files"

# No output may replace a file of the build.
for file in "$sketch/More.ino" "$sketch/Tm1637.h" "$sketch/lib/Own/src/Number.cpp"; do
    cp "$file" before
    exits 2 vksim run "$sketch" --vcd "$file"
    cmp "$file" before
done

# A build that is stopped leaves the cache usable.
echo 'int thousands() { return 7000; }' >"$sketch/More.ino"
vksim run "$sketch" >out 2>err &
until compgen -G "$XDG_CACHE_HOME/vksim/*/unfinished" >/dev/null || ! kill -0 $!; do sleep 0.01; done
kill $! || true
wait $! || true
shows 7234 "$sketch"

# A download in a folder of another name, beside another sketch. Only its own neighbours count.
mkdir download
cp "$examples/Clock/Tm1637.h" download
library download 8
printf '#include "Number.h"\n#include "Tm1637.h"\nvoid setup() { Tm1637(2, 3).show(number()); }\nvoid loop() {}\n' >download/one.ino
echo 'this is not C' >download/stranger.c
cp "$examples/Keys/Keys.ino" download
shows 0008 download/one.ino
exits 2 vksim run download
complains 'holds 2 sketches, so name one of them: Keys.ino, one.ino'

# A finding names the user's line, through the core and LTO. So does the IDE's own ELF file, nearly.
line=$(grep -n shiftIn download/Keys.ino | cut -d: -f1)
exits 1 vksim run download/Keys.ino --define BROKEN --for 30ms --json
json '[.chip, .findings[0].rule]' '["vk1638","driven-read"]'
prints "shiftIn, called from readKey (Keys.ino:$line), loop (Keys.ino:"
mkdir ide
arduino-builder -hardware /usr/share/arduino/hardware -hardware /usr/share/arduino-builder -tools ide -fqbn arduino:avr:uno \
    -build-path "$scratch/ide" -prefs 'compiler.cpp.extra_flags=-DDECIMAL_DIG=9 -DBROKEN' "$examples/Keys/Keys.ino" >out
exits 1 vksim run ide/Keys.ino.elf --mcu uno --for 30ms
prints 'stb=4,clk=6,dio=7'
prints 'Keys.ino:'

# PlatformIO: the default environment gives the board, the macros and the libraries.
mkdir -p pio/{src,include,.pio/libdeps/big}
cp "$examples/Clock/Tm1637.h" pio/include
library pio/.pio/libdeps/big/Number 9
cat >pio/platformio.ini <<END
; $(printf 'long comment %.0s' {1..30})
[platformio]
default_envs = big
[common]
flags = -D BASE=40 $(printf -- '-Wall %.0s' {1..50}) '-DNAME="a b"'
[env]
framework = arduino
[env:small]
board = uno
[env:big]
board = megaatmega2560
build_flags =
    \${common.flags} ; a comment
END
printf '%s\n' '#include <Number.h>' '#include <Tm1637.h>' 'void loop() {}' \
    'void setup() { Tm1637(40, 41).show(sizeof NAME * 100 + BASE + number()); }' >pio/src/main.cpp
shows 0449 pio
json '.remarks[0]' 'built for a Mega at 16 MHz, with the Arduino AVR core'
sed -i 's/megaatmega2560/teensy41/' pio/platformio.ini
exits 2 vksim run pio
complains "pio/platformio.ini: its board 'teensy41' is not offered"
echo nonsense >>pio/platformio.ini
exits 2 vksim run pio
complains 'pio/platformio.ini:14:'
truncate -s 2M pio/platformio.ini
exits 2 vksim run pio
complains 'is larger than 1 MiB'

# fails FIRST-LINE ERROR ADVICE
fails() {
    printf '%s\nvoid loop() {}\n' "$1" >bad.ino
    exits 2 vksim run bad.ino
    complains "$2"
    complains "$3"
    (($(wc -l <err) <= 3)) || fail "it shows more than the first error"
}
fails 'void setup() { one(); two(); }' "bad.ino:1:20: error: 'one' was not declared" 'fix that line'
fails 'void setup() { pinMode(D5, OUTPUT); }' "'D5' was not declared" '--mcu esp8266'
fails 'void setup() { analogRead(A9); }' "'A9' was not declared" '--mcu mega'
fails '#include <WiFi.h>' 'WiFi.h' "out of vksim's scope"
fails '' "undefined reference to \`setup'" 'needs both setup() and loop()'
fails 'volatile char big[3000]; void setup() { big[0] = 1; }' 'its variables do not fit in the RAM' 'a larger board'
exits 2 vksim run bad.ino --mcu pico
complains 'a sketch can be built for uno, nano, mega, leonardo'

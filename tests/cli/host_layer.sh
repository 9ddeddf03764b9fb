#!/usr/bin/env bash
# The host layer agrees with the real core where it stands in for an Uno, and has the ESP boards.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
needs vksim-avr vksim-sketch arduino-builder c++ jq

# 900 kHz is rounded down to 16 MHz / 32.
for command in run sketch; do
    vksim $command "$root/tests/firmware/LikeAnUno.ino" --chip vk1638 --pins stb=SS,clk=SCK,dio=MOSI --for 50ms \
        --vcd spi.vcd --json >out 2>err || true
    [[ $(tr -d '\r' <err | paste -sd '|') == '7[   ?]x|8|3|0.3|  -3|0|1|0' ]] || fail "$command prints something else"
    json .timing.clk_period.min_ns 2000
    vksim decode spi.vcd --chip vk1638 --json >out 2>err || true
    json .write $'40\nff'
done

# micros() wraps after 4294.967 s.
mkdir 'Say "hi"'
echo 'inline unsigned long since(uint32_t then) { return micros() - then; }' >'Say "hi"/Say "hi".h'
cp 'Say "hi"/Say "hi".h' 'Say "hi"/Since.h'
cat >wrap.ino <<'END'
#include <Since.h>
void setup() {
    printf("micros() - 9000: %d ", long(micros() - 9000) < 0);
    delay(4294000);
    unsigned long wide = micros();
    uint32_t narrow = micros();
    delay(2000);
    unsigned long now = micros();
    printf("%lu %lu %lu\n", (micros() - wide) / 1000, since(narrow) / 1000, (now - wide) / 1000);
    exit(0);
}
void loop() {}
END
exits 2 vksim sketch wrap.ino 'Say "hi"' --board tm1637-clock --pins clk=2,dio=3 --for 4300s
complains 'micros() - 9000: 1 2000 2000 2000'

# On a fast board an empty loop takes time, and Wire may move, with the clock on it.
cat >esp.ino <<'END'
#include <Wire.h>
#if !defined(ESP32) || !defined(ARDUINO_ARCH_ESP32) || defined(__AVR__)
#error the macros are wrong
#endif
static_assert(microsecondsToClockCycles(2) == 480 && clockCyclesToMicroseconds(480) == 2, "240 MHz");
void IRAM_ATTR setup() {
    unsigned long start = micros();
    for (volatile int i = 0; i < 100000; i++) {}
    Serial.printf("%d %.1f ", micros() - start > 1000, max(1, 2.5));
    pinMode(4, INPUT_PULLDOWN);
    Wire.begin(25, 26);
    Wire.beginTransmission(0x68);
    Serial.printf("%d %d", digitalRead(4), Wire.endTransmission());
}
void loop() {}
END
exits 2 vksim run esp.ino --mcu esp32 --attach ds3231 --board tm1637-clock --pins clk=GPIO18,dio=19 --for 20ms
complains '1 2.5 0 0'
complains 'a pin call is assumed to take 50 ns'

# fails FIRST-LINE ADVICE COMMAND...
fails() {
    printf '%s\nvoid setup() {}\nvoid loop() {}\n' "$1" >bad.ino
    exits 2 vksim "$3" bad.ino "${@:4}"
    complains 'bad.ino:1:'
    complains "$2"
    ! grep -q 'folder of each library' err || fail "the advice does not fit"
}
fails '#include <ESP8266WiFi.h>' "WiFi and Bluetooth are out of vksim's scope" run --mcu esp8266
fails '#include <esp_timer.h>' 'does not offer this header' run --mcu esp32
fails '#include <SoftwareSerial.h>' "'vksim run' builds with the real AVR core" sketch
fails 'int a = interrupts();' 'in a macro used at bad.ino:1:9' run
fails '#error wrong board' 'the source refuses this build' sketch
exits 2 vksim sketch bad.ino --mcu mega
complains 'the host layer stands in for uno, esp32 and esp8266'

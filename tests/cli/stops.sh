#!/usr/bin/env bash
# A program that stops is told from one that only waits, and the account says where and on what.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
needs vksim-avr vksim-sketch arduino-builder c++ jq

sketch=$root/tests/firmware/Stops.ino
run() { exits 0 vksim "$command" "$sketch" --lib "$examples/Clock" --board tm1637-clock --pins clk=8,dio=9 --json --serial "$@"; }

# stops LETTER SEVERITY MARK WORDS [OPTION...]: MARK is the comment on the line where it stops. An empty
# loop has none, since the compiler may give it the line before.
stops() {
    run "$1" "${@:5}"
    json '[.findings[] | .rule, .severity]' "[\"firmware-stopped\",\"$2\"]"
    prints "setup (Stops.ino:${3:+$(grep -n "// $3\$" "$sketch" | cut -d: -f1))}"
    prints "$4"
}
goes_on() {
    run "${@:2}"
    json '[.display.text, .findings]' "[\"$1\",[]]"
}

for command in run sketch; do
    stops f warning flag 'the program hangs from' --for 0.3s
    stops h note '' 'the program halted at' --for 0.3s
    stops e note exit 'with status 3' --for 0.3s
    stops p note pin '--drive 5=0@1s..1.2s' --for 1.2s
    stops s note serial "--serial 'TEXT" --for 1.2s
    stops i note interrupt '--drive 3=0@1s..1.2s' --for 1.2s
    goes_on 0002 i --drive 3=0@0.1s.. --for 0.2s
    goes_on 0003 w --drive 3=0@0.1s.. --for 0.2s
    stops l note long 'has waited since' --for 1.5s
    goes_on 0002 c --drive 3=0@0.1s.. --for 0.2s
    goes_on 0001 d --for 1.2s
done

command=run
stops f warning flag "it waits for 'never' to change" --for 0.3s
stops m warning masked "it waits for 'ticked' to change" --for 0.3s
stops k warning clock "it waits for 'millis()' to change" --for 0.3s
stops r note reset 'because the watchdog reset it' --for 0.3s
stops a note array '--drive 3=0' --for 1.2s
run b --for 0.3s
json '[.display.text, (.findings[].message | contains("times"))]' '["0002",false]'
run v --for 20ms
prints 'because interrupt 9 has no handler'
stops z note sleep 'has slept since' --for 0.3s
goes_on 0002 z --drive 2=0@0.1s.. --for 0.2s
goes_on 0002 p --drive 5=0@0.1s.. --for 0.2s
goes_on 0002 t --for 2.05s
goes_on 0002 - --for 1.2s
exits 1 vksim run "$sketch" --lib "$examples/Clock" --serial f --for 0.3s --strict

# The compiler merges this loop with the core's delay.
cat >trap.ino <<'END'
#include "Tm1637.h"
void setup() {
    Tm1637(8, 9).show(1);
    while (1)
        delay(10);
}
void loop() {}
END
exits 0 vksim run trap.ino --lib "$examples/Clock" --board tm1637-clock --pins clk=8,dio=9 --for 1.2s
prints 'the program has waited since'

# A VK1650 acknowledges every byte, also the last of a read from another device.
cat >shared.ino <<'END'
#include <Wire.h>
void setup() {
    Wire.begin();
    Wire.beginTransmission(0x24);
    Wire.write(0);
    Wire.endTransmission();
}
void loop() {
    Wire.requestFrom(0x68, 7);
}
END
for command in run sketch; do
    exits 1 vksim "$command" shared.ino --board tm1650 --attach ds3231 --for 20ms --strict
    prints "the display's ACK covered the program's NACK"
done
exits 2 vksim run shared.ino --board tm1637-clock --pins clk=8,dio=9 --attach ds3231 --for 20ms
complains 'try --board tm1650 --pins clk=A5,dio=A4'

# A wait of a second on a clock's square wave is no stop.
cat >ticks.ino <<'END'
#include "Tm1637.h"
#include <Wire.h>
void setup() {
    Wire.begin();
    Wire.beginTransmission(0x68);
    Wire.write(0x0E);
    Wire.write(0);
    Wire.endTransmission();
}
void loop() {
    Tm1637(8, 9).show(1);
    while (digitalRead(2) == LOW) {
    }
    while (digitalRead(2) == HIGH) {
    }
}
END
ticks=(ticks.ino --lib "$examples/Clock" --board tm1637-clock --pins "clk=8,dio=9" --for 1.4s --json)
exits 0 vksim run "${ticks[@]}" --attach ds3231:sqw=2
json .findings '[]'
exits 0 vksim run "${ticks[@]}" --attach ds3231 --attach dht11:pin=6
prints 'add sqw=2 to its --attach'
prints 'the program never called the dht11'

# With no frame at all, the error gives the same account.
exits 2 vksim run "$examples/Clock" --for 0.3s
complains 'the I2C address 0x68 got no answer, in endTransmission, called from setup (Clock.ino:'
complains 'the program halted at'
complains '--attach ds3231'
printf 'void setup() {\n    delay(5000);\n}\nvoid loop() {}\n' >late.ino
exits 2 vksim view late.ino
complains 'in delay, called from setup (late.ino:2); if it waits for time to pass, run longer with --for'

# A program that goes on without its parts passes, and says what it missed.
exits 0 vksim run "$root/tests/firmware/World.ino" --lib "$examples/Clock" --define INTERRUPT_PIN=2 --define KNOB=A0 \
    --drive 2=0@50ms..60ms --drive 2=0@70ms.. --serial '1\n' --for 1.2s --json
json '[.findings[] | .rule, .severity]' '["missing-part","note"]'
prints 'the I2C address 0x68 got no answer, and a start pulse on pin 5'
prints '--attach dht22:pin=5'

#!/usr/bin/env bash
# The AVR's clock, sleep modes, interrupts and pins, against the ATmega datasheets.
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
needs vksim-avr avr-gcc jq

build() { avr-gcc -mmcu=atmega328p -Os -o a.elf "$root/tests/firmware/sheets.c" "$@"; }
run() { exits 0 vksim decode a.elf --chip vk1638 --pins stb=PB0,clk=PB1,dio=PB2 --json "$@" && jq -s . out >all && mv all out; }
results() { json '[.[].write[2:]] | join(" ")' "$1"; }
lengths='[.[] | .end_ns - .start_ns]'

# A frame lasts four times as long at a quarter of the clock.
build -DDIVIDER=clock_div_4
run
results '00 00 02'
json "$lengths | [.[1] / .[0], .[2] / .[0]] | map(round)" '[1,4]'
complains 'sets its clock to 4 MHz'
# A new part divides 8 MHz by 8.
build -DDIVIDER=clock_div_1
run --freq 1MHz
results '00 03 00'
json "$lengths | .[0] / .[2] | round" 8
printf '#include <avr/io.h>\nFUSES = {.low = 0x62, .high = 0xD9, .extended = 0xFF};' >fuses.c
build -DDIVIDER=clock_div_1 fuses.c
run --freq 8MHz
results '00 03 00'

# Timer0 ends an idle sleep after 16.4 ms. In power-down it stands still, until the watchdog's 128 ms.
build -DMODE=SLEEP_MODE_IDLE
run
results '00 01 00 00'
json '.[1].start_ns / 1e6 | floor' 16
build -DMODE=SLEEP_MODE_PWR_DOWN
run
results '00 00 00 00'
json '[.[1, 3].start_ns / 1e6 | floor]' '[128,256]'

# Entry takes 4 cycles, the vector's jmp 3, and reti 4.
build -DENTRY
run
results '01 00 0b'

# A low level interrupts again and again.
build -DLOW_LEVEL
run --drive 3=0@1ms..
results c8
json '.[0].start_ns > 1000000' true

# An interrupt pin follows a timer that toggles it.
build -DTOGGLE
run
results 14

# A result comes at the end of its conversion. Of 5 V, 1.25 V is 0x40 and 1.1 V is 0x38.
build -DANALOG
run --drive A0=1.25V
results '00 40 40 ff ff 38'

# Both edges of the pin in the mask count, and none of its neighbour's.
build -DCHANGES
run --drive PD5=0@1ms..2ms --drive PD5=0@3ms.. --drive PD6=0@4ms..5ms
results 03
avr-gcc -mmcu=atmega2560 -Os -o a.elf "$root/tests/firmware/sheets.c" -DCHANGES
exits 0 vksim decode a.elf --chip vk1638 --pins stb=53,clk=52,dio=51 --drive A13=0@1ms..2ms --json
json .write c002

# An open input is high. One that is only ever raised rests low. A voltage counts from half the supply.
build
run --drive A1=0 --drive A2=1@1s.. --drive A3=2.4V --drive A4=2.6V
results 31

for part in atmega8a atmega32a atmega168a; do
    avr-gcc -mmcu=$part -Os -o a.elf "$root/tests/firmware/sheets.c"
    exits 0 vksim avr a.elf --chip vk1638 --pins stb=PB0,clk=PB1,dio=PB2
    prints "$part runs as its twin ${part%a};"
    [[ ! -s err ]] || fail "libsimavr prints something"
done

# Each call takes 202 bytes, and the variables leave room for two.
cat >deep.c <<'END'
volatile char table[1500];
__attribute__((noinline)) char dive(char depth) {
    volatile char bytes[200];
    bytes[0] = table[0];
    return depth ? dive(depth - 1) + bytes[0] : 0;
}
int main(void) { return dive(DEPTH); }
END
for depth in 1 3; do
    avr-gcc -mmcu=atmega328p -Os -gdwarf-2 -DDEPTH=$depth -o a.elf deep.c
    exits 2 vksim run a.elf
    [[ $(grep -c "the stack grew into the program's variables, in dive (deep.c:5)" err) == $((depth / 3)) ]] ||
        fail "the stack is misjudged at depth $depth"
done

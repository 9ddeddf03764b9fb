#!/usr/bin/env bash
# shellcheck source=tests/support/cli.bash
source "$(dirname "$0")/../support/cli.bash"
needs vksim-avr avr-gcc jq

build() { avr-gcc -mmcu=atmega328p -Os -DF_CPU=16000000UL -o a.elf "$@"; }
board=(--board led-and-key --pins 'stb=PB0,clk=PB1,dio=PB2')
firmware=$root/tests/firmware

# The example, fixed: a key goes through the scan, the bus and the program to the digits.
build "$examples/avr/keys.c"
exits 0 vksim avr a.elf "${board[@]}" --press S7@30ms..80ms --for 100ms --json --vcd a.vcd \
    --golden a.golden --update
json '[.display.text, .findings]' '["7       ",[]]'
exits 0 vksim check a.vcd --golden a.golden
avr-objcopy -O ihex a.elf a.hex
exits 0 vksim avr a.hex --board led-and-key --pins stb=8,clk=D9,dio=10 --for 100ms --golden a.golden
exits 1 vksim avr a.hex "${board[@]}" --press S2 --for 100ms --golden a.golden
exits 0 vksim avr a.hex "${board[@]}" --for 100ms --gif a.gif --size 300x200
[[ -s a.gif ]] || fail "there is no animation"

# Broken: cbi and sbi take two cycles each. Stabs, DWARF and bare symbols each tell where.
line=$(grep -n 'PORTB |= CLK' "$examples/avr/keys.c" | cut -d: -f1)
for debug in -gstabs -gdwarf-2 '-gdwarf-2 -flto' -g0; do
    # shellcheck disable=SC2086 # the flags are words
    build -DBROKEN $debug "$examples/avr/keys.c"
    exits 1 vksim avr a.elf "${board[@]}" --for 1ms --json
    json '.findings[] | [.rule, .worst_ns]' '["clk-width",125]'
    [[ $debug == -g0 ]] || prints "pulse (keys.c:$line), called from send (keys.c:"
done
json '.findings[0].origin' 'pulse, called from send, show, main'
exits 0 vksim avr a.elf "${board[@]}" --for 5ms --freq 4MHz

# Hardware I2C, on its own pins. KS2 on GRID3 has the code 0x44 + 8 + 2.
for way in -DPOLLING -DINTERRUPTS; do
    build "$way" "$firmware/twi.c"
    exits 0 vksim avr a.elf --board tm1650 --press KS2:GRID3 --json
    json '[.state.ram, .state.display_on, [.findings[].rule], .timing.clk_period.min_ns]' \
        '["4e000000",true,["firmware-stopped"],10000]'
    json '.duration_ns < 200000000' true
done
exits 0 vksim avr a.elf --board tm1650 --press KS2:GRID3 --rc 4.7k,1nF --json
json '[.state.ram, [.findings[].rule], .timing.clk_period.min_ns > 10000]' '["4e000000",["firmware-stopped"],true]'
avr-gcc -mmcu=atmega2560 -Os -DF_CPU=16000000UL -o a.elf "$firmware/twi.c"
exits 0 vksim avr a.elf --board tm1650 --pins clk=PD0,dio=PD1 --press KS1:GRID1 --json
json .state.ram 44000000

# Hardware SPI, with MOSI through a resistor, at a sixteenth of the clock and at a quarter.
spi=(--board led-and-key --pins 'stb=PB2,clk=SCK,dio=MOSI+MISO' --press S6 --json)
build -DRATE=1 "$firmware/spi.c"
exits 0 vksim avr a.elf "${spi[@]}"
json '[.state.ram[:16], [.findings[].rule], .timing.clk_low.min_ns]' '["0000100000000000",["firmware-stopped"],500]'
build -DRATE=0 "$firmware/spi.c"
exits 1 vksim avr a.elf "${spi[@]}"
json '[.findings[].rule] | contains(["clk-rate", "early-sample"])' true

# Open drain. With 10 k and 10 nF a line takes 120 us to rise.
tm1637=(--board tm1637-clock --pins 'clk=PB0,dio=PB1' --expect-text 1234)
build -DPAUSE=50 "$firmware/open_drain.c"
exits 0 vksim avr a.elf "${tm1637[@]}"
exits 1 vksim avr a.elf "${tm1637[@]}" --rc 10k,10nF
prints '[slow-edge]'
exits 0 vksim avr a.elf
prints 'pins found by a trial run: clk=PB0,dio=PB1'
prints 'chip chosen from the traffic: tm1637'
build -DPAUSE=130 "$firmware/open_drain.c"
exits 0 vksim avr a.elf "${tm1637[@]}" --rc 10k,10nF

for way in -DLOOPING -DASLEEP -DSENDING; do
    build "$way" "$firmware/watchdog.c" -o watchdog.elf
    exits 0 vksim avr watchdog.elf --board led-and-key --pins stb=PB2,clk=SCK,dio=MOSI --json
    json '[.frame_count, .state.brightness, (.duration_ns / 1e7 | floor)]' '[1,3,2]'
done

# A low on INT0 must not set libsimavr polling it, which is slow and would hide the halt.
printf '#include <avr/interrupt.h>\nint main(void) { sei(); DDRD = PORTD = 4; PORTD = 0; }' |
    build -x c - -o low.elf
exits 2 vksim avr low.elf "${board[@]}"
complains 'no frame reached the chip in 20 ms'

refuses() {
    local cause=$1
    shift
    exits 2 vksim avr "$@"
    complains "$cause"
}
refuses 'the pins that changed are PB0 (' a.elf --board tm1637-clock --pins clk=PC0,dio=PC1
refuses "there is no pin 'PA0'" a.elf --board tm1637-clock --pins clk=PA0,dio=PB1
refuses 'needs stb= too' a.elf --board led-and-key --pins clk=PB0,dio=PB1
refuses 'are the same pin' a.elf --board tm1637-clock --pins clk=8,dio=PB0
refuses "has no 'z80'" a.elf "${board[@]}" --mcu z80
refuses 'comes after the end' a.elf "${board[@]}" --for 1ms --at 2ms --png a.png
refuses 'without --view' a.elf "${board[@]}" --view --at 2ms --png a.png
refuses 'absent.elf: No such file' absent.elf "${board[@]}"
refuses 'another processor' "$BUILD_DIR/vksim" "${board[@]}"
refuses 'neither an ELF nor' "$firmware/twi.c" "${board[@]}"
head -c 200 a.elf >cut.elf
refuses 'cut.elf: is cut short' cut.elf "${board[@]}"
sed '3s/^:10/:0F/' a.hex >bad.hex
refuses 'bad.hex: line 3' bad.hex "${board[@]}"
head -n 5 a.hex >cut.hex
refuses 'no end record' cut.hex "${board[@]}"
echo 'int main(void) { ((void (*)(void))0x3000)(); }' | build -x c -
refuses 'crashed' a.elf "${board[@]}"

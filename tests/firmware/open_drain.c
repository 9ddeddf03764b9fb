/* Shows "1234" on a TM1637 by direction alone, with PAUSE us between moves. It switches the
 * display on only if the line was high when idle, and low in every ACK. */
#include <avr/io.h>
#include <util/delay.h>

enum { CLK = 1 << PB0, DIO = 1 << PB1 };

static void set(uint8_t line, uint8_t high) {
    DDRB = high ? DDRB & ~line : DDRB | line;
    _delay_us(PAUSE);
}

static uint8_t frame(const char *bytes) {
    uint8_t answered = PINB & DIO;
    set(DIO, 0);
    for (; *bytes; bytes++) {
        for (uint8_t bit = 0; bit < 9; bit++) {
            set(CLK, 0);
            set(DIO, bit == 8 || *bytes >> bit & 1);
            set(CLK, 1);
        }
        answered &= ~PINB;
    }
    set(CLK, 0);
    set(DIO, 0);
    set(CLK, 1);
    set(DIO, 1);
    return answered;
}

int main(void) {
    if (frame("\x40") && frame("\xC0\x06\x5B\x4F\x66"))
        frame("\x8F");
}

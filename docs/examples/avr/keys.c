/* Shows the number of the last key pressed on an LED&KEY board, on PB0 to PB2.
 * With -DBROKEN, a clock pulse is only two instructions long. */
#define F_CPU 16000000UL

#include <avr/io.h>
#include <util/delay.h>

enum { STB = 1 << PB0, CLK = 1 << PB1, DIO = 1 << PB2 };

static uint8_t pulse(void) {
    PORTB &= ~CLK;
#ifndef BROKEN
    _delay_us(0.5);
#endif
    PORTB |= CLK;
    _delay_us(1);
    return PINB & DIO;
}

static void send(uint8_t byte) {
    for (uint8_t bit = 0; bit < 8; bit++, byte >>= 1) {
        PORTB = byte & 1 ? PORTB | DIO : PORTB & ~DIO;
        pulse();
    }
}

static void begin(uint8_t command) {
    PORTB &= ~STB;
    send(command);
}

static void end(void) {
    PORTB |= STB;
    _delay_us(1);
}

static void show(uint8_t number) {
    static const uint8_t glyphs[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F};
    begin(0x40);
    end();
    begin(0xC0);
    for (uint8_t address = 0; address < 16; address++)
        send(address ? 0 : glyphs[number]);
    end();
}

static uint8_t read_key(void) {
    uint8_t key = 0;
    begin(0x42);
    DDRB &= ~DIO;
    /* S1 to S4 are bit 0 of the four bytes, and S5 to S8 are bit 4. */
    for (uint8_t bit = 0; bit < 32; bit++) {
        if (pulse() && bit % 4 == 0)
            key = 1 + bit / 8 + bit % 8;
    }
    end();
    DDRB |= DIO;
    return key;
}

int main(void) {
    PORTB = STB | CLK;
    DDRB = STB | CLK | DIO;
    show(0);
    begin(0x8F);
    end();
    for (;;) {
        uint8_t key = read_key();
        if (key)
            show(key);
        _delay_ms(20);
    }
}

/* With -DBROKEN there are no delays. That works with an Uno's slow pin calls, but not fast ones. */
#include "driver.h"

static void settle(void) {
#ifndef BROKEN
    delay_us(1);
#endif
}

static void put(pin which, bool high) {
    pin_write(which, high);
    settle();
}

static void send(unsigned byte) {
    for (unsigned bit = 0; bit < 8; bit++) {
        pin_write(PIN_CLK, false);
        put(PIN_DIO, byte >> bit & 1);
        put(PIN_CLK, true);
    }
}

static void command(unsigned byte) {
    put(PIN_STB, false);
    send(byte);
    put(PIN_STB, true);
}

static void write_ram(unsigned first_byte) {
    command(0x40);
    put(PIN_STB, false);
    send(0xC0);
    for (unsigned address = 0; address < 16; address++)
        send(address ? 0 : first_byte);
    put(PIN_STB, true);
}

void panel_begin(void) {
    put(PIN_STB, true);
    put(PIN_CLK, true);
    write_ram(0);
    command(0x8F);
}

void panel_show(unsigned digit) {
    static const unsigned char glyphs[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F};
    write_ram(glyphs[digit]);
}

unsigned panel_key(void) {
    unsigned key = 0;
    put(PIN_STB, false);
    send(0x42);
    pin_input(PIN_DIO);
    /* S1 to S4 are bit 0 of the four bytes, and S5 to S8 are bit 4. */
    for (unsigned bit = 0; bit < 32; bit++) {
        put(PIN_CLK, false);
        if (pin_read(PIN_DIO) && bit % 4 == 0)
            key = 1 + bit / 8 + bit % 8;
        put(PIN_CLK, true);
    }
    put(PIN_STB, true);
    return key;
}

/* Copies a VK1638's four key bytes to its first four digits, over the hardware SPI in mode 3. */
#include <avr/io.h>
#include <util/delay.h>

static uint8_t transfer(uint8_t byte) {
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
    return SPDR;
}

static void begin(uint8_t command) {
    _delay_us(1);
    PORTB |= _BV(PB2);
    _delay_us(1);
    PINB |= _BV(PB2); /* toggles it */
    transfer(command);
}

int main(void) {
    uint8_t keys[4];
    SPCR = _BV(SPE) | _BV(MSTR) | _BV(DORD) | _BV(CPOL) | _BV(CPHA) | RATE;
    PORTB = _BV(PB2);
    DDRB = _BV(PB2) | _BV(PB3) | _BV(PB5);
    _delay_ms(20);
    begin(0x42);
    _delay_us(1);
    for (uint8_t i = 0; i < 4; i++)
        keys[i] = transfer(0xFF);
    begin(0x40);
    begin(0xC0);
    for (uint8_t address = 0; address < 16; address++)
        transfer(address % 2 || address > 7 ? 0 : keys[address / 2]);
    begin(0x8F);
    _delay_us(1);
    PORTB |= _BV(PB2);
}

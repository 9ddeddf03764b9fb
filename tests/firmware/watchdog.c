/* Lets the watchdog reset it, and only then sends a command over SPI. It waits for that in a loop,
 * or with -DASLEEP asleep, or with -DSENDING in the middle of a byte. */
#include <avr/io.h>
#include <avr/sleep.h>
#include <avr/wdt.h>

int main(void) {
    uint8_t bitten = MCUSR & _BV(WDRF);
    MCUSR = 0;
    wdt_disable();
    PORTB = _BV(PB2) | _BV(PB5);
    SPCR = _BV(SPE) | _BV(MSTR) | _BV(DORD) | _BV(CPOL) | _BV(CPHA) | _BV(SPR1);
    DDRB = _BV(PB2) | _BV(PB3) | _BV(PB5);
    if (bitten) {
        PORTB &= ~_BV(PB2);
        SPDR = 0x82;
        loop_until_bit_is_set(SPSR, SPIF);
        __builtin_avr_delay_cycles(32);
        PORTB |= _BV(PB2);
        return 0;
    }
    wdt_enable(WDTO_15MS);
    for (;;) {
#if defined ASLEEP
        sleep_mode();
#elif defined SENDING
        SPDR = 0xFF;
#endif
    }
}

/* Tries parts of the ATmega datasheets, and shows each result as the data of a frame. */
#include <avr/interrupt.h>
#include <avr/power.h>
#include <avr/sleep.h>
#include <avr/wdt.h>

enum { STB = 1, CLK = 2, DIO = 4 };

static volatile uint8_t count, timer_ticks;

static void send(uint8_t byte) {
    for (uint8_t bit = 0; bit < 8; bit++, byte >>= 1) {
        PORTB = byte & 1 ? DIO : 0;
        __builtin_avr_delay_cycles(16);
        PORTB |= CLK;
        __builtin_avr_delay_cycles(16);
    }
}

static void show(uint8_t result) {
    PORTB &= ~STB;
    send(0xC0);
    send(result);
    PORTB |= STB;
}

#if defined(DIVIDER)
static void try_it(void) {
    show(0);
    CLKPR = DIVIDER; /* no effect, without CLKPCE before it */
    show(CLKPR);
    clock_prescale_set(DIVIDER);
    show(CLKPR);
}

#elif defined(MODE)
EMPTY_INTERRUPT(WDT_vect)
ISR(TIMER0_OVF_vect) {
    timer_ticks++;
}

static void try_it(void) {
    set_sleep_mode(MODE);
    sleep_cpu(); /* no effect, with SE clear */
    show(0);
    WDTCSR = _BV(WDCE) | _BV(WDE);
    WDTCSR = _BV(WDIE) | WDTO_120MS;
    TCCR0B = _BV(CS02) | _BV(CS00); /* overflows in 16.4 ms */
    TIMSK0 = _BV(TOIE0);
    sei();
    sleep_mode();
    show(timer_ticks);
    show(TCNT0);
    sleep_mode();
    show(0);
}

#elif defined(ENTRY)
ISR(INT0_vect, ISR_NAKED) {
    reti();
}

static uint8_t cycles_of_a_pulse(void) {
    uint8_t before = TCNT0;
    PORTD |= _BV(PD2);
    __builtin_avr_delay_cycles(8);
    uint8_t cycles = TCNT0 - before;
    PORTD = 0;
    return cycles;
}

static void try_it(void) {
    DDRD = _BV(PD2);
    TCCR0B = _BV(CS00);
    EICRA = _BV(ISC01) | _BV(ISC00);
    uint8_t plain = cycles_of_a_pulse();
    show(EIFR); /* the edge sets the flag, though the interrupt is off */
    EIFR = _BV(INTF0);
    show(EIFR);
    EIMSK = _BV(INT0);
    sei();
    show(cycles_of_a_pulse() - plain);
}

#elif defined(LOW_LEVEL)
ISR(INT1_vect) {
    if (++count == 200)
        EIMSK = 0;
}

static void try_it(void) {
    EIMSK = _BV(INT1);
    sei();
    while (count < 200)
        ;
    show(count);
}

#elif defined(TOGGLE)
ISR(INT1_vect) {
    count++;
}

static void try_it(void) {
    DDRD = _BV(PD3);
    OCR2A = 255;
    OCR2B = 128;
    TCCR2A = _BV(COM2B0) | _BV(WGM21);
    TCCR2B = _BV(CS21);
    EICRA = _BV(ISC11);
    EIMSK = _BV(INT1);
    sei();
    while (count < 20)
        ;
    show(count);
}

#elif defined(ANALOG)
static void convert(uint8_t channel) {
    ADMUX = _BV(REFS0) | _BV(ADLAR) | channel;
    ADCSRA = _BV(ADEN) | _BV(ADSC) | 7;
    uint8_t too_early = ADCH;
    loop_until_bit_is_clear(ADCSRA, ADSC);
    show(too_early);
    show(ADCH);
}

static void try_it(void) {
    PORTC = _BV(PC1);
    convert(0);
    convert(1);
    convert(14); /* the bandgap */
}

#elif defined(CHANGES)
ISR(PCINT2_vect) {
    count++;
}

static void try_it(void) {
    PCMSK2 = _BV(5);
    PCICR = _BV(PCIE2);
    sei();
    __builtin_avr_delay_cycles(160000);
    show(count);
}

#else
static void try_it(void) {
    show(PINC & 0x3F);
}
#endif

int main(void) {
    PORTB = STB | CLK;
    DDRB = STB | CLK | DIO;
    try_it();
    cli();
    sleep_mode();
}

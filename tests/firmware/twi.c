/* Reads a VK1650's key code over the hardware I2C, and writes it to the first digit. With
 * -DINTERRUPTS it sleeps until each step is done. Any unexpected status leaves the display off. */
#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <util/delay.h>
#include <util/twi.h>

static void halt(void) {
    cli();
    sleep_mode();
}

ISR(TWI_vect) {
    TWCR = _BV(TWEN);
}

static void step(uint8_t control, uint8_t status) {
#ifdef INTERRUPTS
    control |= _BV(TWIE);
#endif
    TWCR = _BV(TWINT) | _BV(TWEN) | control;
    while (!(TWCR & _BV(TWINT))) {
        if (control & _BV(TWIE))
            sleep_mode();
    }
    if (TW_STATUS != status)
        halt();
}

static uint8_t frame(uint8_t opcode, uint8_t operand) {
    step(_BV(TWSTA), TW_START);
    TWDR = opcode;
    step(0, opcode & 1 ? TW_MR_SLA_ACK : TW_MT_SLA_ACK);
    TWDR = operand;
    step(0, opcode & 1 ? TW_MR_DATA_NACK : TW_MT_DATA_ACK);
    operand = TWDR;
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
    loop_until_bit_is_clear(TWCR, TWSTO);
    return operand;
}

int main(void) {
    TWBR = 72; /* 100 kHz */
    sei();
    for (uint8_t opcode = 0x68; opcode <= 0x6E; opcode += 2)
        frame(opcode, 0);
    frame(0x48, 0x01);
    _delay_ms(120);
    frame(0x68, frame(0x4F, 0));
    halt();
}

/* The TWI peripheral as a master, after the ATmega328P datasheet. */
#include "sim/firmware/avr/machine.h"

enum { TWINT = 0x80, TWEA = 0x40, TWSTA = 0x20, TWSTO = 0x10, TWEN = 0x04, TWIE = 0x01 };
enum {
    STARTED = 0x08,
    RESTARTED = 0x10,
    WRITE_ADDRESSED = 0x18,
    BYTE_SENT = 0x28,
    READ_ADDRESSED = 0x40,
    BYTE_RECEIVED = 0x50,
    NOT_ACKNOWLEDGED = 0x08, /* added to the last four */
    NO_STATUS = 0xF8
};

/* Each step takes a quarter of a clock. Capitals release SCL or SDA (C, D) and small letters pull
 * them low; b puts out the next bit, and s samples one. */
static const char *const steps[] = {
    [VK_TWI_START] = "DC.d.c", [VK_TWI_BYTE] = "bCsc", [VK_TWI_STOP] = "dC.D.."};

static void set_line(vk_avr *machine, int pin, bool high, avr_cycle_count_t cycle) {
    vk_avr_port *port = vk_avr_port_of(machine, pin);
    vk_avr_put_bit(&port->twi_pins, pin, machine->core->data[machine->twi.io->r_twcr] & TWEN);
    vk_avr_put_bit(&port->twi_low, pin, !high);
    vk_avr_drive_port(port);
    machine->twi.begun.time = vk_avr_time(machine, cycle);
    vk_wiring_flush(&machine->wiring, &machine->twi.begun);
}

static void set_status(vk_avr *machine, unsigned status) {
    uint8_t *twsr = &machine->core->data[machine->twi.io->r_twsr];
    *twsr = (uint8_t)(status | (*twsr & 3));
}

static unsigned byte_status(vk_avr *machine) {
    vk_avr_twi *twi = &machine->twi;
    unsigned status = twi->reading ? BYTE_RECEIVED : BYTE_SENT;
    if (twi->at_address) {
        twi->reading = twi->out & 2;
        status = twi->reading ? READ_ADDRESSED : WRITE_ADDRESSED;
    }
    twi->at_address = false;
    machine->core->data[twi->io->r_twdr] = (uint8_t)(twi->in >> 1);
    return status + (twi->in & 1) * NOT_ACKNOWLEDGED;
}

static void complete(vk_avr *machine) {
    vk_avr_twi *twi = &machine->twi;
    uint8_t *control = &machine->core->data[twi->io->r_twcr];
    twi->step = 0;
    if (twi->doing == VK_TWI_STOP) {
        *control &= (uint8_t)~TWSTO;
        twi->holds_bus = false;
        twi->doing = *control & TWSTA ? VK_TWI_START : VK_TWI_IDLE;
        return;
    }
    set_status(machine, twi->doing == VK_TWI_BYTE ? byte_status(machine)
                        : twi->holds_bus          ? RESTARTED
                                                  : STARTED);
    twi->at_address = twi->doing == VK_TWI_START;
    twi->holds_bus = true;
    twi->doing = VK_TWI_IDLE;
    *control |= TWINT;
    avr_raise_interrupt(machine->core, &twi->io->twi);
}

static avr_cycle_count_t quarter(const vk_avr *machine, unsigned step) {
    const uint8_t *data = machine->core->data;
    unsigned period =
        16 + (2U * data[machine->twi.io->r_twbr] << 2 * (data[machine->twi.io->r_twsr] & 3));
    return (period + step % 4) / 4;
}

static avr_cycle_count_t take_step(avr_t *core, avr_cycle_count_t when, void *context) {
    vk_avr *machine = context;
    vk_avr_twi *twi = &machine->twi;
    const char *list = steps[twi->doing];
    size_t length = strlen(list);
    char step = list[twi->step % length];
    (void)core;
    twi->begun.time = vk_avr_time(machine, when);
    /* The high phase is counted from when SCL has risen. */
    if (twi->step && list[(twi->step - 1) % length] == 'C' &&
        !vk_avr_sample(machine, machine->layout.scl, &twi->begun))
        return when + quarter(machine, twi->step);
    if (step == 's')
        twi->in = twi->in << 1 | vk_avr_sample(machine, machine->layout.sda, &twi->begun);
    else if (step == 'b')
        set_line(machine, machine->layout.sda, twi->out >> (8 - twi->step / length) & 1, when);
    else if (step != '.')
        set_line(machine, step == 'c' || step == 'C' ? machine->layout.scl : machine->layout.sda,
                 step < 'a', when);
    if (++twi->step == length * (twi->doing == VK_TWI_BYTE ? VK_ACK_CLOCK : 1))
        complete(machine);
    return twi->doing ? when + quarter(machine, twi->step) : 0;
}

static void write_control(avr_t *core, avr_io_addr_t address, uint8_t value, void *context) {
    vk_avr *machine = context;
    vk_avr_twi *twi = &machine->twi;
    bool switched = (value ^ core->data[address]) & TWEN;
    unsigned kept = (value & TWINT ? 0 : TWINT) | (twi->doing == VK_TWI_STOP ? TWSTO : 0);
    core->data[address] = (uint8_t)((value & (TWINT - 1U)) | (core->data[address] & kept));
    if (switched) {
        avr_cycle_timer_cancel(core, take_step, machine);
        *twi = (vk_avr_twi){.io = twi->io, .begun = vk_avr_origin(machine, core->cycle)};
        set_line(machine, machine->layout.scl, true, core->cycle);
        set_line(machine, machine->layout.sda, true, core->cycle);
    }
    if (value & TWINT)
        avr_clear_interrupt(core, &twi->io->twi);
    else if (value & TWIE && core->data[address] & TWINT)
        avr_raise_interrupt(core, &twi->io->twi);
    if (!(value & TWINT) || !(value & TWEN) || twi->doing)
        return;
    if (!twi->holds_bus)
        core->data[address] &= (uint8_t)~TWSTO;
    twi->doing = twi->holds_bus && value & TWSTO ? VK_TWI_STOP
                 : value & TWSTA                 ? VK_TWI_START
                 : twi->holds_bus                ? VK_TWI_BYTE
                                                 : VK_TWI_IDLE;
    twi->out = twi->reading && !twi->at_address ? 0x1FEU | !(value & TWEA)
                                                : core->data[twi->io->r_twdr] * 2U + 1;
    twi->begun = vk_avr_origin(machine, core->cycle);
    set_status(machine, NO_STATUS);
    if (twi->doing)
        avr_cycle_timer_register(core, quarter(machine, 0), take_step, machine);
}

void vk_avr_attach_twi(vk_avr *machine) {
    avr_twi_t *io = machine->twi.io = vk_avr_peripheral(machine, "twi", 0);
    if (!io || !vk_avr_port_of(machine, machine->layout.scl))
        return;
    vk_avr_claim(machine, io->r_twcr, NULL, write_control);
    vk_avr_claim(machine, io->r_twdr, NULL, NULL);
}

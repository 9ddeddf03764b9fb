/* The TWI peripheral as a master, as the ATmega328P datasheet describes it. */
#include "sim/firmware/avr/machine.h"

/* Bits of TWCR. */
enum { TWINT = 0x80, TWEA = 0x40, TWSTA = 0x20, TWSTO = 0x10, TWEN = 0x04, TWIE = 0x01 };

/* TWSR holds the prescaler in its low bits, and one of these status codes above them. */
enum { PRESCALER_BITS = 0x03 };
enum {
    STARTED = 0x08,
    RESTARTED = 0x10,
    WRITE_ADDRESSED = 0x18,
    BYTE_SENT = 0x28,
    READ_ADDRESSED = 0x40,
    BYTE_RECEIVED = 0x50,
    NOT_ACKNOWLEDGED = 0x08, /* added to one of the four codes above */
    ARBITRATION_LOST = 0x38,
    NO_STATUS = 0xF8
};

/* The steps of each operation, one letter per quarter of a clock. A byte repeats its steps for nine
 * clocks.
 *
 *   C  release SCL      c  pull SCL low
 *   D  release SDA      d  pull SDA low
 *   b  send a bit       s  sample a bit      .  wait */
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
    *twsr = (uint8_t)(status | (*twsr & PRESCALER_BITS));
}

/* Stores the byte in TWDR and returns the status. Bit 0 of `in` and `out` is the ACK bit. */
static unsigned finish_byte(vk_avr *machine) {
    vk_avr_twi *twi = &machine->twi;
    unsigned status = twi->reading ? BYTE_RECEIVED : BYTE_SENT;
    if (twi->at_address) {
        twi->reading = twi->out >> 1 & 1; /* the address's R/W bit */
        status = twi->reading ? READ_ADDRESSED : WRITE_ADDRESSED;
        vk_wiring_note_address(&machine->wiring, twi->out >> 2, !(twi->in & 1), &twi->begun);
    }
    twi->has_lost_bus = status == BYTE_RECEIVED && twi->out & 1 && !(twi->in & 1);
    twi->at_address = false;
    machine->core->data[twi->io->r_twdr] = (uint8_t)(twi->in >> 1);
    if (twi->has_lost_bus) {
        vk_wiring_note_covered_nack(&machine->wiring, &twi->begun);
        return ARBITRATION_LOST;
    }
    return twi->in & 1 ? status + NOT_ACKNOWLEDGED : status;
}

static void finish_operation(vk_avr *machine) {
    vk_avr_twi *twi = &machine->twi;
    uint8_t *control = &machine->core->data[twi->io->r_twcr];
    twi->step = 0;
    if (twi->doing == VK_TWI_STOP) {
        *control &= (uint8_t)~TWSTO;
        twi->holds_bus = false;
        twi->doing = *control & TWSTA ? VK_TWI_START : VK_TWI_IDLE;
        return;
    }
    if (twi->doing == VK_TWI_BYTE)
        set_status(machine, finish_byte(machine));
    else
        set_status(machine, twi->holds_bus ? RESTARTED : STARTED);
    twi->at_address = twi->doing == VK_TWI_START;
    twi->holds_bus = !twi->has_lost_bus;
    twi->doing = VK_TWI_IDLE;
    *control |= TWINT;
    avr_raise_interrupt(machine->core, &twi->io->twi);
}

static avr_cycle_count_t quarter_clock_cycles(const vk_avr *machine, unsigned step) {
    const uint8_t *data = machine->core->data;
    unsigned bit_rate = data[machine->twi.io->r_twbr];
    unsigned prescaler = 1U << 2 * (data[machine->twi.io->r_twsr] & PRESCALER_BITS);
    unsigned period = 16 + 2 * bit_rate * prescaler; /* the datasheet's formula for SCL */
    /* The rounding differs by step, so that four quarters add up to exactly one period. */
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
    /* The high phase starts only when SCL has really risen, so wait while it is still low. */
    bool released_scl = twi->step && list[(twi->step - 1) % length] == 'C';
    if (released_scl && !vk_wiring_sample(&machine->wiring, machine->wiring.scl, &twi->begun))
        return when + quarter_clock_cycles(machine, twi->step);
    if (step == 's') {
        twi->in =
            twi->in << 1 | vk_wiring_sample(&machine->wiring, machine->wiring.sda, &twi->begun);
    } else if (step == 'b') {
        size_t bits_sent = twi->step / length;
        set_line(machine, machine->wiring.sda, twi->out >> (8 - bits_sent) & 1, when);
    } else if (step == 'C' || step == 'c') {
        set_line(machine, machine->wiring.scl, step == 'C', when);
    } else if (step == 'D' || step == 'd') {
        set_line(machine, machine->wiring.sda, step == 'D', when);
    }
    size_t repeats = twi->doing == VK_TWI_BYTE ? VK_ACK_CLOCK : 1;
    twi->step++;
    if (twi->step == length * repeats)
        finish_operation(machine);
    return twi->doing ? when + quarter_clock_cycles(machine, twi->step) : 0;
}

static void choose_operation(vk_avr_twi *twi, uint8_t control) {
    if (twi->holds_bus && control & TWSTO)
        twi->doing = VK_TWI_STOP;
    else if (control & TWSTA && !twi->has_lost_bus)
        twi->doing = VK_TWI_START;
    else
        twi->doing = twi->holds_bus ? VK_TWI_BYTE : VK_TWI_IDLE;
}

/* Eight data bits and then the ACK bit. A 1 releases SDA, so that the chip can drive it. */
static unsigned bits_to_send(const vk_avr *machine, uint8_t control) {
    const vk_avr_twi *twi = &machine->twi;
    bool receiving = twi->reading && !twi->at_address;
    unsigned byte = receiving ? 0xFF : machine->core->data[twi->io->r_twdr];
    bool sends_ack = receiving && control & TWEA;
    return byte << 1 | (sends_ack ? 0 : 1);
}

static void write_control(avr_t *core, avr_io_addr_t address, uint8_t value, void *context) {
    vk_avr *machine = context;
    vk_avr_twi *twi = &machine->twi;
    bool enable_changed = (value ^ core->data[address]) & TWEN;
    /* Writing 1 to TWINT clears it, and writing 0 keeps it. TWSTO stays set until a stop ends. */
    unsigned kept = value & TWINT ? 0 : TWINT;
    if (twi->doing == VK_TWI_STOP)
        kept |= TWSTO;
    core->data[address] = (uint8_t)((value & ~(unsigned)TWINT) | (core->data[address] & kept));
    if (enable_changed) {
        avr_cycle_timer_cancel(core, take_step, machine);
        *twi = (vk_avr_twi){.io = twi->io, .begun = vk_avr_origin(machine, core->cycle)};
        set_line(machine, machine->wiring.scl, true, core->cycle);
        set_line(machine, machine->wiring.sda, true, core->cycle);
    }
    if (value & TWINT)
        avr_clear_interrupt(core, &twi->io->twi);
    else if (value & TWIE && core->data[address] & TWINT)
        avr_raise_interrupt(core, &twi->io->twi);
    if (!(value & TWINT) || !(value & TWEN) || twi->doing)
        return;
    if (!twi->holds_bus)
        core->data[address] &= (uint8_t)~TWSTO;
    choose_operation(twi, value);
    twi->out = bits_to_send(machine, value);
    twi->begun = vk_avr_origin(machine, core->cycle);
    set_status(machine, NO_STATUS);
    if (twi->doing)
        avr_cycle_timer_register(core, quarter_clock_cycles(machine, 0), take_step, machine);
}

void vk_avr_attach_twi(vk_avr *machine) {
    avr_twi_t *io = vk_avr_peripheral(machine, "twi", 0);
    machine->twi.io = io;
    if (!io || !vk_avr_port_of(machine, machine->wiring.scl))
        return;
    vk_avr_claim(machine, io->r_twcr, NULL, write_control);
    vk_avr_claim(machine, io->r_twdr, NULL, NULL);
}

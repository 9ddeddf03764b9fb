/* INTn and the pin-change interrupts. They follow the levels of the wiring, of which libsimavr's
 * own know nothing. So those are cut off, and only their registers and vectors are used. */
#include "sim/firmware/avr/machine.h"

#include <avr_extint.h>

enum { LOW_LEVEL, ANY_CHANGE, FALLING_EDGE, RISING_EDGE };

static unsigned sense_of(avr_t *core, const vk_avr_pin_interrupt *source) {
    if (source->mask)
        return ANY_CHANGE;
    unsigned low_bit = avr_regbit_get(core, source->sense[0]);
    /* INT2 of the ATmega16 and 32 has one bit, which chooses the edge. */
    return source->sense[1].reg ? low_bit + 2U * avr_regbit_get(core, source->sense[1])
                                : low_bit + FALLING_EDGE;
}

static bool is_selected(const avr_t *core, const vk_avr_pin_interrupt *source, unsigned bit) {
    return source->pins[bit] != VK_NO_PIN && (!source->mask || core->data[source->mask] >> bit & 1);
}

/* An edge sets the flag even while its interrupt is off, and it then comes when it is turned on. */
static void update_request(vk_avr *machine, const vk_avr_pin_interrupt *source) {
    avr_t *core = machine->core;
    avr_int_vector_t *vector = source->vector;
    bool requests = avr_regbit_get(core, vector->raised);
    bool enabled = avr_regbit_get(core, vector->enable);
    if (sense_of(core, source) == LOW_LEVEL) {
        bool is_low = enabled && !machine->wiring.pins[source->pins[0]].level;
        if (requests && !is_low)
            avr_clear_interrupt(core, vector);
        requests = is_low;
    }
    if (requests && enabled)
        avr_raise_interrupt(core, vector);
}

void vk_avr_update_pin_interrupts(vk_avr *machine) {
    for (unsigned i = 0; i < machine->pin_interrupt_count; i++)
        update_request(machine, &machine->pin_interrupts[i]);
}

static void watch_selected_pins(vk_avr *machine) {
    avr_t *core = machine->core;
    bool watched[VK_MCU_PINS] = {false};
    bool interrupts[VK_MCU_PINS] = {false};
    for (unsigned i = 0; i < machine->pin_interrupt_count; i++) {
        const vk_avr_pin_interrupt *source = &machine->pin_interrupts[i];
        bool enabled = avr_regbit_get(core, source->vector->enable);
        for (unsigned bit = 0; bit < 8; bit++) {
            if (!is_selected(core, source, bit))
                continue;
            watched[source->pins[bit]] |= enabled || sense_of(core, source) != LOW_LEVEL;
            interrupts[source->pins[bit]] |= enabled;
        }
    }
    for (int pin = 0; pin < VK_MCU_PINS; pin++) {
        vk_wiring_watch(&machine->wiring, pin, watched[pin]);
        vk_wiring_note_interrupt(&machine->wiring, pin, interrupts[pin]);
    }
}

static void follow_control(avr_irq_t *irq, uint32_t value, void *machine) {
    (void)irq, (void)value;
    watch_selected_pins(machine);
    vk_avr_update_pin_interrupts(machine);
}

static void hear(void *processor, int pin, bool level) {
    vk_avr *machine = processor;
    for (unsigned i = 0; i < machine->pin_interrupt_count; i++) {
        const vk_avr_pin_interrupt *source = &machine->pin_interrupts[i];
        unsigned sense = sense_of(machine->core, source);
        for (unsigned bit = 0; bit < 8; bit++) {
            if (source->pins[bit] != pin || !is_selected(machine->core, source, bit))
                continue;
            if (sense == LOW_LEVEL)
                update_request(machine, source);
            else if (sense == ANY_CHANGE || (sense == RISING_EDGE) == level)
                avr_raise_interrupt(machine->core, source->vector);
        }
    }
}

/* Writing 1 to a flag clears it. sbi writes only its own bit. */
static void write_flags(avr_t *core, avr_io_addr_t address, uint8_t value, void *context) {
    vk_avr *machine = context;
    unsigned opcode = vk_avr_word(core, machine->pc);
    unsigned ones = (opcode & 0xFD00) == 0x9800 ? value & 1U << (opcode & 7) : value;
    for (unsigned i = 0; i < machine->pin_interrupt_count; i++) {
        avr_int_vector_t *vector = machine->pin_interrupts[i].vector;
        if (vector->raised.reg == address && ones >> vector->raised.bit & 1)
            avr_clear_interrupt(core, vector);
    }
    vk_avr_update_pin_interrupts(machine);
}

static vk_avr_pin_interrupt *add_source(vk_avr *machine, avr_int_vector_t *vector) {
    vk_avr_pin_interrupt *source = &machine->pin_interrupts[machine->pin_interrupt_count++];
    source->vector = vector;
    for (unsigned bit = 0; bit < 8; bit++)
        source->pins[bit] = VK_NO_PIN;
    return source;
}

static void take_external_interrupts(vk_avr *machine) {
    avr_extint_t *io = vk_avr_peripheral(machine, "extint", 0);
    for (unsigned i = 0; io && i < EXTINT_COUNT; i++) {
        uint32_t port = io->eint[i].port_ioctl; /* its low byte is the port's letter */
        if (!port)
            continue;
        vk_avr_pin_interrupt *source = add_source(machine, &io->eint[i].vector);
        source->pins[0] = ((int)(port & 0xFF) - 'A') * 8 + io->eint[i].port_pin;
        memcpy(source->sense, io->eint[i].isc, sizeof source->sense);
        avr_irq_t *pin = avr_io_getirq(machine->core, port, io->eint[i].port_pin);
        if (pin)
            avr_unconnect_irq(pin, io->io.irq + i);
        io->eint[i].port_ioctl = 0;
    }
}

static void take_pin_changes(vk_avr *machine) {
    for (vk_avr_port *port = machine->ports; port < machine->ports + machine->port_count; port++) {
        if (!port->io->r_pcint)
            continue;
        vk_avr_pin_interrupt *source = add_source(machine, &port->io->pcint);
        source->mask = port->io->r_pcint;
        port->io->r_pcint = 0;
        for (int bit = 0; bit < 8; bit++)
            source->pins[bit] = port->first_pin + bit;
    }
}

static void add_mega_pin_changes(vk_avr *machine, uint8_t group, const char *pins) {
    enum { PCIFR = 0x3B, PCICR = 0x68, PCMSK0 = 0x6B, PCINT0_VECTOR = 9 };
    vk_avr_pin_interrupt *source = add_source(machine, NULL);
    source->added = (avr_int_vector_t){.vector = (uint8_t)(PCINT0_VECTOR + group),
                                       .enable = AVR_IO_REGBIT(PCICR, group & 7U),
                                       .raised = AVR_IO_REGBIT(PCIFR, group & 7U)};
    source->vector = &source->added;
    source->mask = PCMSK0 + group;
    for (unsigned bit = 0; bit < 8; bit++)
        source->pins[bit] = vk_avr_listed_pin(pins, bit);
    avr_register_vector(machine->core, source->vector);
}

void vk_avr_attach_pin_interrupts(vk_avr *machine) {
    machine->wiring.hear = hear;
    take_external_interrupts(machine);
    take_pin_changes(machine);
    if (machine->family->has_more_pin_changes) {
        add_mega_pin_changes(machine, 1, "E0 J0 J1 J2 J3 J4 J5 J6");
        add_mega_pin_changes(machine, 2, "K0 K1 K2 K3 K4 K5 K6 K7");
    }
    for (unsigned i = 0; i < machine->pin_interrupt_count; i++) {
        const vk_avr_pin_interrupt *source = &machine->pin_interrupts[i];
        vk_avr_follow_register(machine, source->vector->enable.reg, follow_control);
        vk_avr_follow_register(machine, source->mask ? source->mask : source->sense[0].reg,
                               follow_control);
        if (source->vector->raised.reg)
            vk_avr_claim(machine, source->vector->raised.reg, NULL, write_flags);
    }
}

/* The SPI peripheral as a master, after the ATmega328P datasheet. */
#include "sim/firmware/avr/machine.h"

enum { SPE = 0x40, DORD = 0x20, MSTR = 0x10, CPOL = 0x08, CPHA = 0x04, SPR = 0x03 };
enum { SPIF = 0x80, SPI2X = 0x01, EDGES = 16 };

static unsigned control(const vk_avr *machine) {
    return machine->core->data[machine->spi.io->r_spcr];
}

static bool is_master(const vk_avr *machine) {
    return (control(machine) & (SPE | MSTR)) == (SPE | MSTR);
}

static void set_line(vk_avr *machine, int pin, bool high) {
    vk_avr_port *port = vk_avr_port_of(machine, pin);
    vk_avr_put_bit(&port->spi_pins, pin, is_master(machine));
    vk_avr_put_bit(&port->spi_high, pin, high);
    vk_avr_drive_port(port);
}

static avr_cycle_count_t half_clock(const vk_avr *machine) {
    static const unsigned halves[] = {2, 8, 32, 64};
    return halves[control(machine) & SPR] >> (machine->core->data[machine->spi.io->r_spsr] & SPI2X);
}

static unsigned place_of(const vk_avr *machine, unsigned nth) {
    return control(machine) & DORD ? nth : 7 - nth;
}

/* Step 0 is the write of the data register, and each later one an edge of SCK. */
static avr_cycle_count_t take_step(avr_t *core, avr_cycle_count_t when, void *context) {
    vk_avr *machine = context;
    vk_avr_spi *spi = &machine->spi;
    unsigned late = control(machine) & CPHA ? 1 : 0;
    unsigned phase = spi->step - late; /* even: a bit goes out; odd: one comes in */
    spi->begun.time = vk_avr_time(machine, when);
    if (phase < EDGES && phase % 2)
        vk_avr_put_bit(&spi->in, (int)place_of(machine, phase / 2),
                       vk_avr_sample(machine, machine->layout.miso, &spi->begun));
    else if (phase < EDGES)
        set_line(machine, machine->layout.mosi, spi->out >> place_of(machine, phase / 2) & 1);
    set_line(machine, machine->layout.sck, !(control(machine) & CPOL) != !(spi->step % 2));
    vk_wiring_flush(&machine->wiring, &spi->begun);
    if (spi->step++ < EDGES)
        return when + half_clock(machine);
    spi->busy = false;
    spi->received = spi->in;
    core->data[spi->io->r_spsr] |= SPIF;
    avr_raise_interrupt(core, &spi->io->spi);
    return 0;
}

static uint8_t read_data(avr_t *core, avr_io_addr_t address, void *context) {
    const vk_avr_spi *spi = &((vk_avr *)context)->spi;
    (void)address;
    core->data[spi->io->r_spsr] &= (uint8_t)~SPIF;
    return spi->received;
}

static void write_data(avr_t *core, avr_io_addr_t address, uint8_t value, void *context) {
    vk_avr *machine = context;
    vk_avr_spi *spi = &machine->spi;
    read_data(core, address, machine);
    if (spi->busy || !is_master(machine))
        return;
    spi->busy = true;
    spi->step = 0;
    spi->out = value;
    spi->begun = vk_avr_origin(machine, core->cycle);
    avr_cycle_timer_register(core, 1, take_step, machine);
}

static void write_control(avr_t *core, avr_io_addr_t address, uint8_t value, void *context) {
    vk_avr *machine = context;
    const vk_avr_layout *layout = &machine->layout;
    vk_origin origin = vk_avr_origin(machine, core->cycle);
    core->data[address] = value;
    if (machine->spi.busy)
        return;
    set_line(machine, layout->sck, value & CPOL);
    set_line(machine, layout->mosi,
             vk_avr_port_of(machine, layout->mosi)->spi_high >> layout->mosi % 8 & 1);
    vk_wiring_flush(&machine->wiring, &origin);
}

void vk_avr_attach_spi(vk_avr *machine) {
    avr_spi_t *io = machine->spi.io = vk_avr_peripheral(machine, "spi", 0);
    if (!io || !vk_avr_port_of(machine, machine->layout.sck))
        return;
    vk_avr_claim(machine, io->r_spdr, read_data, write_data);
    vk_avr_claim(machine, io->r_spcr, NULL, write_control);
}

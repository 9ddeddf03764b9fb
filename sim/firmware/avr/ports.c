/* The AVR's I/O ports: their names, what they drive, and what they read. */
#include "sim/firmware/avr/machine.h"

#include <ctype.h>

#define PIN(port, bit) (((port) - 'A') * 8 + (bit))

static vk_avr_layout layout_of(const char *mcu) {
    /* libsimavr names a core after the first of its family. */
    static const struct {
        const char *cores;
        vk_avr_layout layout;
    } families[] = {
        {"atmega8 atmega48 atmega88 atmega168 atmega328",
         {PIN('C', 5), PIN('C', 4), PIN('B', 5), PIN('B', 3), PIN('B', 4), true}},
        {"atmega32u4 atmega128 atmega1280 atmega1281 atmega2560 atmega128rfa1 atmega128rfr2",
         {PIN('D', 0), PIN('D', 1), PIN('B', 1), PIN('B', 2), PIN('B', 3), false}},
        {"atmega16 atmega32 atmega164 atmega324 atmega324a atmega644 atmega1284",
         {PIN('C', 0), PIN('C', 1), PIN('B', 7), PIN('B', 5), PIN('B', 6), false}},
    };
    for (size_t i = 0; i < VK_COUNT(families); i++) {
        if (vk_is_one_of(mcu, families[i].cores))
            return families[i].layout;
    }
    return (vk_avr_layout){VK_NO_PIN, VK_NO_PIN, VK_NO_PIN, VK_NO_PIN, VK_NO_PIN, false};
}

vk_avr_port *vk_avr_port_of(vk_avr *machine, int pin) {
    for (vk_avr_port *port = machine->ports; port < machine->ports + machine->port_count; port++) {
        if (pin >= port->first_pin && pin < port->first_pin + 8)
            return port;
    }
    return NULL;
}

static int uno_pin(const char *name) {
    int n = vk_arduino_pin(name, 19, 5); /* up to D19 and A5 */
    if (n == VK_NO_PIN)
        return VK_NO_PIN;
    if (n < 8)
        return PIN('D', n);
    if (n < 14)
        return PIN('B', n - 8);
    return PIN('C', n - 14);
}

static int find_pin(const void *processor, const char *name) {
    vk_avr *machine = (vk_avr *)processor;
    const vk_avr_layout *layout = &machine->layout;
    static const char *const roles[] = {"SCL", "SDA", "SCK", "MOSI", "MISO"};
    const int role_pins[] = {layout->scl, layout->sda, layout->sck, layout->mosi, layout->miso};
    int pin = layout->uno ? uno_pin(name) : VK_NO_PIN;
    for (size_t i = 0; i < VK_COUNT(roles); i++) {
        if (vk_is_one_of(name, roles[i]))
            pin = role_pins[i];
    }
    if (vk_starts_with(name, "P") && strlen(name) == 3 && name[2] >= '0' && name[2] <= '7')
        pin = PIN(toupper((unsigned char)name[1]), name[2] - '0');
    return vk_avr_port_of(machine, pin) ? pin : VK_NO_PIN;
}

static vk_short_string name_pin(int pin) {
    return vk_format_short("P%c%d", 'A' + pin / 8, pin % 8);
}

/* An input pin is released whether or not its internal pull-up is on, because modules have their
 * own pull-ups. TWI takes over its pins and only pulls them low. SPI sets only the level. */
void vk_avr_drive_port(vk_avr_port *port) {
    unsigned driven = (port->direction & ~port->twi_pins) | (port->twi_pins & port->twi_low);
    unsigned high = (port->latch & ~port->spi_pins) | (port->spi_pins & port->spi_high);
    high &= ~(unsigned)port->twi_pins;
    for (int bit = 0; bit < 8; bit++) {
        vk_pin_state state = VK_PIN_FLOATING;
        if (driven >> bit & 1)
            state = high >> bit & 1 ? VK_PIN_HIGH : VK_PIN_LOW;
        vk_wiring_set(&port->machine->wiring, port->first_pin + bit, state);
    }
}

bool vk_avr_sample(vk_avr *machine, int pin, const vk_origin *origin) {
    return vk_wiring_is_connected(&machine->wiring, pin)
               ? vk_wiring_read(&machine->wiring, pin, origin)
               : machine->wiring.pins[pin].state & VK_PIN_HIGH;
}

/* The bits of a PIN register that the current instruction reads. */
static unsigned bits_being_read(const vk_avr *machine) {
    const uint8_t *code = machine->core->flash + machine->pc;
    bool one_bit = (code[1] & 0xFC) == 0x98; /* cbi, sbic, sbi, sbis */
    if (!one_bit)
        return 0xFF;
    bool tests_bit = code[1] & 1; /* sbic, sbis */
    return tests_bit ? 1U << (code[0] & 7) : 0;
}

static uint8_t read_pins(avr_t *core, avr_io_addr_t address, void *context) {
    vk_avr_port *port = context;
    vk_avr *machine = port->machine;
    vk_origin origin = vk_avr_origin(machine, core->cycle);
    uint8_t levels = core->data[port->io->r_port]; /* an open input follows its pull-up */
    /* Writing 1 to a PIN bit toggles the pin. libsimavr runs sbi as a read and then a write, so the
     * read must give 0. Otherwise the other high pins would toggle too. */
    if (!bits_being_read(machine)) {
        core->data[address] = 0;
        return 0;
    }
    for (int bit = 0; bit < 8; bit++) {
        int pin = port->first_pin + bit;
        if (!vk_wiring_is_connected(&machine->wiring, pin))
            continue;
        bool level = bits_being_read(machine) >> bit & 1
                         ? vk_wiring_read(&machine->wiring, pin, &origin)
                         : vk_wiring_level(&machine->wiring, pin, origin.time);
        vk_avr_put_bit(&levels, bit, level);
    }
    core->data[address] = levels;
    return levels;
}

bool vk_avr_connect_ports(vk_avr *machine, vk_error *error) {
    avr_t *core = machine->core;
    vk_wiring *wiring = &machine->wiring;
    for (unsigned i = 0;; i++) {
        avr_ioport_t *io = vk_avr_peripheral(machine, "port", i);
        if (!io)
            break;
        if (io->name < 'A' || io->name >= 'A' + VK_AVR_PORTS || machine->port_count == VK_AVR_PORTS)
            continue;
        vk_avr_port *port = &machine->ports[machine->port_count++];
        *port = (vk_avr_port){.machine = machine, .io = io, .first_pin = PIN(io->name, 0)};
        core->io[AVR_DATA_TO_IO(io->r_pin)].r.c = read_pins;
        core->io[AVR_DATA_TO_IO(io->r_pin)].r.param = port;
    }
    machine->layout = layout_of(core->mmcu);
    wiring->processor = machine;
    wiring->find = find_pin;
    wiring->name = name_pin;
    wiring->examples = machine->layout.uno ? "PB0, or by Arduino Uno number as 8 or A4"
                                           : "PB0, on a port that this part has";
    return vk_wiring_connect(wiring, machine->layout.scl, machine->layout.sda, error);
}

/* The names of an AVR's pins: as PB0, by their role, or by Arduino's number. */
#include "sim/firmware/avr/machine.h"

#include <ctype.h>

static int find_pin(const void *processor, const char *name) {
    static const char *const roles[VK_AVR_BUS_PINS] = {"SCL", "SDA", "SCK", "MOSI", "MISO", "SS"};
    vk_avr *machine = (vk_avr *)processor;
    const vk_avr_family *family = machine->family;
    for (unsigned role = 0; role < VK_AVR_BUS_PINS; role++) {
        if (vk_is_one_of(name, roles[role]))
            return vk_avr_listed_pin(family->buses, role);
    }
    if (vk_starts_with(name, "P") && strlen(name) == 3 && name[2] >= '0' && name[2] <= '7') {
        int pin = (toupper((unsigned char)name[1]) - 'A') * 8 + name[2] - '0';
        return vk_avr_port_of(machine, pin) ? pin : VK_NO_PIN;
    }
    /* On a board whose analog pins have no numbers of their own, A2 is the ADC's channel 2. */
    if (vk_starts_with(name, "A") && *family->arduino && !family->numbers.analog_count) {
        int channel = vk_arduino_pin(name, (vk_arduino_numbers){.analog_count = 8});
        return channel == VK_NO_PIN ? VK_NO_PIN : vk_avr_listed_pin(family->adc, (unsigned)channel);
    }
    int number = vk_arduino_pin(name, family->numbers);
    return number == VK_NO_PIN ? VK_NO_PIN : vk_avr_listed_pin(family->arduino, (unsigned)number);
}

static vk_short_string name_pin(const void *processor, int pin) {
    vk_avr *machine = (vk_avr *)processor;
    vk_arduino_numbers numbers = machine->family->numbers;
    bool by_number = machine->is_arduino || !vk_avr_port_of(machine, pin);
    for (unsigned number = 0; by_number && number < numbers.count; number++) {
        if (vk_avr_listed_pin(machine->family->arduino, number) != pin)
            continue;
        unsigned analog = number - numbers.first_analog;
        return analog < numbers.analog_count ? vk_format_short("A%u", analog)
                                             : vk_format_short("%u", number);
    }
    return vk_format_short("P%c%d", 'A' + pin / 8, pin % 8);
}

void vk_avr_name_pins(vk_avr *machine) {
    vk_wiring *wiring = &machine->wiring;
    const char *buses = machine->family->buses;
    wiring->find = find_pin;
    wiring->name = name_pin;
    wiring->examples = *machine->family->arduino
                           ? "PB0, or by Arduino's number as 8 or A4; --mcu chooses the board"
                           : "PB0, on a port that this part has";
    wiring->scl = vk_avr_listed_pin(buses, VK_AVR_SCL);
    wiring->sda = vk_avr_listed_pin(buses, VK_AVR_SDA);
    wiring->mosi = vk_avr_listed_pin(buses, VK_AVR_MOSI);
    wiring->miso = vk_avr_listed_pin(buses, VK_AVR_MISO);
}

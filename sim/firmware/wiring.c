/* Connects the modules and the world to the pins that the user names. */
#include "sim/firmware/wiring.h"

#include "sim/base/units.h"

int vk_arduino_pin(const char *name, vk_arduino_numbers numbers) {
    uint64_t number = 0;
    bool analog = vk_starts_with(name, "A");
    const char *digits = name + (analog || vk_starts_with(name, "D"));
    if (!vk_parse_count(digits, VK_MCU_PINS, &number) ||
        number >= (analog ? numbers.analog_count : numbers.count))
        return VK_NO_PIN;
    return (int)(number + (analog ? numbers.first_analog : 0));
}

static bool find_pin(const void *context, const char *name, int *pin, vk_error *error) {
    const vk_wiring *wiring = context;
    *pin = wiring->find(wiring->processor, name);
    return *pin != VK_NO_PIN ||
           VK_FAIL(error, "there is no pin '%s'; name them as %s", name, wiring->examples);
}

static bool put_on_line(vk_wiring *wiring, int pin, int line, vk_error *error) {
    int before = wiring->pins[pin].line;
    if (before != VK_NO_PIN && before != line)
        return VK_FAIL(error, "pin %s cannot be on two lines", vk_wiring_name(wiring, pin).text);
    if (wiring->world.pins[pin].is_driven)
        return VK_FAIL(error, "pin %s is the display's, so --drive cannot hold it",
                       vk_wiring_name(wiring, pin).text);
    wiring->pins[pin].line = line;
    return true;
}

static bool connect_pin(vk_wiring *wiring, vk_module *module, vk_pin pin, int driver,
                        vk_error *error) {
    for (vk_pin other = 0; other < pin; other++) {
        if (module->line[other] == (uint32_t)driver)
            return VK_FAIL(error, "%s and %s are the same pin", vk_pin_key(other), vk_pin_key(pin));
    }
    module->line[pin] = (uint32_t)driver;
    return put_on_line(wiring, driver, driver, error);
}

/* In dio=A+B, pin A drives through a resistor, which the chip overcomes, and pin B listens. */
static bool connect_named(vk_wiring *wiring, vk_module *module, vk_error *error) {
    const vk_setup *setup = &module->setup;
    for (vk_pin pin = vk_first_pin(setup->part); pin < VK_PINS; pin++) {
        vk_string names = setup->signal[pin];
        char *plus = pin == VK_DIO ? strchr(names.text, '+') : NULL;
        int driver = VK_NO_PIN;
        int listener = VK_NO_PIN;
        if (plus)
            *plus = 0;
        if (!*names.text)
            return VK_FAIL(error, "%s needs %s= too", vk_part_label(setup->part).text,
                           vk_pin_key(pin));
        if (!find_pin(wiring, names.text, &driver, error) ||
            !connect_pin(wiring, module, pin, driver, error))
            return false;
        if (!plus)
            continue;
        if (!find_pin(wiring, plus + 1, &listener, error) ||
            !put_on_line(wiring, listener, driver, error))
            return false;
        wiring->pins[driver].through_resistor = true;
    }
    return true;
}

bool vk_wiring_open(vk_wiring *wiring, vk_error *error) {
    vk_circuit *circuit = wiring->circuit;
    vk_world_host host = {wiring, find_pin, wiring->scl, wiring->sda, wiring->supply};
    if (!vk_pin_log_open(&wiring->log, VK_MCU_PINS))
        return VK_NO_MEMORY(error);
    wiring->last_traffic = wiring->last_serial_read = wiring->last_poll.time = VK_LONG_AGO;
    for (int pin = 0; pin < VK_MCU_PINS; pin++) {
        wiring->pins[pin] = (vk_mcu_pin){.next = VK_PIN_FLOATING,
                                         .state = VK_PIN_FLOATING,
                                         .passed = VK_PIN_FLOATING,
                                         .line = VK_NO_PIN,
                                         .last_read = VK_LONG_AGO,
                                         .start_pulse_end = VK_LONG_AGO};
        wiring->log.pins[pin].name = vk_wiring_name(wiring, pin);
    }
    if (!vk_world_open(&wiring->world, &circuit->settings, &host, vk_wiring_remarks(wiring), error))
        return false;
    for (size_t i = 0; i < circuit->modules.count; i++) {
        vk_module *module = circuit->modules.at[i];
        if (vk_names_pins(&module->setup) && !connect_named(wiring, module, error)) {
            if (circuit->modules.count > 1)
                return vk_circuit_fail_in(circuit, i, error);
            return VK_FAIL_IN(error, "%s", vk_circuit_pins_option(circuit));
        }
    }
    vk_circuit_note_wiring(circuit);
    return true;
}

bool vk_wiring_default_to_i2c(vk_wiring *wiring, vk_error *error) {
    vk_module *module = wiring->circuit->modules.at[0];
    if (module->line[VK_CLK] != VK_NO_LINE || wiring->scl == VK_NO_PIN ||
        module->setup.part->commands != VK_COMMANDS_OPCODES)
        return true;
    return connect_pin(wiring, module, VK_CLK, wiring->scl, error) &&
           connect_pin(wiring, module, VK_DIO, wiring->sda, error);
}

void vk_wiring_close(vk_wiring *wiring) {
    vk_world_close(&wiring->world);
    vk_pin_log_close(&wiring->log);
}

#include "sim/firmware/wiring.h"

#include "sim/base/units.h"

int vk_arduino_pin(const char *name, unsigned last_digital, unsigned last_analog) {
    enum { A0 = 14 };
    uint64_t number = 0;
    bool analog = vk_starts_with(name, "A");
    const char *digits = name + (analog || vk_starts_with(name, "D"));
    if (!vk_parse_count(digits, analog ? last_analog : last_digital, &number))
        return VK_NO_PIN;
    return (int)number + (analog ? A0 : 0);
}

static bool find_pin(const vk_wiring *wiring, const char *name, int *pin, vk_error *error) {
    *pin = wiring->find(wiring->processor, name);
    return *pin != VK_NO_PIN ||
           VK_FAIL(error, "there is no pin '%s'; name them as %s", name, wiring->examples);
}

static bool put_on_line(vk_wiring *wiring, int pin, int line, vk_error *error) {
    int before = wiring->pins[pin].line;
    if (before != VK_NO_PIN && before != line)
        return VK_FAIL(error, "pin %s cannot be on two lines", wiring->name(pin).text);
    if (before == VK_NO_PIN && pin == line)
        wiring->drivers[wiring->driver_count++] = pin;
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

static bool connect_module(vk_wiring *wiring, vk_module *module, int scl, int sda,
                           vk_error *error) {
    const vk_string *signal = module->setup.signal;
    if (*signal[VK_STB].text || *signal[VK_CLK].text || *signal[VK_DIO].text)
        return connect_named(wiring, module, error);
    if (module->setup.part->commands != VK_COMMANDS_OPCODES || scl == VK_NO_PIN)
        return true;
    return connect_pin(wiring, module, VK_CLK, scl, error) &&
           connect_pin(wiring, module, VK_DIO, sda, error);
}

bool vk_wiring_connect(vk_wiring *wiring, int scl, int sda, vk_error *error) {
    vk_circuit *circuit = wiring->circuit;
    for (int pin = 0; pin < VK_MCU_PINS; pin++)
        wiring->pins[pin] =
            (vk_mcu_pin){.state = VK_PIN_FLOATING, .passed = VK_PIN_FLOATING, .line = VK_NO_PIN};
    for (size_t i = 0; i < circuit->modules.count; i++) {
        if (!connect_module(wiring, circuit->modules.at[i], scl, sda, error)) {
            if (circuit->modules.count > 1)
                return vk_circuit_fail_in(circuit, i, error);
            return VK_FAIL_IN(error, "%s", vk_circuit_pins_option(circuit));
        }
    }
    vk_circuit_note_wiring(circuit);
    return true;
}

void vk_wiring_set(vk_wiring *wiring, int pin, vk_pin_state state) {
    vk_mcu_pin *changing = &wiring->pins[pin];
    if (changing->state == state)
        return;
    changing->state = state;
    changing->changes++;
    wiring->changed |= changing->line == pin;
}

static void describe_new_cases(vk_wiring *wiring) {
    if (vk_origins_have_new_cases(&wiring->origins, wiring->circuit))
        vk_origins_describe(&wiring->origins, wiring->circuit, wiring->describe, wiring->processor);
}

void vk_wiring_drive(vk_wiring *wiring, const vk_origin *origin) {
    wiring->changed = false;
    for (unsigned i = 0; i < wiring->driver_count; i++) {
        vk_mcu_pin *pin = &wiring->pins[wiring->drivers[i]];
        if (pin->passed == pin->state)
            continue;
        bool weak = pin->through_resistor && pin->state == VK_PIN_HIGH;
        pin->passed = pin->state;
        vk_circuit_drive(wiring->circuit, origin->time, (uint32_t)pin->line,
                         weak ? VK_PIN_WEAK_HIGH : pin->state);
    }
    vk_origins_add(&wiring->origins, origin);
}

void vk_wiring_settle(vk_wiring *wiring) {
    vk_circuit_settle(wiring->circuit);
    describe_new_cases(wiring);
}

void vk_wiring_flush(vk_wiring *wiring, const vk_origin *origin) {
    vk_wiring_drive(wiring, origin);
    vk_wiring_settle(wiring);
}

bool vk_wiring_read(vk_wiring *wiring, int pin, const vk_origin *origin) {
    vk_wiring_settle(wiring);
    bool level = vk_circuit_read(wiring->circuit, origin->time, (uint32_t)wiring->pins[pin].line);
    /* A loop of reads must not push the edges before it out of the ring. */
    if (vk_origins_have_new_cases(&wiring->origins, wiring->circuit)) {
        vk_origins_add(&wiring->origins, origin);
        describe_new_cases(wiring);
    }
    return level;
}

bool vk_wiring_level(vk_wiring *wiring, int pin, vk_time time) {
    return vk_circuit_level(wiring->circuit, time, (uint32_t)wiring->pins[pin].line);
}

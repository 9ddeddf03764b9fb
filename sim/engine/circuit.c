/* Building a circuit, and the start and end of its run. circuit_lines.c has the run itself. */
#include "sim/engine/circuit.h"

#include "sim/engine/module_setting.h"

bool vk_circuit_fail_in(const vk_circuit *circuit, size_t index, vk_error *error) {
    if (circuit->settings.module_count > 1)
        vk_error_prefix(error, "module %zu", index + 1);
    return false;
}

/* With one module the chip and the pins can be worked out. With several they cannot. */
static bool check_fully_named(const vk_module *module, const char *name, vk_error *error) {
    const vk_part *part = module->setup.part;
    if (!part)
        return VK_FAIL(error, "the board %s fits any chip; add one, as --module %s:chip=tm1637,...",
                       name, name);
    for (vk_pin pin = vk_first_pin(part); pin < VK_PINS; pin++) {
        if (!*module->setup.signal[pin].text)
            return VK_FAIL(error, "%s needs %s= too; write it as --module %s:%sclk=B,dio=C",
                           vk_part_label(part).text, vk_pin_key(pin), name,
                           part->bus.has_strobe ? "stb=A," : "");
    }
    return true;
}

static bool load_named_module(vk_module *module, const vk_setup *settings, unsigned index,
                              vk_error *error) {
    vk_module_setting named = vk_module_setting_at(settings, index);
    bool known = vk_module_name_is_chip(named.name) || vk_board_exists(named.name);
    if (!known && strchr(vk_base_name(named.name), ':'))
        return VK_FAIL(error, "--module %s: write it as NAME:stb=A,clk=B,dio=C", named.name);
    if (!known)
        return VK_FAIL(error,
                       "--module %s: there is no such board, board file or chip; 'vksim boards' "
                       "and 'vksim chips' list them",
                       named.name);
    return vk_module_load_board(module, error) &&
           (settings->module_count == 1 || check_fully_named(module, named.name, error));
}

static bool make_room(vk_circuit *circuit, size_t more) {
    return vk_array_reserve(&circuit->modules.at, &circuit->modules.capacity,
                            circuit->modules.count + more, sizeof(void *));
}

static bool add_module(vk_circuit *circuit, unsigned index, vk_error *error) {
    const vk_setup *settings = &circuit->settings;
    vk_module *module = calloc(1, sizeof *module);
    if (!module || !make_room(circuit, 1)) {
        free(module);
        return VK_NO_MEMORY(error);
    }
    circuit->modules.at[circuit->modules.count++] = module;
    for (vk_pin pin = 0; pin < VK_PINS; pin++)
        module->line[pin] = VK_NO_LINE;
    if (!vk_setup_for_module(&module->setup, settings, index, error))
        return false;
    bool ok = settings->module_count ? load_named_module(module, settings, index, error)
                                     : vk_module_load_board(module, error);
    return ok || vk_circuit_fail_in(circuit, index, error);
}

bool vk_circuit_build(vk_circuit *circuit, const vk_setup *settings, vk_error *error) {
    circuit->expected_end = VK_LONG_AGO;
    bool ok = vk_setup_merge(&circuit->settings, settings, error);
    for (unsigned i = 0; ok && i < VK_MAX(settings->module_count, 1); i++)
        ok = add_module(circuit, i, error);
    return ok;
}

bool vk_circuit_take_modules(vk_circuit *circuit, vk_circuit *other) {
    if (!make_room(circuit, other->modules.count))
        return false;
    for (size_t i = 0; i < other->modules.count; i++)
        circuit->modules.at[circuit->modules.count++] = other->modules.at[i];
    other->modules.count = 0;
    return true;
}

void vk_circuit_remove(vk_circuit *circuit, vk_module *module) {
    size_t kept = 0;
    for (size_t i = 0; i < circuit->modules.count; i++) {
        if (circuit->modules.at[i] != module)
            circuit->modules.at[kept++] = circuit->modules.at[i];
    }
    circuit->modules.count = kept;
    circuit->unsettled = true; /* it may have been pulling a line */
    vk_module_close(module);
    free(module);
}

void vk_circuit_note_wiring(vk_circuit *circuit) {
    for (size_t i = 0; i < circuit->modules.count; i++) {
        vk_module *module = circuit->modules.at[i];
        module->setup.shares_clock = module->setup.crossed = false;
        for (size_t other = 0; other < circuit->modules.count; other++) {
            const uint32_t *line = circuit->modules.at[other]->line;
            if (other == i)
                continue;
            module->setup.shares_clock |= line[VK_CLK] == module->line[VK_CLK];
            module->setup.crossed |=
                line[VK_CLK] == module->line[VK_DIO] && line[VK_DIO] == module->line[VK_CLK];
        }
    }
}

bool vk_circuit_power_on(vk_circuit *circuit, vk_sample first, vk_error *error) {
    vk_circuit_note_wiring(circuit);
    for (size_t i = 0; i < circuit->modules.count; i++) {
        vk_module *module = circuit->modules.at[i];
        vk_sample own = {first.time, vk_module_pins_in(module, first.pins)};
        if (!vk_module_fit_board(module, error) || !vk_module_power_on(module, own, error))
            return vk_circuit_fail_in(circuit, i, error);
    }
    return true;
}

bool vk_circuit_power_on_live(vk_circuit *circuit, vk_error *error) {
    for (size_t i = 0; i < circuit->modules.count; i++) {
        vk_module *module = circuit->modules.at[i];
        module->setup.trace = VK_TRACE_HOST;
        module->setup.live = true;
        if (!vk_module_fit_board(module, error) ||
            !vk_module_power_on(module, (vk_sample){0, VK_ALL_FLOATING}, error))
            return vk_circuit_fail_in(circuit, i, error);
    }
    return true;
}

bool vk_circuit_record(vk_circuit *circuit, size_t most_blocks, vk_error *error) {
    for (size_t i = 0; i < circuit->modules.count; i++) {
        if (!vk_module_record(circuit->modules.at[i], most_blocks, error))
            return false;
    }
    return true;
}

bool vk_circuit_tape_full(const vk_circuit *circuit) {
    bool full = false;
    for (size_t i = 0; i < circuit->modules.count; i++)
        full |= circuit->modules.at[i]->tape_full;
    return full;
}

void vk_circuit_keep_chips(vk_circuit *circuit) {
    for (size_t i = 0; i < circuit->modules.count; i++)
        circuit->modules.at[i]->kept = circuit->modules.at[i]->sim.chip;
}

void vk_circuit_finish(vk_circuit *circuit) {
    vk_circuit_settle(circuit);
    for (size_t i = 0; i < circuit->modules.count; i++)
        vk_module_finish(circuit->modules.at[i]);
}

void vk_circuit_close(vk_circuit *circuit) {
    for (size_t i = 0; i < circuit->modules.count; i++) {
        vk_module_close(circuit->modules.at[i]);
        free(circuit->modules.at[i]);
    }
    free(circuit->modules.at);
    vk_setup_free(&circuit->settings);
    *circuit = (vk_circuit){.unsettled = false};
}

/* The lines of a running circuit: what the host drives, what the chips pull, and what it reads. */
#include "sim/engine/circuit.h"

/* An edge can make a chip pull, and that pull can be an edge for another chip. A real circuit
 * settles within two rounds. The limit only stops two chips that keep clocking each other. */
enum { MOST_ROUNDS = 4 };

/* In a recording of the wire itself, the chip's pull is already in the samples. */
static bool pulls_line(const vk_module *module, uint32_t line) {
    return module->sim.chip.bus.pull && module->sim.host_trace && module->line[VK_DIO] == line &&
           line != VK_NO_LINE;
}

/* A chip that is listening sees another's ACK or key bit as it would see the host's low. */
static vk_pins pins_with_other_pulls(const vk_circuit *circuit, const vk_module *module) {
    const vk_bus *bus = &module->sim.chip.bus;
    vk_pins pins = module->host_pins;
    for (size_t i = 0; i < circuit->modules.count; i++) {
        const vk_module *other = circuit->modules.at[i];
        for (vk_pin pin = 0; pin < VK_PINS && other != module; pin++) {
            bool own_turn = pin == VK_DIO && (bus->pull || bus->replying);
            if (!own_turn && pulls_line(other, module->line[pin]))
                pins = vk_pins_with(pins, pin, VK_PIN_LOW);
        }
    }
    return pins;
}

/* Returns whether any chip got new levels. All levels are worked out before any chip moves, so
 * the order of the modules does not matter. */
static bool pass_levels_on(vk_circuit *circuit) {
    bool changed = false;
    for (size_t i = 0; i < circuit->modules.count; i++)
        circuit->modules.at[i]->next_pins = pins_with_other_pulls(circuit, circuit->modules.at[i]);
    for (size_t i = 0; i < circuit->modules.count; i++) {
        vk_module *module = circuit->modules.at[i];
        /* Its observers hear of the host's change even if another chip's pull hides it. */
        bool host_moved = module->settled_host_pins != module->host_pins;
        module->settled_host_pins = module->host_pins;
        if (host_moved || module->next_pins != module->sim.pins) {
            vk_module_step(module, module->next_pins);
            changed = true;
        }
    }
    return changed;
}

/* A host may release DIO as CLK falls, and the chip then pulls it before it has risen. If that line
 * is another chip's CLK, that chip must not see a pulse. So the falling clock goes first. */
static void let_crossed_clocks_fall(vk_circuit *circuit) {
    for (size_t i = 0; i < circuit->modules.count; i++) {
        vk_module *module = circuit->modules.at[i];
        if (module->setup.crossed &&
            vk_pin_is(module->sim.pins & ~module->host_pins, VK_CLK, VK_PIN_HIGH))
            vk_module_step(module, pins_with_other_pulls(circuit, module));
    }
}

static void settle_lines(vk_circuit *circuit) {
    unsigned rounds = 0;
    circuit->unsettled = false;
    let_crossed_clocks_fall(circuit);
    while (rounds < MOST_ROUNDS && pass_levels_on(circuit))
        rounds++;
}

/* A chip that is alone sees just what the host does. */
static void settle_alone(vk_circuit *circuit) {
    vk_module *module = circuit->modules.at[0];
    circuit->unsettled = false;
    module->settled_host_pins = module->host_pins;
    if (module->host_pins != module->sim.pins)
        vk_module_step(module, module->host_pins);
}

void vk_circuit_settle(vk_circuit *circuit) {
    if (circuit->unsettled && circuit->modules.count == 1)
        settle_alone(circuit);
    else if (circuit->unsettled)
        settle_lines(circuit);
}

static vk_time next_alarm(const vk_circuit *circuit) {
    vk_time alarm = VK_NEVER;
    for (size_t i = 0; i < circuit->modules.count; i++)
        alarm = VK_MIN(alarm, circuit->modules.at[i]->sim.alarm);
    return alarm;
}

static void wait_all(vk_circuit *circuit, vk_time until) {
    for (size_t i = 0; i < circuit->modules.count; i++)
        vk_sim_wait(&circuit->modules.at[i]->sim, until);
}

/* Several chips go from alarm to alarm together. Then their observers hear everything in the
 * order of time, and a slow line that makes one chip pull reaches the others. */
static void wait_together(vk_circuit *circuit, vk_time until) {
    for (vk_time alarm; (alarm = next_alarm(circuit)) <= until;) {
        wait_all(circuit, alarm);
        settle_lines(circuit);
    }
    wait_all(circuit, until);
}

void vk_circuit_wait(vk_circuit *circuit, vk_time until) {
    vk_circuit_settle(circuit);
    if (circuit->modules.count == 1)
        vk_sim_wait(&circuit->modules.at[0]->sim, until);
    else
        wait_together(circuit, until);
}

void vk_circuit_feed(vk_circuit *circuit, const vk_sample *samples, size_t count) {
    if (circuit->modules.count == 1) {
        vk_module_feed(circuit->modules.at[0], samples, count);
        return;
    }
    for (const vk_sample *sample = samples; sample < samples + count; sample++) {
        vk_circuit_wait(circuit, sample->time);
        for (size_t i = 0; i < circuit->modules.count; i++) {
            vk_module *module = circuit->modules.at[i];
            module->host_pins = vk_module_pins_in(module, sample->pins);
        }
        settle_lines(circuit);
    }
}

void vk_circuit_drive(vk_circuit *circuit, vk_time time, uint32_t line, vk_pin_state state) {
    if (time > vk_circuit_now(circuit))
        vk_circuit_wait(circuit, time);
    for (size_t i = 0; i < circuit->modules.count; i++) {
        vk_module *module = circuit->modules.at[i];
        for (vk_pin pin = 0; pin < VK_PINS; pin++) {
            if (module->line[pin] != line || vk_pin_get(module->host_pins, pin) == state)
                continue;
            /* A pulse with no length must reach the chip, so that the rules can report it. */
            if (vk_pin_is(module->host_pins ^ module->settled_host_pins, pin, VK_PIN_HIGH))
                vk_circuit_settle(circuit);
            module->host_pins = vk_pins_with(module->host_pins, pin, state);
            circuit->unsettled = true;
        }
    }
}

static bool is_sending(const vk_module *module, uint32_t line) {
    const vk_bus *bus = &module->sim.chip.bus;
    return module->line[VK_DIO] == line && (bus->replying || bus->pull);
}

bool vk_circuit_read(vk_circuit *circuit, vk_time time, uint32_t line) {
    bool any_sending = false;
    bool high = true;
    vk_circuit_wait(circuit, time);
    for (size_t i = 0; i < circuit->modules.count; i++)
        any_sending |= is_sending(circuit->modules.at[i], line);
    /* While a chip is sending, the read is meant for it, and the others' rules must not see it. */
    for (size_t i = 0; i < circuit->modules.count; i++) {
        vk_module *module = circuit->modules.at[i];
        if (any_sending && !is_sending(module, line))
            continue;
        for (vk_pin pin = 0; pin < VK_DIO; pin++)
            high &= module->line[pin] != line || vk_pin_is(module->sim.levels, pin, VK_PIN_HIGH);
        if (module->line[VK_DIO] == line)
            high &= vk_sim_read(&module->sim);
    }
    return high;
}

bool vk_circuit_level(vk_circuit *circuit, vk_time time, uint32_t line) {
    bool high = true;
    vk_circuit_wait(circuit, time);
    for (size_t i = 0; i < circuit->modules.count; i++) {
        const vk_module *module = circuit->modules.at[i];
        for (vk_pin pin = 0; pin < VK_PINS; pin++)
            high &= module->line[pin] != line || vk_pin_is(module->sim.levels, pin, VK_PIN_HIGH);
        high &= !pulls_line(module, line);
    }
    return high;
}

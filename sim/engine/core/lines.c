/* Lines with a pull-up and a capacitor. Driving one takes no time. A released one reaches the
 * chip's threshold a fixed time later. A line that is pulled low starts its next rise from 0 V. */
#include "sim/engine/core/edges.h"

static void apply(vk_sim *sim, vk_pins levels) {
    const vk_bus *bus = &sim->chip.bus;
    bool pulled = bus->pull;
    if (vk_pin_is(levels & ~sim->levels, VK_CLK, VK_PIN_HIGH) && sim->rising[VK_DIO] != VK_NEVER)
        vk_sim_tell(sim, (vk_event){.kind = VK_EVENT_CLOCK_TOO_EARLY});
    vk_sim_apply(sim, levels);
    /* When the chip lets go, the line rises just as slowly. */
    if (pulled && !bus->pull && vk_pin_yields(sim->pins, VK_DIO)) {
        sim->levels = vk_pins_with(sim->levels, VK_DIO, VK_PIN_LOW);
        vk_chip_data_stays_low(&sim->chip);
        sim->rising[VK_DIO] = sim->now + sim->rise_time;
    }
}

void vk_lines_drive(vk_sim *sim, vk_pins pins_before) {
    vk_pins levels = sim->levels;
    /* Most hosts drive their pins most of the time, and then nothing is slow. */
    if (!((sim->pins | pins_before) & ~(vk_pins)VK_ALL_HIGH)) {
        vk_sim_apply(sim, sim->pins);
        return;
    }
    for (vk_pin pin = vk_first_pin(sim->chip.part); pin < VK_PINS; pin++) {
        vk_pin_state state = vk_pin_get(sim->pins, pin);
        if (state & VK_PIN_RELEASED) {
            if (!vk_pin_is(levels, pin, VK_PIN_HIGH) && sim->rising[pin] == VK_NEVER)
                sim->rising[pin] = sim->now + sim->rise_time;
            continue;
        }
        /* A weak high raises the line quickly only at the moment when the host sets it. */
        if (state == VK_PIN_WEAK_HIGH && state == vk_pin_get(pins_before, pin))
            continue;
        if (!(state & VK_PIN_HIGH) && sim->rising[pin] != VK_NEVER)
            vk_sim_tell(sim, (vk_event){.kind = VK_EVENT_RISE_CUT_SHORT, .pin = pin});
        sim->rising[pin] = VK_NEVER;
        levels = vk_pins_with(levels, pin, state & VK_PIN_HIGH);
    }
    apply(sim, levels);
}

void vk_lines_arrive(vk_sim *sim) {
    vk_pins levels = sim->levels;
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        if (sim->rising[pin] <= sim->now) {
            sim->rising[pin] = VK_NEVER;
            sim->any_rose = true;
            levels = vk_pins_with(levels, pin, VK_PIN_HIGH);
        }
    }
    apply(sim, levels);
}

/* A hole in the recording. The chip keeps its state, and the lines have no edges until it ends. */
#include "sim/engine/core/edges.h"

static bool any_unrecorded(vk_pins pins) {
    bool any = false;
    for (vk_pin pin = 0; pin < VK_PINS; pin++)
        any |= vk_pin_get(pins, pin) == VK_PIN_UNRECORDED;
    return any;
}

static void begin_gap(vk_sim *sim) {
    vk_sim_take_held_stop(sim);
    vk_sim_tell(sim, (vk_event){.kind = VK_EVENT_GAP});
    if (sim->chip.bus.open)
        vk_sim_end_frame(sim, true);
    sim->frame.number = 0;
    sim->clk_rose = sim->clk_fell = VK_LONG_AGO;
    for (vk_pin pin = 0; pin < VK_PINS; pin++)
        sim->rising[pin] = VK_NEVER;
    sim->had_gap = true;
}

bool vk_gap_takes_sample(vk_sim *sim) {
    bool was_in_gap = sim->in_gap;
    sim->in_gap = any_unrecorded(sim->pins);
    if (!sim->in_gap && !was_in_gap)
        return false;
    if (!was_in_gap)
        begin_gap(sim);
    sim->levels = sim->pins & VK_ALL_HIGH;
    sim->data_moved = VK_LONG_AGO;
    vk_chip_jump_to_levels(&sim->chip, vk_pin_is(sim->levels, VK_CLK, VK_PIN_HIGH),
                           vk_pin_is(sim->levels, VK_DIO, VK_PIN_HIGH));
    return true;
}

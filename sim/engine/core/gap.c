/* Time that is not in the recording: a gap in it, or the time before it began.
 * In a gap the chip keeps its state, and the lines have no edges. */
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
    sim->out_of_step = !sim->chip.part->bus.has_strobe;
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

/* Call it at the eighth rise of the first frame. A host that sets up its pins makes one clock. */
static bool may_have_begun_inside_a_frame(const vk_sim *sim) {
    uint64_t earlier_edges = sim->edges[VK_CLK] - 2 * (uint64_t)VK_BYTE_BITS;
    vk_time clock_period = (sim->now - sim->frame.start) / VK_BYTE_BITS;
    if (sim->setup->warm)
        return earlier_edges || sim->frame.start - sim->start < clock_period;
    return earlier_edges > 2;
}

/* Some working hosts lower DIO while CLK is high inside a frame, as in the ninth clock. A chip that
 * is in that frame ignores it. A simulator that has missed the frame's start would see a start. */
bool vk_gap_drops_false_frame(vk_sim *sim, uint8_t command) {
    sim->out_of_step = !vk_command_is_usual(sim->chip.part, command) &&
                       (sim->had_gap || may_have_begun_inside_a_frame(sim));
    if (!sim->out_of_step)
        return false;
    vk_sim_tell(sim, (vk_event){.kind = VK_EVENT_FALSE_START});
    sim->frame.number = 0;
    vk_chip_jump_to_levels(&sim->chip, true, sim->chip.bus.host_data);
    return true;
}

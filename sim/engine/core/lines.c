/* Lines with a pull-up and a capacitor. Driving one is instant; a released one reaches the chip's
 * threshold a fixed time later. A line that is pulled low starts its next rise from 0 V. */
#include "sim/engine/core/edges.h"

enum { LOST_PULSES_THAT_MATTER = 8 }; /* fewer, outside a frame, are pin set-up */

void vk_lines_late(vk_sim *sim, vk_pin pin, const char *when) {
    vk_time needed = sim->setup->rise_time;
    vk_time had = sim->now - (sim->rising[pin] - needed);
    vk_finding *finding = vk_sim_count(sim, VK_RULE_SLOW_EDGE, VK_ERROR, vk_sim_place(sim));
    if (!finding || finding->count > 1)
        return;
    finding->worst = had;
    finding->limit = needed;
    vk_finding_describe(finding,
                        "%s had been rising for %s %s; on this board it needs %s to read as high\n"
                        "wait at least %s after releasing a line, or remove the capacitors, or "
                        "fit a stronger pull-up",
                        vk_pin_name(pin), vk_time_text(had).text, when, vk_time_text(needed).text,
                        vk_time_text(needed + VK_US).text);
}

static void apply(vk_sim *sim, uint32_t levels) {
    const vk_bus *bus = &sim->chip.bus;
    uint32_t clk = 1 << VK_CLK;
    uint32_t dio = 1 << VK_DIO;
    bool pulled = bus->pull;
    bool clocked = levels & ~sim->levels & clk && bus->open && bus->bits != VK_BYTE_BITS;
    if (clocked && !pulled && sim->rising[VK_DIO] != VK_NEVER)
        vk_lines_late(sim, VK_DIO, "when CLK rose");
    vk_sim_apply(sim, levels);
    /* When the chip lets go, the line has the same climb ahead of it. */
    if (pulled && !bus->pull && vk_pin_is(sim->pins, VK_DIO, VK_PIN_RELEASED)) {
        sim->levels &= ~dio;
        sim->chip.bus.host_data = false;
        sim->rising[VK_DIO] = sim->now + sim->setup->rise_time;
    }
}

static void cut_short(vk_sim *sim, vk_pin pin) {
    const vk_bus *bus = &sim->chip.bus;
    /* On the data line only a lost stop matters; a late bit is caught at its clock. */
    bool stop =
        !sim->chip.part->bus.has_strobe && bus->clk && !bus->pull && bus->bits != VK_ACK_CLOCK;
    if (pin == VK_DIO ? stop && bus->open
                      : bus->open || ++sim->lost_pulses >= LOST_PULSES_THAT_MATTER)
        vk_lines_late(sim, pin, "when the host pulled it low again");
}

void vk_lines_drive(vk_sim *sim) {
    uint32_t levels = sim->levels;
    for (vk_pin pin = vk_first_pin(sim->chip.part); pin < VK_PINS; pin++) {
        bool high = vk_pin_is(sim->pins, pin, VK_PIN_HIGH);
        if (vk_pin_is(sim->pins, pin, VK_PIN_RELEASED)) {
            if (!vk_pin_is(levels, pin, VK_PIN_HIGH) && sim->rising[pin] == VK_NEVER)
                sim->rising[pin] = sim->now + sim->setup->rise_time;
            continue;
        }
        if (!high && sim->rising[pin] != VK_NEVER)
            cut_short(sim, pin);
        sim->rising[pin] = VK_NEVER;
        levels = vk_pins_with(levels, pin, high ? VK_PIN_HIGH : 0);
    }
    apply(sim, levels);
}

void vk_lines_arrive(vk_sim *sim) {
    uint32_t levels = sim->levels;
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        if (sim->rising[pin] <= sim->now) {
            sim->rising[pin] = VK_NEVER;
            sim->any_rose = true;
            levels |= 1U << pin;
        }
    }
    apply(sim, levels);
}

#include "sim/engine/rules/slow_edges.h"

#include "sim/base/units.h"

enum { LOST_PULSES_THAT_MATTER = 8 }; /* fewer, outside a frame, are only the set-up of pins */

static void report(const vk_sim *sim, vk_findings *findings, vk_pin pin, vk_place place,
                   const char *when) {
    vk_time needed = sim->rise_time;
    vk_time had = sim->now - (sim->rising[pin] - needed);
    if (needed == VK_NO_PULL_UP) {
        VK_REPORT(findings, VK_RULE_NO_PULL_UP, place,
                  "%s was released, and with no pull-up it was still low %s\n"
                  "add a pull-up of 1 to 10 kohm to %s",
                  vk_pin_name(pin), when, vk_pin_name(pin));
        return;
    }
    vk_finding *finding = vk_findings_count(findings, VK_RULE_SLOW_EDGE, VK_ERROR, place);
    if (!finding || finding->count > 1)
        return;
    finding->worst = had;
    finding->limit = needed;
    vk_finding_describe(finding,
                        "%s had been rising for %s %s; on this board it needs %s to read as high\n"
                        "wait at least %s after releasing a line, or remove the capacitors, or "
                        "use a stronger pull-up",
                        vk_pin_name(pin), vk_time_text(had).text, when, vk_time_text(needed).text,
                        vk_time_text(needed + VK_US).text);
}

static bool loses_a_stop(const vk_sim *sim) {
    const vk_bus *bus = &sim->chip.bus;
    return !sim->chip.part->bus.has_strobe && bus->open && bus->clk && !bus->pull &&
           bus->bits != VK_ACK_CLOCK;
}

void vk_slow_edges_cut_short(vk_slow_edge_rules *rules, const vk_sim *sim, vk_findings *findings,
                             vk_pin pin) {
    bool matters = false;
    if (pin == VK_DIO)
        matters = loses_a_stop(sim); /* a late bit is caught at its clock */
    else
        matters = sim->chip.bus.open || ++rules->lost_pulses >= LOST_PULSES_THAT_MATTER;
    if (matters)
        report(sim, findings, pin, pin == VK_CLK ? vk_next_clock_place(sim) : vk_clock_place(sim),
               "when the host pulled it low again");
}

void vk_slow_edges_early_clock(const vk_sim *sim, vk_findings *findings) {
    const vk_bus *bus = &sim->chip.bus;
    if (bus->open && bus->bits != VK_BYTE_BITS && !bus->pull)
        report(sim, findings, VK_DIO, vk_next_clock_place(sim), "when CLK rose");
}

void vk_slow_edges_host_reads(const vk_sim *sim, vk_findings *findings) {
    const vk_bus *bus = &sim->chip.bus;
    unsigned command_clocks = bus->ack_slot ? VK_ACK_CLOCK : VK_BYTE_BITS;
    bool in_ack = bus->bits == (bus->clk ? VK_ACK_CLOCK : VK_BYTE_BITS);
    bool key_bit = bus->replying && sim->frame.clocks >= command_clocks && !in_ack;
    if (key_bit && !bus->pull && sim->rising[VK_DIO] != VK_NEVER)
        report(sim, findings, VK_DIO, bus->clk ? vk_clock_place(sim) : vk_next_clock_place(sim),
               "when the host read it");
}

void vk_slow_edges_release_race(const vk_sim *sim, vk_findings *findings) {
    vk_place place = vk_clock_place(sim);
    place.time = sim->released_at;
    VK_REPORT(findings, VK_RULE_RELEASE_RACE, place,
              "DIO was released while CLK was high, %s before CLK fell. With 10 kohm and 100 pF it "
              "has not risen by then, so this is no stop; with a stronger pull-up it may be one\n"
              "lower CLK first, and then release DIO. If a stop is meant, wait 2 us after it",
              vk_time_text(sim->now - sim->released_at).text);
}

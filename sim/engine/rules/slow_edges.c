#include "sim/engine/rules/slow_edges.h"

#include "sim/base/units.h"

enum { LOST_PULSES_THAT_MATTER = 8 }; /* fewer, outside a frame, are only the set-up of pins */

static void report(const vk_sim *sim, vk_findings *findings, vk_pin pin, const char *when) {
    vk_time needed = sim->setup->rise_time;
    vk_time had = sim->now - (sim->rising[pin] - needed);
    vk_finding *finding =
        vk_findings_count(findings, VK_RULE_SLOW_EDGE, VK_ERROR, vk_clock_place(sim));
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
        report(sim, findings, pin, "when the host pulled it low again");
}

void vk_slow_edges_early_clock(const vk_sim *sim, vk_findings *findings) {
    const vk_bus *bus = &sim->chip.bus;
    if (bus->open && bus->bits != VK_BYTE_BITS && !bus->pull)
        report(sim, findings, VK_DIO, "when CLK rose");
}

void vk_slow_edges_host_reads(const vk_sim *sim, vk_findings *findings) {
    const vk_bus *bus = &sim->chip.bus;
    unsigned command_clocks = bus->ack_slot ? VK_ACK_CLOCK : VK_BYTE_BITS;
    bool in_ack = bus->bits == (bus->clk ? VK_ACK_CLOCK : VK_BYTE_BITS);
    bool key_bit = bus->replying && sim->frame.clocks >= command_clocks && !in_ack;
    if (key_bit && !bus->pull && sim->rising[VK_DIO] != VK_NEVER)
        report(sim, findings, VK_DIO, "when the host read it");
}

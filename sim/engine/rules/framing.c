/* Rules about how frames begin and end. */
#include "sim/engine/core/sim.h"

#include <inttypes.h>

static bool three_wire(const vk_sim *sim) {
    return sim->chip.part->bus.has_strobe;
}

static bool foreign(const vk_sim *sim) {
    return sim->chip.part->commands == VK_COMMANDS_OPCODES && sim->frame.kind == VK_EXPECT_IGNORED;
}

static void judge_stray_clocks(vk_sim *sim) {
    uint64_t clocks = sim->bus.stray_clocks;
    /* Modules often share CLK. The others' clocks then pass with this data line at rest. */
    bool with_data = sim->bus.stray_levels == 3;
    sim->bus.stray_clocks = sim->bus.stray_levels = 0;
    if (clocks < 2)
        return;
    /* With STB high from the start, the clocks were another device's. */
    bool began_inside = !three_wire(sim) || sim->edges[VK_STB] == 2;
    if (!sim->frame_count && began_inside)
        VK_REPORT(sim, VK_RULE_CUT_FRAME, ((vk_place){sim->start, 0, -1}),
                  "%" PRIu64 " clocks came before the first %s, and wrote nothing\n"
                  "if the chip was already running, give --warm",
                  clocks, three_wire(sim) ? "fall of STB" : "start");
    else if (!three_wire(sim) && clocks >= VK_BYTE_BITS && with_data)
        VK_REPORT(sim, VK_RULE_MISSING_START, ((vk_place){sim->now, 0, -1}),
                  "%" PRIu64 " clocks came with no start before them, and the chip ignored them\n"
                  "begin each frame by lowering the data line while CLK is high",
                  clocks);
}

void vk_framing_open(vk_sim *sim) {
    judge_stray_clocks(sim);
    sim->bus.masked_stop.frame = sim->bus.driven_bit.frame = 0;
}

void vk_framing_restart(vk_sim *sim) {
    /* A repeated start is ordinary I2C. */
    if (!sim->frame.total_bytes || foreign(sim))
        return;
    VK_REPORT(sim, VK_RULE_MISSING_STOP, vk_sim_frame_place(sim),
              "a start came after 0x%02x with no stop before it%s\n"
              "end each frame by lowering CLK, lowering the data line, raising CLK and then "
              "raising the data line",
              sim->frame.bytes[sim->frame.count - 1],
              vk_chip_ignores_restart(&sim->chip) ? ", so the bytes after it are taken as data"
                                                  : "");
}

static void report_floating(vk_sim *sim, vk_pin pin, vk_place place) {
    VK_REPORT(sim, VK_RULE_UNDEFINED_LEVEL, place,
              "%s floats inside a frame, though it was driven in other frames\n"
              "make the pin an output again before each write",
              vk_pin_name(pin));
}

/* One such pulse of STB is a host that sets up its pins after a restart. */
static void judge_clockless_frame(vk_sim *sim) {
    if (vk_pin_letter(sim->pins, VK_CLK) != 'z' || !(sim->bus.driven_high >> VK_CLK & 1))
        return;
    if (sim->bus.floated_after == sim->frame_count + 1)
        report_floating(sim, VK_CLK, vk_sim_frame_place(sim));
    sim->bus.floated_after = sim->frame_count + 1;
}

void vk_framing_close(vk_sim *sim, unsigned bits) {
    if (!sim->frame.clocks && three_wire(sim))
        judge_clockless_frame(sim);
    /* A stop takes one clock of its own. */
    unsigned harmless = three_wire(sim) && sim->frame.total_bytes ? 0 : 1;
    if (bits >= VK_BYTE_BITS) {
        VK_REPORT(sim, VK_RULE_MISSING_ACK, vk_sim_frame_place(sim),
                  "the frame ended with no ninth clock after its %s\n"
                  "clock once more after every byte, before the stop",
                  sim->frame.kind == VK_EXPECT_READ ? "key byte" : "last byte");
    } else if (bits > harmless) {
        sim->frame.lost_bits += bits;
        vk_framing_confirm_masked_stop(sim);
        VK_REPORT(sim, VK_RULE_PARTIAL_BYTE, vk_sim_frame_place(sim),
                  "the frame ended %u clock%s into byte %" PRIu64 ", which the chip drops\n"
                  "send %d clocks a byte; look for a glitch on CLK, or an interrupt that uses "
                  "the same pins",
                  bits, vk_plural(bits), sim->frame.total_bytes + 1,
                  sim->chip.bus.ack_slot ? VK_ACK_CLOCK : VK_BYTE_BITS);
    }
}

/* A host that leaves out the ninth clock makes its stop while the chip holds the line. But some
 * working hosts release the line just then, so it counts only if the frame then goes wrong. */
void vk_framing_masked_stop(vk_sim *sim) {
    sim->bus.masked_stop = vk_sim_place(sim);
}

void vk_framing_confirm_masked_stop(vk_sim *sim) {
    if (sim->bus.masked_stop.frame)
        VK_REPORT(sim, VK_RULE_MISSING_ACK, sim->bus.masked_stop,
                  "a stop came in place of the ninth clock, so the chip's ACK hid it and the "
                  "frame went on\nclock once more after every byte, before the stop");
    sim->bus.masked_stop.frame = 0;
}

void vk_framing_levels(vk_sim *sim) {
    const vk_bus *bus = &sim->chip.bus;
    bool hosts_bit = !bus->replying && bus->bits != VK_BYTE_BITS && !foreign(sim);
    if (sim->frame.clocks < 2)
        return;
    for (vk_pin pin = VK_CLK; pin <= (hosts_bit ? VK_DIO : VK_CLK); pin++) {
        char level = vk_pin_letter(sim->pins, pin);
        if (level == '1' && sim->frame.clocks < VK_BYTE_BITS)
            sim->bus.driven_high |= 1U << pin;
        if (level == 'x')
            VK_REPORT(sim, VK_RULE_UNDEFINED_LEVEL, vk_sim_place(sim),
                      "%s is x at a clock, and is taken as high\n"
                      "look for a register with no reset, or for two drivers on the pin",
                      vk_pin_name(pin));
        else if (level == 'z' && three_wire(sim) && sim->bus.driven_high >> pin & 1)
            report_floating(sim, pin, vk_sim_place(sim));
    }
}

void vk_framing_finish(vk_sim *sim) {
    const vk_bus *bus = &sim->chip.bus;
    if (!bus->open && sim->frame_count)
        judge_stray_clocks(sim);
    if (!bus->open || sim->frame.clocks < 2)
        return;
    if (bus->bits == VK_ACK_CLOCK)
        vk_framing_confirm_masked_stop(sim);
    vk_time still = sim->now - VK_MAX(sim->timing.rise, sim->timing.fall);
    if (bus->ack_slot && !bus->pull && still >= VK_STALL && !sim->setup->timeless)
        VK_REPORT(sim, VK_RULE_CUT_FRAME, vk_sim_frame_place(sim),
                  "the recording ends with CLK at rest for %s, %u clock%s into byte %" PRIu64
                  "\nif the host waits for an ACK there, a clock was lost or gained",
                  vk_time_text(still).text, bus->bits, vk_plural(bus->bits),
                  sim->frame.total_bytes + (bus->bits < VK_BYTE_BITS));
    else
        VK_REPORT(sim, VK_RULE_CUT_FRAME, vk_sim_frame_place(sim),
                  "the recording ends inside a frame; its whole bytes have been taken");
}

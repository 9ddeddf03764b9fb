#include "sim/engine/rules/framing.h"

#include "sim/base/units.h"
#include "sim/engine/rules/commands.h"

#include <inttypes.h>

enum { FRAGMENTS_IN_A_ROW = 4 };

static bool three_wire(const vk_sim *sim) {
    return sim->chip.part->bus.has_strobe;
}

/* The frame is for another device on the same I2C bus. */
static bool foreign(const vk_sim *sim) {
    return sim->chip.part->commands == VK_COMMANDS_OPCODES && sim->frame.kind == VK_EXPECT_IGNORED;
}

static void judge_stray_clocks(vk_framing_rules *rules, const vk_sim *sim, vk_findings *findings) {
    uint64_t clocks = rules->after_gap ? 0 : rules->stray_clocks;
    /* Modules often share CLK. The clocks for the others then pass with this data line at rest.
     * So do the nine clocks and the stop with which an I2C master frees a stuck bus. */
    bool with_data = rules->stray_low && rules->stray_high;
    rules->stray_clocks = 0;
    rules->stray_low = rules->last_stray_low = rules->stray_high = rules->after_gap = false;
    if (clocks < 2 || (sim->setup->shares_clock && !three_wire(sim) && !with_data))
        return;
    /* If STB was high from the start, the clocks were for another device. */
    bool began_inside = three_wire(sim) ? sim->edges[VK_STB] == 2 : !vk_sim_saw_power_on(sim);
    if (!sim->frame_count && began_inside)
        VK_REPORT(findings, VK_RULE_CUT_FRAME, vk_time_place(sim->start),
                  "%" PRIu64 " clocks came before the first %s, and wrote nothing\n%s", clocks,
                  three_wire(sim) ? "fall of STB" : "start",
                  sim->setup->warm || vk_sim_saw_power_on(sim)
                      ? ""
                      : "if the chip was already running, give --warm");
    else if (!three_wire(sim) && clocks >= VK_BYTE_BITS && with_data)
        VK_REPORT(findings, VK_RULE_MISSING_START, vk_time_place(sim->now),
                  "%" PRIu64 " clocks came with no start before them, and the chip ignored them\n"
                  "%sbegin each frame by lowering the data line while CLK is high",
                  clocks, sim->frame_count ? "" : "set both lines high at start-up, and ");
}

void vk_framing_frame_opens(vk_framing_rules *rules, const vk_sim *sim, vk_findings *findings) {
    judge_stray_clocks(rules, sim, findings);
    rules->masked_stop.frame = 0;
}

void vk_framing_gap(vk_framing_rules *rules, const vk_sim *sim, vk_findings *findings) {
    VK_REPORT(findings, VK_RULE_GAP, vk_frame_place(sim),
              "the recording has a gap%s; what the host sent in it is missing here",
              sim->chip.bus.open ? ", which cuts a frame" : "");
    rules->after_gap = true;
    rules->restart.frame = 0;
}

void vk_framing_false_start(vk_framing_rules *rules, const vk_sim *sim) {
    rules->stray_clocks = sim->frame.clocks;
    rules->after_gap = sim->had_gap;
}

/* Some working hosts make a start just before their stop. So it counts only if a byte follows. */
void vk_framing_restart(vk_framing_rules *rules, const vk_sim *sim) {
    /* A repeated start is ordinary I2C. */
    if (!sim->frame.total_bytes || foreign(sim))
        return;
    rules->restart = vk_frame_place(sim);
    rules->before_restart = sim->frame.bytes[sim->frame.count - 1];
}

static void report_restart(vk_framing_rules *rules, const vk_sim *sim, vk_findings *findings) {
    VK_REPORT(findings, VK_RULE_MISSING_STOP, rules->restart,
              "a start came after 0x%02x with no stop before it%s\n"
              "end each frame by lowering CLK, lowering the data line, raising CLK and then "
              "raising the data line",
              rules->before_restart,
              vk_chip_ignores_restart(&sim->chip) ? ", so the bytes after it are taken as data"
                                                  : "");
    rules->restart.frame = 0;
}

/* A host that leaves out the ninth clock makes its stop while the chip holds the line low. But
 * some working hosts release the line at that moment. So it counts only if the frame then goes
 * wrong. */
void vk_framing_data_moves(vk_framing_rules *rules, const vk_sim *sim) {
    if (sim->chip.bus.host_data && sim->chip.bus.bits == VK_ACK_CLOCK)
        rules->masked_stop = vk_clock_place(sim);
}

static void report_masked_stop(const vk_framing_rules *rules, vk_findings *findings) {
    if (rules->masked_stop.frame)
        VK_REPORT(findings, VK_RULE_MISSING_ACK, rules->masked_stop,
                  "a stop came in place of the ninth clock, so the chip's ACK hid it and the "
                  "frame went on\nclock once more after every byte, before the stop");
}

void vk_framing_byte(vk_framing_rules *rules, const vk_sim *sim, vk_findings *findings) {
    if (rules->restart.frame)
        report_restart(rules, sim, findings);
    if (rules->masked_stop.frame && vk_byte_is_extra(sim))
        report_masked_stop(rules, findings);
    rules->masked_stop.frame = 0;
}

static void report_floating(vk_findings *findings, vk_pin pin, vk_place place) {
    VK_REPORT(findings, VK_RULE_UNDEFINED_LEVEL, place,
              "%s floats inside a frame, though it was driven in other frames\n"
              "make the pin an output again before each write",
              vk_pin_name(pin));
}

/* One such pulse of STB is only a host that sets up its pins after a reset. */
static void judge_clockless_frame(vk_framing_rules *rules, const vk_sim *sim,
                                  vk_findings *findings) {
    rules->had_strobe_pulse |=
        sim->frame_count && sim->now - sim->frame.start <= vk_longest_ring(sim->setup);
    if (vk_pin_get(sim->pins, VK_CLK) != VK_PIN_FLOATING || !rules->driven_high[VK_CLK])
        return;
    if (rules->floated_after == sim->frame_count + 1)
        report_floating(findings, VK_CLK, vk_frame_place(sim));
    rules->floated_after = sim->frame_count + 1;
}

void vk_framing_byte_ends_early(vk_framing_rules *rules, vk_start_up_rules *start_up,
                                const vk_sim *sim, vk_findings *findings, const vk_event *event) {
    bool first_frame = !rules->had_clocks;
    rules->had_clocks |= sim->frame.clocks > 1;
    rules->empty_in_a_row = sim->frame.total_bytes ? 0 : rules->empty_in_a_row + 1;
    rules->had_fragments |= rules->empty_in_a_row == FRAGMENTS_IN_A_ROW;
    if (event->stop)
        rules->restart.frame = 0;
    if (!sim->frame.clocks && three_wire(sim))
        judge_clockless_frame(rules, sim, findings);
    if (event->bits >= VK_BYTE_BITS) {
        VK_REPORT(findings, VK_RULE_MISSING_ACK, vk_frame_place(sim),
                  "the frame ended with no ninth clock after its %s\n"
                  "clock once more after every byte, before the stop",
                  sim->frame.kind == VK_EXPECT_READ ? "key byte" : "last byte");
    } else if (event->bits_lost) {
        report_masked_stop(rules, findings);
        vk_severity severity =
            first_frame ? vk_start_up_slip(start_up, sim, VK_RULE_PARTIAL_BYTE) : VK_ERROR;
        VK_REPORT_AS(findings, VK_RULE_PARTIAL_BYTE, severity, vk_frame_place(sim),
                     "the frame ended %d clock%s into byte %" PRIu64 ", which the chip drops\n"
                     "send %d clocks per byte; %s",
                     event->bits, vk_plural(event->bits), sim->frame.total_bytes + 1,
                     sim->chip.bus.ack_slot ? VK_ACK_CLOCK : VK_BYTE_BITS,
                     severity == VK_WARNING
                         ? "check that CLK is at its idle level before the first frame"
                         : "look for a glitch on CLK, or an interrupt that uses the same pins");
    }
}

/* The command byte shows which pins the host drives. On three wires, those must not float later. */
static void judge_level(vk_framing_rules *rules, const vk_sim *sim, vk_findings *findings,
                        vk_pin pin) {
    char level = vk_pin_letter(sim->pins, pin);
    bool floats = vk_pin_get(sim->pins, pin) == VK_PIN_FLOATING;
    if (level == '1' && sim->frame.clocks < VK_BYTE_BITS)
        rules->driven_high[pin] = true;
    if (level == 'x')
        VK_REPORT(findings, VK_RULE_UNDEFINED_LEVEL, vk_clock_place(sim),
                  "%s is x at a clock, and is taken as high\n"
                  "look for a register with no reset, or for two drivers on the pin",
                  vk_pin_name(pin));
    else if (floats && three_wire(sim) && rules->driven_high[pin])
        report_floating(findings, pin, vk_clock_place(sim));
}

void vk_framing_clk_rises(vk_framing_rules *rules, const vk_sim *sim, vk_findings *findings) {
    const vk_bus *bus = &sim->chip.bus;
    if (!bus->open) {
        rules->stray_clocks++;
        rules->stray_high |= bus->host_data;
        rules->stray_low |= rules->last_stray_low;
        rules->last_stray_low = !bus->host_data;
        return;
    }
    bool all_driven = !(sim->pins & ~(vk_pins)VK_ALL_HIGH);
    if (sim->frame.clocks < 2 || (all_driven && sim->frame.total_bytes))
        return;
    judge_level(rules, sim, findings, VK_CLK);
    if (!bus->replying && bus->bits != VK_BYTE_BITS && !foreign(sim))
        judge_level(rules, sim, findings, VK_DIO);
}

/* Whether judge_level could learn or report something about this pin. */
static bool level_matters(const vk_framing_rules *rules, const vk_sim *sim, vk_pin pin) {
    if (vk_pin_is(sim->pins, pin, VK_PIN_RELEASED))
        return three_wire(sim) && rules->driven_high[pin];
    return !sim->frame.total_bytes && !rules->driven_high[pin];
}

bool vk_framing_may_skip(const vk_framing_rules *rules, const vk_sim *sim, vk_skip_limits *limits) {
    /* Open-drain hosts are usual on two wires, so there a release matters only in the command. */
    limits->shows_release |= three_wire(sim) || !sim->frame.total_bytes;
    return !level_matters(rules, sim, VK_CLK) &&
           (sim->chip.bus.replying || !level_matters(rules, sim, VK_DIO));
}

void vk_framing_run_ends(vk_framing_rules *rules, const vk_sim *sim, vk_findings *findings) {
    const vk_bus *bus = &sim->chip.bus;
    if (!bus->open && sim->frame_count)
        judge_stray_clocks(rules, sim, findings);
    if (!bus->open || sim->frame.clocks < 2)
        return;
    if (bus->bits == VK_ACK_CLOCK)
        report_masked_stop(rules, findings);
    vk_time rest = sim->now - VK_MAX(sim->clk_rose, sim->clk_fell);
    if (bus->ack_slot && !bus->pull && rest >= VK_STALL && !sim->setup->timeless)
        VK_REPORT(findings, VK_RULE_CUT_FRAME, vk_frame_place(sim),
                  "the recording ends with CLK at rest for %s, %u clock%s into byte %" PRIu64
                  "\nif the host waits for an ACK there, a clock was lost or gained",
                  vk_time_text(rest).text, bus->bits, vk_plural(bus->bits),
                  sim->frame.total_bytes + (bus->bits < VK_BYTE_BITS));
    else
        VK_REPORT(findings, VK_RULE_CUT_FRAME, vk_frame_place(sim),
                  "the recording ends inside a frame; its whole bytes have been taken");
}

#include "sim/engine/rules/replies.h"

#include "sim/base/units.h"
#include "sim/engine/board/keys.h"

/* Whether we know what the host does to the line that the chip pulls. */
static bool shares_data_line(const vk_sim *sim) {
    return sim->host_trace && !sim->chip.part->split_data;
}

void vk_replies_start(vk_reply_rules *rules) {
    *rules = (vk_reply_rules){.clash_since = VK_NEVER};
}

void vk_replies_frame_opens(vk_reply_rules *rules) {
    rules->driven_bit.frame = 0;
}

static void report_driven(vk_findings *findings, vk_place place) {
    VK_REPORT(findings, VK_RULE_DRIVEN_READ, place,
              "the host still drives the data line while the keys are clocked out, so it reads "
              "its own level\nmake the pin an input after the read command, and an output again "
              "after the frame. An SPI block cannot release MOSI, so put a resistor of 1 kohm or "
              "a diode between MOSI and DIO");
}

static void check_ack(const vk_sim *sim, vk_findings *findings) {
    const vk_bus *bus = &sim->chip.bus;
    bool wire_stays_high = !sim->host_trace && bus->pull && bus->host_data;
    if (wire_stays_high && sim->frame.total_bytes == 1 && sim->frame.kind != VK_EXPECT_IGNORED)
        VK_REPORT(findings, VK_RULE_NO_REPLY, vk_clock_place(sim),
                  "the wire shows no ACK: is a chip connected?\ncheck its power and wiring; "
                  "if the file holds the host's side alone, give --trace host");
}

void vk_replies_clk_rises(vk_reply_rules *rules, const vk_sim *sim, vk_findings *findings) {
    const vk_bus *bus = &sim->chip.bus;
    if (bus->bits == VK_BYTE_BITS) {
        check_ack(sim, findings);
        return;
    }
    if (!bus->replying || !shares_data_line(sim) || vk_pin_yields(sim->pins, VK_DIO) ||
        sim->frame.total_bytes > sim->chip.part->key_bytes)
        return;
    /* On a two-wire bus, this clock may still turn out to be part of a stop. */
    if (bus->ack_slot)
        rules->driven_bit = vk_clock_place(sim);
    else
        report_driven(findings, vk_clock_place(sim));
}

void vk_replies_clk_falls(vk_reply_rules *rules, const vk_sim *sim, vk_findings *findings) {
    if (rules->driven_bit.frame && sim->chip.bus.open)
        report_driven(findings, rules->driven_bit);
    rules->driven_bit.frame = 0;
}

static void end_clash(vk_reply_rules *rules, const vk_sim *sim, vk_findings *findings) {
    vk_time since = rules->clash_since;
    rules->clash_since = VK_NEVER;
    /* The chip takes a moment to pull. A host that lets go within that time does not fight it. */
    if (since == VK_NEVER || sim->now - since <= sim->chip.part->limits->pull_delay_ns * VK_NS)
        return;
    vk_place place = {since, sim->frame.number, sim->frame.number ? vk_clock_place(sim).clock : -1};
    bool key_bit = !sim->chip.bus.ack_slot ||
                   (sim->frame.kind == VK_EXPECT_READ && sim->frame.clocks > VK_ACK_CLOCK);
    VK_REPORT(findings, VK_RULE_BUS_CONTENTION, place,
              "for %s the host drove the data line high while the chip pulled it low for %s\n%s",
              vk_time_text(sim->now - since).text, key_bit ? "a key bit" : "its ACK",
              key_bit ? "keep the pin an input until the frame has ended"
                      : "make the pin an input from the eighth fall of CLK to the ninth");
}

void vk_replies_chip_pulls(vk_reply_rules *rules, const vk_sim *sim, vk_findings *findings) {
    bool clash =
        shares_data_line(sim) && sim->chip.bus.pull && vk_pin_get(sim->pins, VK_DIO) == VK_PIN_HIGH;
    if (clash)
        rules->clash_since = VK_MIN(rules->clash_since, sim->now);
    else
        end_clash(rules, sim, findings);
}

void vk_replies_run_ends(vk_reply_rules *rules, const vk_sim *sim, vk_findings *findings) {
    end_clash(rules, sim, findings);
}

void vk_replies_frame_closes(const vk_sim *sim, vk_findings *findings) {
    enum { SHOWN = 8 };
    const vk_frame *frame = &sim->frame;
    vk_keys keys = 0;
    char hex[2 * SHOWN + 1];
    if (frame->kind != VK_EXPECT_READ || sim->host_trace || frame->count < 2 ||
        frame->total_bytes != frame->count ||
        vk_keys_in_reply(sim->chip.part, frame->bytes + 1, frame->count - 1, &keys))
        return;
    vk_hex(hex, frame->bytes + 1, VK_MIN(frame->count - 1, SHOWN));
    VK_REPORT(findings, VK_RULE_NO_REPLY, vk_frame_place(sim),
              "the keys read %s, which the chip cannot send: is one connected?\n"
              "check its power and wiring, and that the host releases the data line",
              hex);
}

/* Polling for an ACK is not a fault, so only key bits are judged. */
static void check_sample_time(const vk_sim *sim, vk_findings *findings) {
    vk_time waited = sim->now - sim->clk_fell;
    vk_time needed = vk_sim_output_delay(sim);
    if (!vk_sim_awaits_key_bit(sim) || waited >= needed)
        return;
    vk_place place = vk_next_clock_place(sim);
    vk_finding *finding = vk_findings_count(findings, VK_RULE_EARLY_SAMPLE, VK_ERROR, place);
    if (!finding || (finding->count > 1 && waited >= finding->worst))
        return;
    finding->worst = waited;
    finding->limit = needed;
    finding->place = place;
    vk_finding_describe(finding,
                        "a key bit was read %s after CLK fell; the chip takes up to %s, so "
                        "the host got the bit before\nread the line after raising CLK, or wait "
                        "%s longer",
                        vk_time_text(waited).text, vk_time_text(needed).text,
                        vk_time_text(needed - waited).text);
}

/* No ACK can come until CLK moves, so a host that polls for one now waits for ever. */
static void watch_polling(vk_reply_rules *rules, const vk_sim *sim, vk_findings *findings) {
    enum { POLLS_OF_A_LOOP = 16 };
    const vk_bus *bus = &sim->chip.bus;
    vk_time edge = VK_MAX(sim->clk_rose, sim->clk_fell);
    if (!bus->ack_slot || !bus->open || !sim->frame.clocks || bus->pull || bus->replying ||
        !vk_pin_yields(sim->pins, VK_DIO) || sim->frame.kind == VK_EXPECT_IGNORED)
        return;
    if (edge != rules->polled_edge)
        rules->polls = 0;
    rules->polled_edge = edge;
    rules->polls += rules->polls < POLLS_OF_A_LOOP;
    if (rules->polls != POLLS_OF_A_LOOP || sim->now - edge < VK_STALL)
        return;
    rules->polls++; /* so that this wait is reported once */
    VK_REPORT(findings, VK_RULE_ACK_WAIT, vk_clock_place(sim),
              "the host keeps reading the data line, but the chip has had %u clock%s of this byte "
              "and acknowledges only after the eighth has fallen\n"
              "look for a lost or extra clock; give the wait a time limit, and then send a stop",
              bus->bits, vk_plural(bus->bits));
}

void vk_replies_host_reads(vk_reply_rules *rules, const vk_sim *sim, vk_findings *findings) {
    check_sample_time(sim, findings);
    watch_polling(rules, sim, findings);
}

bool vk_replies_may_skip(const vk_reply_rules *rules, const vk_sim *sim) {
    bool host_drives_key_bits =
        sim->chip.bus.replying && sim->host_trace && !vk_pin_yields(sim->pins, VK_DIO);
    return !rules->driven_bit.frame && rules->clash_since == VK_NEVER && !host_drives_key_bits;
}

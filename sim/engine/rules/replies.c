/* Rules about the data line while it is the chip's turn: ACKs and key bits. */
#include "sim/engine/board/keys.h"
#include "sim/engine/core/sim.h"

static bool shares_data_line(const vk_sim *sim) {
    return sim->host_trace && !sim->chip.part->split_data;
}

static void report_driven(vk_sim *sim, vk_place place) {
    VK_REPORT(sim, VK_RULE_DRIVEN_READ, place,
              "the host still drives the data line while the keys are clocked out, so it reads "
              "its own level\nmake the pin an input after the read command, and an output again "
              "after the frame");
}

void vk_replies_rise(vk_sim *sim) {
    const vk_bus *bus = &sim->chip.bus;
    const vk_part *part = sim->chip.part;
    if (bus->bits == VK_BYTE_BITS) {
        if (!sim->host_trace && bus->pull && bus->host_data && sim->frame.total_bytes == 1 &&
            sim->frame.kind != VK_EXPECT_IGNORED)
            VK_REPORT(sim, VK_RULE_NO_REPLY, vk_sim_place(sim),
                      "the wire shows no ACK: is a chip connected?\ncheck its power and wiring; "
                      "if the file holds the host's side alone, give --trace host");
        return;
    }
    bool level = sim->host_trace || part->split_data ? !bus->pull : bus->host_data;
    sim->reply = (uint8_t)(sim->reply >> 1 | (unsigned)level << 7);
    if (!shares_data_line(sim) || vk_pin_is(sim->pins, VK_DIO, VK_PIN_RELEASED) ||
        sim->frame.total_bytes > part->key_bytes)
        return;
    /* On a two-wire bus this clock may yet turn out to be a stop's. */
    if (bus->ack_slot)
        sim->bus.driven_bit = vk_sim_place(sim);
    else
        report_driven(sim, vk_sim_place(sim));
}

void vk_replies_fall(vk_sim *sim) {
    if (sim->chip.bus.open)
        report_driven(sim, sim->bus.driven_bit);
    sim->bus.driven_bit.frame = 0;
}

void vk_replies_drive(vk_sim *sim) {
    bool clash = shares_data_line(sim) && sim->chip.bus.pull &&
                 vk_pin_letter(sim->pins, VK_DIO) == '1' &&
                 !vk_pin_is(sim->pins, VK_DIO, VK_PIN_WEAK);
    vk_time since = sim->bus.clash_since;
    if (clash == (since != VK_NEVER))
        return;
    sim->bus.clash_since = clash ? sim->now : VK_NEVER;
    /* The chip takes a moment to pull, and a host that lets go within it meets nothing. */
    if (clash || sim->now - since <= sim->chip.part->limits->pull_delay_ns * VK_NS)
        return;
    vk_place place = {since, sim->frame.number, sim->frame.number ? vk_sim_place(sim).clock : -1};
    bool read = sim->frame.kind == VK_EXPECT_READ && sim->frame.clocks > VK_ACK_CLOCK;
    VK_REPORT(sim, VK_RULE_BUS_CONTENTION, place,
              "for %s the host drove the data line high while the chip pulled it low for %s\n%s",
              vk_time_text(sim->now - since).text,
              read || !sim->chip.bus.ack_slot ? "a key bit" : "its ACK",
              read || !sim->chip.bus.ack_slot
                  ? "keep the pin an input until the frame has ended"
                  : "make the pin an input from the eighth fall of CLK to the ninth");
}

void vk_replies_close(vk_sim *sim) {
    const vk_frame *frame = &sim->frame;
    vk_keys keys = 0;
    char hex[2 * 8 + 1];
    if (sim->host_trace || frame->count < 2 || frame->total_bytes != frame->count ||
        vk_keys_in_reply(sim->chip.part, frame->bytes + 1, frame->count - 1, &keys))
        return;
    vk_hex(hex, frame->bytes + 1, VK_MIN(frame->count - 1, 8));
    VK_REPORT(sim, VK_RULE_NO_REPLY, vk_sim_frame_place(sim),
              "the keys read %s, which the chip cannot send: is one connected?\n"
              "check its power and wiring, and that the host releases the data line",
              hex);
}

/* No ACK can come until CLK moves, so a host that polls for one now waits for ever. */
static void watch_polling(vk_sim *sim) {
    enum { POLLS_OF_A_LOOP = 16 };
    const vk_bus *bus = &sim->chip.bus;
    vk_bus_watch *watch = &sim->bus;
    vk_time edge = VK_MAX(sim->timing.rise, sim->timing.fall);
    if (!bus->ack_slot || !bus->open || !sim->frame.clocks || bus->pull || bus->replying ||
        !vk_pin_is(sim->pins, VK_DIO, VK_PIN_RELEASED) || sim->frame.kind == VK_EXPECT_IGNORED)
        return;
    if (edge != watch->polled_edge)
        watch->polls = 0;
    watch->polled_edge = edge;
    watch->polls += watch->polls < POLLS_OF_A_LOOP;
    if (watch->polls != POLLS_OF_A_LOOP || sim->now - edge < VK_STALL)
        return;
    watch->polls++;
    VK_REPORT(sim, VK_RULE_ACK_WAIT, vk_sim_place(sim),
              "the host keeps reading the data line, but the chip has had %u clock%s of this byte "
              "and acknowledges only after the eighth has fallen\n"
              "look for a lost or extra clock; give the wait a time limit, and then send a stop",
              bus->bits, vk_plural(bus->bits));
}

bool vk_replies_sample(vk_sim *sim) {
    const vk_bus *bus = &sim->chip.bus;
    const vk_limits *limits = sim->chip.part->limits;
    vk_time waited = sim->now - sim->timing.fall;
    /* Polling for an ACK is no fault, so only key bits are judged. */
    bool key_bit = bus->replying && !bus->clk && bus->bits < VK_BYTE_BITS &&
                   sim->frame.total_bytes <= sim->chip.part->key_bytes;
    vk_time valid =
        (key_bit || !bus->pull ? limits->release_delay_ns : limits->pull_delay_ns) * VK_NS;
    bool early = bus->open && waited < valid;
    vk_place place = {sim->now, sim->frame.number, (int64_t)sim->frame.clocks};
    vk_finding *finding =
        early && key_bit ? vk_sim_count(sim, VK_RULE_EARLY_SAMPLE, VK_ERROR, place) : NULL;
    if (finding && (finding->count == 1 || waited < finding->worst)) {
        finding->worst = waited;
        finding->limit = valid;
        finding->place = place;
        vk_finding_describe(finding,
                            "a key bit was read %s after CLK fell; the chip takes up to %s, so "
                            "the host got the bit before\nread the line after raising CLK, or wait "
                            "%s longer",
                            vk_time_text(waited).text, vk_time_text(valid).text,
                            vk_time_text(valid - waited).text);
    }
    watch_polling(sim);
    bool host_high = vk_pin_is(sim->levels, VK_DIO, VK_PIN_HIGH) || sim->chip.part->split_data;
    return host_high && !(early ? sim->last_pull : bus->pull);
}

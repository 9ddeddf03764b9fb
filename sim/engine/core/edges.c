/* Passes each edge to the chip and to the observers, and keeps the record of the frame. */
#include "sim/engine/core/edges.h"

static void open_frame(vk_sim *sim) {
    vk_frame *frame = &sim->frame;
    frame->start = sim->now;
    frame->number = sim->frame_count + 1;
    frame->clocks = frame->total_bytes = 0;
    frame->count = frame->lost_bits = 0;
    frame->kind = VK_EXPECT_COMMAND;
    vk_sim_tell(sim, (vk_event){.kind = VK_EVENT_FRAME_OPENS});
    sim->clk_rose = sim->clk_fell = VK_LONG_AGO;
    if (!sim->chip.part->bus.has_strobe)
        sim->data_moved = sim->now;
}

void vk_sim_end_frame(vk_sim *sim, bool cut) {
    vk_frame *frame = &sim->frame;
    frame->end = sim->now;
    frame->cut = cut;
    if (frame->count || frame->lost_bits)
        VK_NOTIFY(sim, frame, sim)
    frame->count = 0;
}

/* The byte that was under way ends after `bits` clocks. */
static void abandon_byte(vk_sim *sim, vk_event_kind kind, uint8_t bits, bool stop) {
    /* A stop has one clock of its own. A lone clock is a host that sets up its pins. */
    unsigned harmless = sim->chip.part->bus.has_strobe && sim->frame.total_bytes ? 0 : 1;
    bool lost = bits > harmless && bits < VK_BYTE_BITS;
    if (lost)
        sim->frame.lost_bits += bits;
    vk_sim_tell(sim, (vk_event){.kind = kind, .bits = bits, .bits_lost = lost, .stop = stop});
}

static void close_frame(vk_sim *sim, uint8_t bits, bool stop) {
    abandon_byte(sim, VK_EVENT_FRAME_CLOSES, bits, stop);
    sim->frame_count += sim->frame.total_bytes > 0;
    vk_sim_end_frame(sim, false);
    sim->frame.number = 0;
}

static void record_byte(vk_sim *sim, uint8_t byte) {
    vk_frame *frame = &sim->frame;
    if (frame->count == VK_FRAME_BYTES) {
        vk_sim_end_frame(sim, false);
        frame->start = sim->now;
    }
    if (!frame->total_bytes++) {
        frame->command = byte;
        frame->kind = vk_decoder_expects(sim->chip.part, byte);
    }
    frame->bytes[frame->count++] = byte;
}

/* With "warm", the first mode command may or may not be a change, which would turn the display
 * off. It is taken as a repeat. */
static void learn_state(vk_sim *sim, uint8_t byte) {
    vk_expect expect = sim->chip.regs.expect;
    bool command = expect == VK_EXPECT_COMMAND && sim->chip.part->commands == VK_COMMANDS_COMMON;
    if (command && (byte & VK_CMD_KIND) == VK_CMD_MODE && !sim->mode_known) {
        vk_chip_assume_mode(&sim->chip, sim->now, byte & 3);
        sim->mode_known = true;
        sim->control_known = false;
    }
    if (expect == VK_EXPECT_SETTINGS || (command && (byte & VK_CMD_KIND) == VK_CMD_CONTROL))
        sim->control_known = true;
}

static bool same_display(const vk_regs *before, const vk_regs *after) {
    return memcmp(before->ram, after->ram, sizeof before->ram) == 0 &&
           before->written == after->written && vk_same_display_settings(before, after);
}

void vk_sim_take_byte(vk_sim *sim) {
    vk_chip *chip = &sim->chip;
    vk_regs before = chip->regs;
    uint8_t byte = vk_chip_byte(chip);
    if (sim->out_of_step && vk_gap_drops_false_frame(sim, byte))
        return;
    if (before.expect == VK_EXPECT_READ)
        byte = chip->part->bus.high_bit_first ? vk_reverse_bits(sim->reply) : sim->reply;
    record_byte(sim, byte);
    vk_sim_tell(sim, (vk_event){.kind = VK_EVENT_BYTE, .byte = byte});
    if (!sim->control_known || !sim->mode_known)
        learn_state(sim, byte);
    vk_chip_take_byte(chip, sim->now);
    if (!same_display(&before, &chip->regs))
        vk_sim_regs_changed(sim, &before);
    VK_NOTIFY(sim, byte, sim)
}

static void clk_rise(vk_sim *sim) {
    vk_bus *bus = &sim->chip.bus;
    sim->frame.clocks += bus->open;
    vk_sim_tell(sim, (vk_event){.kind = VK_EVENT_CLK_RISES});
    if (bus->open)
        sim->clk_rose = sim->now;
    if (bus->replying && bus->bits != VK_BYTE_BITS)
        vk_sim_take_key_bit(sim);
    if (vk_bus_clk_rise(bus))
        vk_sim_take_byte(sim);
}

static void clk_fall(vk_sim *sim) {
    vk_sim_tell(sim, (vk_event){.kind = VK_EVENT_CLK_FALLS});
    if (sim->chip.bus.open)
        sim->clk_fell = sim->now;
    sim->pulled_before_fall = sim->chip.bus.pull;
    vk_chip_clk_fall(&sim->chip);
}

static void restart(vk_sim *sim, uint8_t bits) {
    vk_sim_tell(sim, (vk_event){.kind = VK_EVENT_RESTART});
    if (vk_chip_ignores_restart(&sim->chip) && sim->frame.total_bytes) {
        abandon_byte(sim, VK_EVENT_BYTE_RESTARTS, bits, false);
        sim->frame.clocks = sim->frame.total_bytes * VK_BYTE_BITS;
        return;
    }
    close_frame(sim, bits, false);
    open_frame(sim);
}

static void data_edge(vk_sim *sim, bool level) {
    uint8_t bits = sim->chip.bus.bits;
    if (level && sim->chip.bus.clk)
        sim->out_of_step = false; /* a stop, even if no frame is open here */
    switch (vk_chip_data(&sim->chip, level)) {
    case VK_BUS_QUIET:
        vk_sim_tell(sim, (vk_event){.kind = VK_EVENT_DATA_MOVES});
        sim->data_moved = sim->now;
        break;
    case VK_BUS_START:
        open_frame(sim);
        break;
    case VK_BUS_RESTART:
        restart(sim, bits);
        break;
    case VK_BUS_STOP:
        close_frame(sim, bits, true);
        break;
    }
}

static void stb_edge(vk_sim *sim, bool level) {
    uint8_t bits = sim->chip.bus.bits;
    bool was_open = sim->chip.bus.open;
    vk_chip_stb(&sim->chip, level);
    if (!level)
        open_frame(sim);
    else if (was_open)
        close_frame(sim, bits, true);
}

/* A released line needs time to rise. Without "rc" that matters in one place only: a release
 * that would be a stop is none if CLK falls first. So such an edge is held back. */
static bool release_may_lose_race(const vk_sim *sim) {
    const vk_bus *bus = &sim->chip.bus;
    return vk_pin_is(sim->pins, VK_DIO, VK_PIN_RELEASED) && bus->clk && bus->open && !bus->pull &&
           !sim->chip.part->bus.has_strobe && sim->frame.clocks && !sim->rise_time &&
           !sim->setup->timeless;
}

static void hold_stop(vk_sim *sim) {
    sim->released_at = sim->now;
    sim->alarm = VK_MIN(sim->alarm, sim->now + VK_LEAST_RISE_TIME);
}

/* The stop keeps the time of the release, so that its timing is judged as the host made it. */
void vk_sim_take_held_stop(vk_sim *sim) {
    vk_time now = sim->now;
    if (sim->released_at == VK_NEVER)
        return;
    sim->now = sim->released_at;
    sim->released_at = VK_NEVER;
    data_edge(sim, true);
    sim->now = now;
}

/* The host moves while a stop is held. Returns the levels that the chip has seen. */
static vk_pins end_race(vk_sim *sim, vk_pins reached, vk_pins levels) {
    if (vk_pin_is(levels, VK_CLK, VK_PIN_HIGH)) {
        /* A host that releases DIO and at once drives it high has made its stop, too. */
        vk_sim_take_held_stop(sim);
        return reached;
    }
    vk_sim_tell(sim, (vk_event){.kind = VK_EVENT_RELEASE_RACE});
    sim->released_at = VK_NEVER;
    /* For the chip, DIO is still low. It rises after the fall of CLK. */
    return vk_pins_toggled(reached, VK_DIO);
}

void vk_sim_apply(vk_sim *sim, vk_pins levels) {
    vk_pins reached = sim->levels;
    if (sim->released_at != VK_NEVER)
        reached = end_race(sim, reached, levels);
    sim->levels = levels;
    bool counting = !sim->frame_count;
    while (reached != levels) {
        vk_pin pin = vk_next_edge(reached, levels);
        bool level = vk_pin_is(levels, pin, VK_PIN_HIGH);
        reached = vk_pins_toggled(reached, pin);
        if (counting)
            sim->edges[pin]++;
        if (pin == VK_DIO && release_may_lose_race(sim))
            hold_stop(sim);
        else if (pin == VK_DIO)
            data_edge(sim, level);
        else if (pin == VK_CLK && level)
            clk_rise(sim);
        else if (pin == VK_CLK)
            clk_fall(sim);
        else if (sim->chip.part->bus.has_strobe)
            stb_edge(sim, level);
    }
}

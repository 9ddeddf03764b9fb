/* Passes each edge to the chip and to the rules, and keeps the record of the frame. */
#include "sim/engine/core/edges.h"

static void begin_frame(vk_sim *sim) {
    vk_frame *frame = &sim->frame;
    vk_framing_open(sim);
    frame->start = sim->now;
    frame->number = sim->frame_count + 1;
    frame->clocks = frame->total_bytes = 0;
    frame->count = frame->lost_bits = 0;
    frame->kind = VK_EXPECT_COMMAND;
    vk_timing_open(sim);
}

void vk_sim_end_frame(vk_sim *sim, bool cut) {
    vk_frame *frame = &sim->frame;
    frame->end = sim->now;
    frame->cut = cut;
    if (frame->count || frame->lost_bits)
        VK_NOTIFY(sim, frame, sim)
    frame->count = 0;
}

static void close_frame(vk_sim *sim, unsigned bits, bool stop) {
    vk_timing_close(sim, stop);
    vk_framing_close(sim, bits);
    if (sim->frame.kind == VK_EXPECT_READ)
        vk_replies_close(sim);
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

/* Under "warm", the first mode command may or may not be a change, which would turn the display
 * off. It is taken as a repeat. */
static void learn_state(vk_sim *sim, uint8_t byte) {
    vk_regs *regs = &sim->chip.regs;
    const vk_part *part = sim->chip.part;
    bool command = regs->expect == VK_EXPECT_COMMAND && part->commands == VK_COMMANDS_COMMON;
    if (command && (byte & VK_CMD_KIND) == VK_CMD_MODE && !sim->mode_known) {
        vk_chip_assume_mode(&sim->chip, sim->now, byte & 3);
        sim->mode_known = true;
        sim->control_known = false;
    }
    if (regs->expect == VK_EXPECT_SETTINGS || (command && (byte & VK_CMD_KIND) == VK_CMD_CONTROL))
        sim->control_known = true;
}

void vk_sim_take_byte(vk_sim *sim) {
    vk_chip *chip = &sim->chip;
    vk_regs before = chip->regs;
    uint8_t byte = vk_chip_byte(chip);
    if (before.expect == VK_EXPECT_READ)
        byte = chip->part->bus.high_bit_first ? vk_reverse_bits(sim->reply) : sim->reply;
    record_byte(sim, byte);
    vk_commands_byte(sim, byte);
    if (!sim->control_known || !sim->mode_known)
        learn_state(sim, byte);
    vk_chip_take_byte(chip, sim->now);
    if (memcmp(&before, &chip->regs, offsetof(vk_regs, pointer)) != 0 ||
        before.on != chip->regs.on || before.asleep != chip->regs.asleep ||
        before.mode != chip->regs.mode || before.brightness != chip->regs.brightness)
        vk_display_changed(sim, &before);
    VK_NOTIFY(sim, byte, sim)
}

static void clk_rise(vk_sim *sim) {
    vk_bus *bus = &sim->chip.bus;
    if (!bus->open) {
        bus->clk = true;
        sim->timing.idle_rise = sim->now;
        sim->bus.stray_clocks += !sim->chip.part->bus.has_strobe || !sim->frame_count;
        sim->bus.stray_levels |= bus->host_data ? 2 : 1;
        return;
    }
    sim->frame.clocks++;
    vk_timing_rise(sim);
    if (bus->replying || bus->bits == VK_BYTE_BITS)
        vk_replies_rise(sim);
    if (sim->pins & ~(uint32_t)VK_ALL_HIGH || !sim->frame.total_bytes)
        vk_framing_levels(sim);
    if (vk_bus_clk_rise(bus))
        vk_sim_take_byte(sim);
}

static void clk_fall(vk_sim *sim) {
    vk_timing_fall(sim);
    if (sim->bus.driven_bit.frame)
        vk_replies_fall(sim);
    sim->last_pull = sim->chip.bus.pull;
    vk_chip_clk_fall(&sim->chip);
}

static void data_edge(vk_sim *sim, bool level) {
    unsigned bits = sim->chip.bus.bits;
    vk_bus_mark mark = vk_chip_data(&sim->chip, level);
    if (mark == VK_BUS_QUIET) {
        vk_timing_data(sim);
        if (level && bits == VK_ACK_CLOCK)
            vk_framing_masked_stop(sim);
        return;
    }
    if (mark == VK_BUS_RESTART)
        vk_framing_restart(sim);
    if (mark == VK_BUS_RESTART && vk_chip_ignores_restart(&sim->chip) && sim->frame.total_bytes) {
        vk_framing_close(sim, bits);
        sim->frame.clocks = sim->frame.total_bytes * VK_BYTE_BITS;
        sim->timing.held_count = 0;
        return;
    }
    if (mark != VK_BUS_START)
        close_frame(sim, bits, mark == VK_BUS_STOP);
    if (mark != VK_BUS_STOP)
        begin_frame(sim);
}

static void stb_edge(vk_sim *sim, bool level) {
    unsigned bits = sim->chip.bus.bits;
    bool was_open = sim->chip.bus.open;
    vk_chip_stb(&sim->chip, level);
    if (!level)
        begin_frame(sim);
    else if (was_open)
        close_frame(sim, bits, true);
}

void vk_sim_apply(vk_sim *sim, uint32_t levels) {
    uint32_t rose = levels & ~sim->levels;
    uint32_t fell = sim->levels & ~levels;
    sim->levels = levels;
    for (vk_pin pin = 0; pin < VK_PINS && !sim->frame_count; pin++)
        sim->edges[pin] += (rose | fell) >> pin & 1;
    bool three_wire = sim->chip.part->bus.has_strobe;
    if (fell & 1 << VK_STB && three_wire)
        stb_edge(sim, false);
    if (fell & 1 << VK_CLK)
        clk_fall(sim);
    if ((rose | fell) & 1 << VK_DIO)
        data_edge(sim, rose & 1 << VK_DIO);
    if (rose & 1 << VK_CLK)
        clk_rise(sim);
    if (rose & 1 << VK_STB && three_wire)
        stb_edge(sim, true);
}

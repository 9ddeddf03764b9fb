#include "models/chip.h"

#define PICOSECONDS_PER_SECOND INT64_C(1000000000000)

enum { KP_PIN = 0x80 };

/* Numerical Recipes' linear congruence; its top byte is random enough for a picture. */
static uint8_t noise(uint32_t *state) {
    *state = *state * 1664525U + 1013904223U;
    return (uint8_t)(*state >> 24);
}

/* A key counts after two scans. At the slow corner, those two must still fit the datasheet's
 * longest response, so a scan has fewer display cycles. */
static uint8_t cycles_per_scan(const vk_chip *chip, bool slow_corner) {
    vk_time response = chip->part->limits->key_response_ms * (PICOSECONDS_PER_SECOND / 1000);
    if (!slow_corner || !response)
        return chip->part->cycles_per_scan;
    return (uint8_t)(response / 2 / vk_chip_cycle_time(chip));
}

void vk_chip_power_on(vk_chip *chip, const vk_part *part, const vk_power_on *power) {
    vk_time period = PICOSECONDS_PER_SECOND / (power->osc_hz ? power->osc_hz : part->osc_hz);
    *chip = (vk_chip){
        .part = part,
        .tick_period = period,
        .next_tick = power->time + period,
        .variant = power->variant & part->variants,
        .bus = {.stb = true,
                .clk = !power->clk_low,
                .host_data = !power->data_low,
                .ack_slot = part->bus.has_ack},
        .regs = {.mode = part->has_modes ? 3 : 0, .brightness = part->power_on_brightness},
        .scan = {.code = part->power_on_key_code},
    };
    chip->mux.cycles_per_scan = cycles_per_scan(chip, power->slow_corner);
    if (power->warm) {
        chip->regs.on = true;
        chip->regs.brightness = VK_BRIGHTNESS_LEVELS;
        if (part->needs_mode_0)
            chip->regs.mode = 0;
        return;
    }
    uint32_t state = power->seed;
    for (unsigned i = 0; i < part->ram_size; i++)
        chip->regs.ram[i] = noise(&state);
}

void vk_chip_assume_mode(vk_chip *chip, vk_time time, uint8_t mode) {
    vk_chip_run_to(chip, time);
    chip->regs.mode = mode;
    chip->mux.tick = 0;
}

void vk_chip_tick(vk_chip *chip) {
    vk_mux *mux = &chip->mux;
    chip->next_tick += chip->tick_period;
    if (mux->tick % VK_STROBE_TICKS == VK_STROBE_TICKS - 1)
        vk_keyscan_sample(&chip->scan, vk_mux_strobe(mux, chip->part, &chip->regs));
    if (++mux->tick < vk_mux_cycle_ticks(chip->part, &chip->regs))
        return;
    mux->tick = 0;
    if (++mux->cycle < mux->cycles_per_scan)
        return;
    mux->cycle = 0;
    vk_keyscan_latch(&chip->scan, chip->part, &chip->regs);
}

static void count(vk_chip *chip, vk_time ticks) {
    vk_mux_count(&chip->mux, chip->part, &chip->regs, (uint64_t)ticks);
    chip->next_tick += ticks * chip->tick_period;
}

void vk_chip_run_to(vk_chip *chip, vk_time time) {
    if (time < chip->next_tick)
        return;
    vk_time ticks = (time - chip->next_tick) / chip->tick_period + 1;
    /* Keys that stay as they are settle within a few scans. After that only counters move. */
    while (!vk_keyscan_settled(&chip->scan, chip->part, &chip->regs)) {
        vk_time step = vk_mux_ticks_to_event(&chip->mux, chip->part, &chip->regs);
        if (step > ticks)
            break;
        count(chip, step - 1);
        vk_chip_tick(chip);
        ticks -= step;
    }
    count(chip, ticks);
}

vk_time vk_chip_next_event(const vk_chip *chip) {
    unsigned ticks = vk_mux_ticks_to_event(&chip->mux, chip->part, &chip->regs);
    return chip->next_tick + (ticks - 1) * chip->tick_period;
}

vk_time vk_chip_cycle_time(const vk_chip *chip) {
    return vk_mux_cycle_ticks(chip->part, &chip->regs) * chip->tick_period;
}

void vk_chip_set_keys(vk_chip *chip, vk_time time, vk_keys held) {
    vk_chip_run_to(chip, time);
    chip->scan.held = held & vk_part_keys(chip->part);
}

vk_outputs vk_chip_outputs(const vk_chip *chip) {
    vk_outputs outputs = vk_mux_outputs(&chip->mux, chip->part, &chip->regs);
    if (chip->part->has_key_flag && chip->regs.mode && !chip->scan.flag)
        outputs.seg |= KP_PIN;
    return outputs;
}

/* The keys are taken as they stand at the command, and hold for the whole read. */
static void begin_reply(vk_chip *chip) {
    const vk_part *part = chip->part;
    uint8_t code = chip->scan.code;
    chip->bus.replying = true;
    if (part->keys == VK_KEYS_BITMAP)
        chip->bus.reply = vk_keyscan_bitmap(part, chip->scan.latched);
    else
        chip->bus.reply =
            UINT64_MAX << 8 | (part->bus.high_bit_first ? vk_reverse_bits(code) : code);
    chip->scan.flag = false;
}

static bool acknowledges(const vk_chip *chip, vk_expect before) {
    if (chip->regs.expect == VK_EXPECT_IGNORED)
        return !(chip->variant & VK_VARIANT_STRICT_ACK);
    return before != VK_EXPECT_READ || chip->part->acks_key_byte;
}

void vk_chip_take_byte(vk_chip *chip, vk_time time) {
    vk_regs *regs = &chip->regs;
    vk_expect before = regs->expect;
    uint8_t mode = regs->mode;
    vk_chip_run_to(chip, time);
    vk_decoder_take(regs, chip->part, chip->variant, vk_chip_byte(chip));
    chip->bus.ack = acknowledges(chip, before);
    if (chip->part->has_modes && regs->mode != mode)
        chip->mux.tick = 0;
    if (before == VK_EXPECT_COMMAND && regs->expect == VK_EXPECT_READ)
        begin_reply(chip);
    if (!regs->on)
        chip->scan.flag = false;
}

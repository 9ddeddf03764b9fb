#include "sim/engine/board/light.h"

#include "sim/engine/board/keys.h"

enum { LEVELS = 8, SCANS_TO_SETTLE = 4 };

vk_outputs vk_board_outputs(const vk_board *board, const vk_chip *chip) {
    vk_outputs outputs = vk_chip_outputs(chip);
    if (chip->part->has_key_flag && chip->regs.mode)
        outputs.seg = (outputs.seg & 0x7F) | (outputs.seg & 0x80 ? 0 : VK_KP_LOW);
    outputs.seg = vk_keys_connect(board, chip->scan.held, outputs.seg);
    return outputs;
}

void vk_exposure_add(void *context, vk_time time, vk_outputs outputs) {
    vk_exposure *exposure = context;
    for (unsigned grids = exposure->outputs.grid; grids; grids &= grids - 1) {
        for (unsigned segs = exposure->outputs.seg; segs; segs &= segs - 1)
            exposure->on[__builtin_ctz(grids)][__builtin_ctz(segs)] += time - exposure->since;
    }
    exposure->since = time;
    exposure->outputs = outputs;
}

void vk_exposure_finish(vk_exposure *exposure, vk_time time, vk_light *light) {
    vk_exposure_add(exposure, time, exposure->outputs);
    double window = time > exposure->start ? (double)(time - exposure->start) : 1;
    for (unsigned grid = 0; grid < VK_MAX_GRIDS; grid++) {
        for (unsigned seg = 0; seg < VK_MAX_SEGS; seg++)
            light->duty[grid][seg] = (float)((double)exposure->on[grid][seg] / window);
    }
}

void vk_light_settled(vk_light *light, const vk_board *board, const vk_chip *chip) {
    vk_chip copy = *chip;
    vk_time cycle = vk_chip_cycle_time(&copy);
    vk_time time = copy.next_tick + cycle * SCANS_TO_SETTLE * copy.mux.cycles_per_scan;
    vk_exposure exposure = {.start = time, .since = time};
    for (; time < exposure.start + cycle; time = vk_chip_next_event(&copy)) {
        vk_chip_run_to(&copy, time);
        vk_exposure_add(&exposure, time, vk_board_outputs(board, &copy));
    }
    vk_exposure_finish(&exposure, exposure.start + cycle, light);
}

static float duty_at(const vk_part *part, unsigned brightness, unsigned grids) {
    unsigned cycle = (grids + part->key_slot) * part->pwm.slot_ticks;
    return brightness ? (float)vk_mux_pulse_ticks(part, brightness) / (float)cycle : 0;
}

float vk_light_level(const vk_light *light, const vk_board *board, const vk_led *led) {
    float duty = light->duty[led->grid][led->seg];
    /* The chip is brightest with the fewest grids. */
    unsigned grids = vk_mux_grids(board->part, &(vk_regs){.mode = 0});
    for (unsigned level = 1; level <= LEVELS; level++) {
        float below = duty_at(board->part, level - 1, grids);
        float above = duty_at(board->part, level, grids);
        if (duty <= above)
            return ((float)level - 1 + (duty - below) / (above - below)) / LEVELS;
    }
    return 1;
}

vk_picture vk_picture_seen(const vk_light *light, const vk_board *board) {
    vk_picture picture = {.brightness = 0};
    for (unsigned i = 0; i < board->led_count; i++) {
        const vk_led *led = &board->leds[i];
        if (light->duty[led->grid][led->seg] > 0)
            picture.rows[led->grid] |= (uint16_t)(1U << led->seg);
    }
    return picture;
}

static uint16_t row_of(const vk_board *board, const vk_regs *regs, vk_keys held, unsigned grid) {
    uint16_t row = vk_mux_row(board->part, regs, grid);
    return (held ? vk_keys_connect(board, held, row) : row) & board->wired[grid];
}

vk_picture vk_picture_of(const vk_board *board, const vk_regs *regs, vk_keys held) {
    vk_picture picture = {.brightness = 0};
    unsigned grids = vk_regs_lit(regs) ? vk_mux_grids(board->part, regs) : 0;
    unsigned any = 0;
    for (unsigned grid = 0; grid < grids; grid++) {
        picture.rows[grid] = row_of(board, regs, held, grid);
        any |= picture.rows[grid];
    }
    if (any) {
        picture.brightness = regs->brightness;
        picture.grids = (uint8_t)grids;
    }
    return picture;
}

/* The one address at which RAM differs, or VK_MAX_RAM. It is usually at the old pointer. */
static unsigned changed_address(const vk_regs *before, const vk_regs *after) {
    unsigned address = before->pointer % VK_MAX_RAM;
    if (before->ram[address] != after->ram[address])
        return address;
    address = 0;
    while (address < VK_MAX_RAM && before->ram[address] == after->ram[address])
        address++;
    return address;
}

bool vk_picture_update(vk_picture *picture, const vk_board *board, const vk_regs *before,
                       const vk_regs *regs, vk_keys held) {
    unsigned grid = changed_address(before, regs) / board->part->bytes_per_grid;
    /* Nearly every byte changes one row of a picture that is lit and stays lit. */
    if (vk_same_display_settings(before, regs) && grid < picture->grids) {
        uint16_t row = row_of(board, regs, held, grid);
        if (row == picture->rows[grid])
            return false;
        if (row) {
            picture->rows[grid] = row;
            return true;
        }
    }
    vk_picture old = *picture;
    *picture = vk_picture_of(board, regs, held);
    return !vk_picture_same(picture, &old);
}

void vk_light_of_picture(vk_light *light, const vk_board *board, const vk_picture *picture) {
    float duty = duty_at(board->part, picture->brightness, picture->grids);
    for (unsigned grid = 0; grid < VK_MAX_GRIDS; grid++) {
        for (unsigned seg = 0; seg < VK_MAX_SEGS; seg++)
            light->duty[grid][seg] = picture->rows[grid] >> seg & 1 ? duty : 0;
    }
}

/* The C model, given the pins that the RTL has. */
#ifndef LS_MODEL_H
#define LS_MODEL_H

#include "bench/lockstep/rtl.h"
#include "models/chip.h"

/* `level` must be a change, and STB only on a three-wire part. */
static inline void ls_model_set_pin(vk_chip *chip, vk_time time, ls_pin pin, bool level) {
    if (pin == LS_STB)
        vk_chip_stb(chip, level);
    else if (pin == LS_DATA)
        vk_chip_data(chip, level);
    else if (level)
        vk_chip_clk_rise(chip, time);
    else
        vk_chip_clk_fall(chip);
}

/* Nothing is masked: an output that the model sets on a missing pin shows as a difference. */
static inline ls_levels ls_model_levels(const vk_chip *chip) {
    const vk_part *part = chip->part;
    vk_outputs active = vk_chip_outputs(chip);
    unsigned seg = active.seg;
    unsigned grid = active.grid;
    unsigned own_grids = part->grid_pins;
    if (part->has_modes && own_grids > 4) {
        /* GRID5, 6 and 7 are on the pins of SEG14, 13 and 12, and idle high. */
        seg ^= part->seg_mask[0] ^ part->seg_mask[chip->regs.mode];
        seg ^= (grid & 0x10) << 9 | (grid & 0x20) << 7 | (grid & 0x40) << 5;
        grid &= ~0x70U;
        own_grids = 4;
    }
    if (part->grid_is_anode)
        seg ^= part->seg_mask[0];
    else
        grid ^= (1U << own_grids) - 1;
    return (ls_levels){(uint16_t)seg, (uint16_t)grid, chip->bus.pull, vk_bus_wire(&chip->bus)};
}

#endif

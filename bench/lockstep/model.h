/* The C model's outputs, as the levels of the pins that the RTL has. */
#ifndef LS_MODEL_H
#define LS_MODEL_H

#include "bench/lockstep/rtl.h"
#include "models/chip.h"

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

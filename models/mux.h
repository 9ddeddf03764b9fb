/* The PWM multiplexer. Each grid has a time slot in turn. Most chips add a slot for the keys.
 *
 *           |  slot 1  |  slot 2  | ... | key slot |
 *   SEG     <  row 1   ><  row 2  > ... <KS1><KS2>..    holds a grid's data for the whole slot
 *   GRID1   -\_____/--------------- ... ------------    active for a part of it: the brightness
 *   GRID2   ------------\_____/---- ... ------------
 *
 * Datasheet sections: VK1638 8.2 (the cycle) and 10.3 (the pulse widths); VK1650 11.3 (the cycle).
 * The length of a slot in ticks is assumed; see docs/chips.md. */
#ifndef VK_MUX_H
#define VK_MUX_H

#include "models/decoder.h"

enum { VK_STROBE_TICKS = 32, VK_STROBES_PER_SLOT = 8 };

typedef struct {
    uint16_t tick; /* within the display cycle */
    uint8_t cycle; /* within the key scan */
    uint8_t cycles_per_scan;
} vk_mux;

/* One bit per pin, set while it is active, whatever the part's polarity. */
typedef struct {
    uint16_t seg, grid;
} vk_outputs;

static inline unsigned vk_mux_grids(const vk_part *part, const vk_regs *regs) {
    return part->has_modes ? 4U + regs->mode : part->grid_slots;
}

static inline unsigned vk_mux_cycle_ticks(const vk_part *part, const vk_regs *regs) {
    return (vk_mux_grids(part, regs) + part->key_slot) * part->pwm.slot_ticks;
}

/* What SEG holds during the slot of `grid`, which counts from 0. */
static inline uint16_t vk_mux_row(const vk_part *part, const vk_regs *regs, unsigned grid) {
    unsigned address = grid * part->bytes_per_grid;
    if (address >= part->ram_size)
        return 0;
    unsigned high = part->bytes_per_grid == 2 ? regs->ram[address + 1] : 0;
    return (uint16_t)((regs->ram[address] | high << 8) & part->seg_mask[regs->mode]);
}

/* For how many ticks of its slot a GRID is active at a brightness of 1 to 8. */
static inline unsigned vk_mux_pulse_ticks(const vk_part *part, unsigned brightness) {
    return part->pwm.pulse_ticks[brightness - 1];
}

/* The KS pin that is driven now, as a mask; 0 if none is. */
uint16_t vk_mux_strobe(const vk_mux *mux, const vk_part *part, const vk_regs *regs);

vk_outputs vk_mux_outputs(const vk_mux *mux, const vk_part *part, const vk_regs *regs);

/* No output changes, and no key is sampled, in fewer ticks than this. */
unsigned vk_mux_ticks_to_event(const vk_mux *mux, const vk_part *part, const vk_regs *regs);

/* Moves the counters on, in closed form. */
void vk_mux_count(vk_mux *mux, const vk_part *part, const vk_regs *regs, uint64_t ticks);

#endif

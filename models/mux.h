/* The PWM multiplexer: a slot for each grid in turn and, on most chips, one for the keys.
 * SEG holds a grid's data for its whole slot, and GRID is active for part of it. */
#ifndef VK_MUX_H
#define VK_MUX_H

#include "models/decoder.h"

enum {
    VK_SLOT_TICKS = 256,
    VK_PHASE_TICKS = 16,
    VK_STROBE_TICKS = 32,
    VK_STROBES_PER_SLOT = 8,
    VK1650_SLOT_TICKS = 1000,
    VK1650_CYCLES_PER_SCAN = 5
};

typedef struct {
    uint16_t tick; /* within the display cycle */
    uint8_t cycle; /* within the key scan */
} vk_mux;

/* Active pins, a bit each, whatever the part's polarity. */
typedef struct {
    uint16_t seg, grid;
} vk_outputs;

static inline unsigned vk_mux_grids(const vk_part *part, const vk_regs *regs) {
    return part->has_modes ? 4U + regs->mode : part->grid_slots;
}

static inline unsigned vk_mux_slot_ticks(const vk_part *part) {
    return part->bus == VK_BUS_I2C_LIKE ? VK1650_SLOT_TICKS : VK_SLOT_TICKS;
}

static inline unsigned vk_mux_cycle_ticks(const vk_part *part, const vk_regs *regs) {
    return (vk_mux_grids(part, regs) + part->key_slot) * vk_mux_slot_ticks(part);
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
unsigned vk_mux_pulse_ticks(const vk_part *part, unsigned brightness);

unsigned vk_mux_cycles_per_scan(const vk_part *part);

/* The KS pin that is driven now, as a mask; 0 if none is. */
uint16_t vk_mux_strobe(const vk_mux *mux, const vk_part *part, const vk_regs *regs);

vk_outputs vk_mux_outputs(const vk_mux *mux, const vk_part *part, const vk_regs *regs);

/* No output changes, and no key is sampled, in fewer ticks than this. */
unsigned vk_mux_ticks_to_event(const vk_mux *mux, const vk_part *part, const vk_regs *regs);

/* Moves the counters on, in closed form. */
void vk_mux_count(vk_mux *mux, const vk_part *part, const vk_regs *regs, uint64_t ticks);

#endif

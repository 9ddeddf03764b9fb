#include "models/mux.h"

/* Phase 0 of a slot is dark, so that one grid is off before the next one lights. */
static unsigned pulse_start(const vk_part *part) {
    return part->bus == VK_BUS_I2C_LIKE ? 0 : VK_PHASE_TICKS;
}

unsigned vk_mux_pulse_ticks(const vk_part *part, unsigned brightness) {
    static const uint8_t sixteenths[] = {1, 2, 4, 10, 11, 12, 13, 14};
    if (part->bus == VK_BUS_I2C_LIKE)
        return brightness * (VK1650_SLOT_TICKS / 8);
    return sixteenths[brightness - 1] * (unsigned)VK_PHASE_TICKS;
}

unsigned vk_mux_cycles_per_scan(const vk_part *part) {
    if (part->keys == VK_KEYS_CODED)
        return VK1650_CYCLES_PER_SCAN;
    return part->keys == VK_KEYS_BITMAP ? 2 : 1;
}

uint16_t vk_mux_strobe(const vk_mux *mux, const vk_part *part, const vk_regs *regs) {
    if (mux->tick < vk_mux_grids(part, regs) * vk_mux_slot_ticks(part))
        return 0;
    unsigned ks = mux->tick % VK_SLOT_TICKS / VK_STROBE_TICKS;
    if (part->ks_count > VK_STROBES_PER_SLOT)
        ks += VK_STROBES_PER_SLOT * (unsigned)mux->cycle;
    else if (mux->cycle + 1U != vk_mux_cycles_per_scan(part))
        return 0;
    return (uint16_t)(ks < part->ks_count ? 1U << ks : 0);
}

vk_outputs vk_mux_outputs(const vk_mux *mux, const vk_part *part, const vk_regs *regs) {
    unsigned slot = mux->tick / vk_mux_slot_ticks(part);
    unsigned within = mux->tick % vk_mux_slot_ticks(part);
    if (slot == vk_mux_grids(part, regs))
        return (vk_outputs){.seg = vk_mux_strobe(mux, part, regs)};
    unsigned start = pulse_start(part);
    bool pulse = within >= start && within < start + vk_mux_pulse_ticks(part, regs->brightness);
    bool active = pulse && vk_regs_lit(regs) && slot < part->grid_pins;
    return (vk_outputs){vk_mux_row(part, regs, slot), (uint16_t)((unsigned)active << slot)};
}

unsigned vk_mux_ticks_to_event(const vk_mux *mux, const vk_part *part, const vk_regs *regs) {
    unsigned slot_ticks = vk_mux_slot_ticks(part);
    unsigned within = mux->tick % slot_ticks;
    if (mux->tick / slot_ticks == vk_mux_grids(part, regs))
        return VK_STROBE_TICKS - within % VK_STROBE_TICKS;
    unsigned start = pulse_start(part);
    unsigned end = start + vk_mux_pulse_ticks(part, regs->brightness);
    return (within < start ? start : within < end ? end : slot_ticks) - within;
}

void vk_mux_count(vk_mux *mux, const vk_part *part, const vk_regs *regs, uint64_t ticks) {
    unsigned cycle_ticks = vk_mux_cycle_ticks(part, regs);
    uint64_t tick = mux->tick + ticks;
    if (tick >= cycle_ticks) {
        mux->cycle = (uint8_t)((mux->cycle + tick / cycle_ticks) % vk_mux_cycles_per_scan(part));
        tick %= cycle_ticks;
    }
    mux->tick = (uint16_t)tick;
}

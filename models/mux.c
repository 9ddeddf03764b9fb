#include "models/mux.h"

uint16_t vk_mux_strobe(const vk_mux *mux, const vk_part *part, const vk_regs *regs) {
    if (mux->tick < vk_mux_grids(part, regs) * part->pwm.slot_ticks)
        return 0;
    unsigned ks = (unsigned)mux->tick % part->pwm.slot_ticks / VK_STROBE_TICKS;
    if (part->ks_count > VK_STROBES_PER_SLOT)
        ks += VK_STROBES_PER_SLOT * (unsigned)mux->cycle;
    else if (mux->cycle + 1U != mux->cycles_per_scan)
        return 0;
    return (uint16_t)(ks < part->ks_count ? 1U << ks : 0);
}

vk_outputs vk_mux_outputs(const vk_mux *mux, const vk_part *part, const vk_regs *regs) {
    unsigned slot = mux->tick / part->pwm.slot_ticks;
    unsigned within = mux->tick % part->pwm.slot_ticks;
    if (slot == vk_mux_grids(part, regs))
        return (vk_outputs){.seg = vk_mux_strobe(mux, part, regs)};
    unsigned start = part->pwm.pulse_start;
    bool pulse = within >= start && within < start + vk_mux_pulse_ticks(part, regs->brightness);
    bool active = pulse && vk_regs_lit(regs) && slot < part->grid_pins;
    return (vk_outputs){vk_mux_row(part, regs, slot), (uint16_t)((unsigned)active << slot)};
}

unsigned vk_mux_ticks_to_event(const vk_mux *mux, const vk_part *part, const vk_regs *regs) {
    unsigned slot_ticks = part->pwm.slot_ticks;
    unsigned within = mux->tick % slot_ticks;
    if (mux->tick / slot_ticks == vk_mux_grids(part, regs))
        return VK_STROBE_TICKS - within % VK_STROBE_TICKS;
    unsigned start = part->pwm.pulse_start;
    unsigned end = start + vk_mux_pulse_ticks(part, regs->brightness);
    if (within < start)
        return start - within;
    return (within < end ? end : slot_ticks) - within;
}

void vk_mux_count(vk_mux *mux, const vk_part *part, const vk_regs *regs, uint64_t ticks) {
    unsigned cycle_ticks = vk_mux_cycle_ticks(part, regs);
    uint64_t tick = mux->tick + ticks;
    if (tick >= cycle_ticks) {
        mux->cycle = (uint8_t)((mux->cycle + tick / cycle_ticks) % mux->cycles_per_scan);
        tick %= cycle_ticks;
    }
    mux->tick = (uint16_t)tick;
}

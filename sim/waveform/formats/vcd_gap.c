/* The gap in a recording between $dumpoff and $dumpon. */
#include "sim/waveform/formats/vcd.h"

static bool has_recorded(const vk_wave *wave, const vk_batch *batch) {
    const vk_vcd *vcd = wave->reader;
    if (vcd->has_delivered || batch->count >= VK_BATCH)
        return true;
    if (wave->end == wave->start)
        return false; /* the first levels lasted for no time */
    for (size_t i = 0; i < batch->count; i++) {
        if (batch->at[i].level != VK_UNKNOWN)
            return true;
    }
    return false;
}

void vk_vcd_pause(vk_wave *wave, const vk_batch *batch) {
    vk_vcd *vcd = wave->reader;
    if (vcd->paused)
        return;
    vcd->paused = true;
    vcd->paused_at = wave->end;
    vcd->starts_later = !has_recorded(wave, batch);
    vcd->lines_to_mark = vcd->starts_later ? 0 : wave->line_count;
}

void vk_vcd_resume(vk_wave *wave, vk_batch *batch) {
    vk_vcd *vcd = wave->reader;
    if (vcd->paused && vcd->starts_later) {
        wave->start = wave->end;
        for (size_t i = 0; i < batch->count; i++)
            batch->at[i].time = wave->start;
    }
    vcd->paused = false;
}

void vk_vcd_mark_gap(vk_wave *wave, vk_batch *batch) {
    vk_vcd *vcd = wave->reader;
    while (vcd->lines_to_mark && batch->count < VK_BATCH) {
        uint32_t line = wave->line_count - vcd->lines_to_mark--;
        if (wave->watched[line])
            vk_batch_add(batch, vcd->paused_at, line, VK_UNRECORDED);
    }
}

/* A simulator may write the last changes of a time step after that step's $dumpoff. */
bool vk_vcd_ends_pause(const vk_wave *wave, vk_token bits) {
    const vk_vcd *vcd = wave->reader;
    if (wave->end == vcd->paused_at)
        return false;
    for (size_t i = 0; i < bits.size; i++) {
        if (vk_level_of(bits.at[i]) != VK_UNKNOWN)
            return true;
    }
    return false;
}

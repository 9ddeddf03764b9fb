#include "sim/waveform/merger.h"

bool vk_merger_start(vk_merger *merger, const vk_wave *wave, const uint32_t *lines,
                     unsigned count) {
    *merger = (vk_merger){.place = calloc(wave->line_count, 1), .open.time = wave->start};
    for (unsigned i = 0; merger->place && i < count; i++) {
        /* A line is unknown until its first change. */
        vk_pin_state state = lines[i] == VK_NO_LINE ? VK_PIN_HIGH : VK_PIN_HIGH | VK_PIN_UNKNOWN;
        merger->open.pins = vk_pins_with(merger->open.pins, i, state);
        if (lines[i] != VK_NO_LINE)
            merger->place[lines[i]] = (uint8_t)(i + 1);
    }
    return merger->place;
}

size_t vk_merge(vk_merger *merger, const vk_change *changes, size_t count, vk_sample *samples) {
    static const vk_pin_state states[] = {
        [VK_LOW] = VK_PIN_LOW,
        [VK_HIGH] = VK_PIN_HIGH,
        [VK_FLOATING] = VK_PIN_FLOATING,
        [VK_UNKNOWN] = VK_PIN_HIGH | VK_PIN_UNKNOWN,
        [VK_WEAK_HIGH] = VK_PIN_PULLED_UP,
        [VK_UNRECORDED] = VK_PIN_UNRECORDED,
    };
    const uint8_t *place = merger->place;
    vk_sample open = merger->open;
    vk_sample *next = samples;
    for (const vk_change *change = changes; change < changes + count; change++) {
        vk_sample changed = {
            change->time, vk_pins_with(open.pins, place[change->line] - 1U, states[change->level])};
        /* The open sample is always stored, but kept only when time moves on. That avoids a branch
         * which the processor could not predict. */
        *next = open;
        next += changed.time != open.time;
        open = changed;
    }
    merger->open = open;
    return (size_t)(next - samples);
}

void vk_merger_free(vk_merger *merger) {
    free(merger->place);
    merger->place = NULL;
}

#include "sim/engine/causes/deglitch.h"

#include "sim/base/array.h"

#define LEVELS_OF_ALL_LINES (UINT64_MAX / VK_PIN_FLAGS * VK_PIN_HIGH)

static bool burst_is_open(const vk_deglitcher *filter, unsigned line, const vk_sample *samples,
                          size_t index) {
    return filter->bursts[line].edges &&
           samples[index].time - filter->bursts[line].last_edge < filter->shortest &&
           index - filter->bursts[line].first < VK_DEGLITCH_HELD;
}

static void take_edge(vk_deglitcher *filter, unsigned line, vk_sample *samples, size_t index) {
    if (!burst_is_open(filter, line, samples, index)) {
        filter->bursts[line].edges = 0;
        filter->bursts[line].first = index;
    }
    filter->bursts[line].last_edge = samples[index].time;
    filter->dropped += ++filter->bursts[line].edges % 2 == 0;
    vk_pin_state state = vk_pin_get(samples[index].pins, line);
    for (size_t i = filter->bursts[line].first; i < index; i++)
        samples[i].pins = vk_pins_with(samples[i].pins, line, state);
}

size_t vk_deglitch(vk_deglitcher *filter, vk_sample *samples, size_t held, size_t count) {
    for (size_t index = held; index < count; index++) {
        vk_pins pins = samples[index].pins;
        /* A change from or to an unknown level is no edge, and it ends a burst. */
        vk_pins unknown = (pins | filter->pins) / VK_PIN_UNKNOWN & LEVELS_OF_ALL_LINES;
        vk_pins moves = filter->started ? (pins ^ filter->pins) & LEVELS_OF_ALL_LINES : 0;
        for (vk_pins rest = moves | unknown; rest; rest &= rest - 1) {
            unsigned line = (unsigned)__builtin_ctzll(rest) / VK_PIN_BITS;
            if (vk_pin_is(unknown, line, VK_PIN_HIGH))
                filter->bursts[line].edges = 0;
            else
                take_edge(filter, line, samples, index);
        }
        filter->pins = pins;
        filter->started = true;
    }
    size_t finished = count;
    for (unsigned line = 0; line < VK_SAMPLE_LINES; line++) {
        if (burst_is_open(filter, line, samples, count - 1))
            finished = VK_MIN(finished, filter->bursts[line].first);
        else
            filter->bursts[line].edges = 0;
    }
    for (unsigned line = 0; line < VK_SAMPLE_LINES; line++)
        filter->bursts[line].first -= filter->bursts[line].edges ? finished : 0;
    return finished;
}

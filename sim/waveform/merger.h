/* Turns a file's changes, each of one line, into samples of the lines that the circuit uses. */
#ifndef VK_MERGER_H
#define VK_MERGER_H

#include "sim/engine/module.h"
#include "sim/waveform/formats/wave.h"

typedef struct {
    uint8_t *place; /* for each line of the file: 1 + its place in a sample, or 0 if unused */
    vk_sample open; /* may still get more changes */
} vk_merger;

/* `lines` gives the file's line for each place. A place with VK_NO_LINE stays high. False if
 * memory runs out. */
bool vk_merger_start(vk_merger *merger, const vk_wave *wave, const uint32_t *lines, unsigned count);

static inline bool vk_merger_uses(const vk_merger *merger, uint32_t line) {
    return merger->place[line];
}

/* Every change must be of a line that it uses. `samples` needs room for `count` + 1. Returns how
 * many samples are complete. */
size_t vk_merge(vk_merger *merger, const vk_change *changes, size_t count, vk_sample *samples);

void vk_merger_free(vk_merger *merger);

#endif

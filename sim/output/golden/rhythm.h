/* The rhythm of a host's traffic: the period of its main loop, and its reads of the keys. */
#ifndef VK_RHYTHM_H
#define VK_RHYTHM_H

#include "sim/engine/core/frame.h"

/* Of the frames that begin with one command byte. */
typedef struct {
    bool seen;
    vk_time last;
    uint64_t repeats;    /* that came soon after the one before */
    double sum, squares; /* of the times between those */
} vk_repeats;

/* A zeroed one is ready. */
typedef struct {
    vk_repeats commands[UINT8_MAX + 1];
    bool reads_keys;
    vk_time last_read;
} vk_rhythm;

void vk_rhythm_add(vk_rhythm *rhythm, const vk_frame *frame);

/* The period of a loop that polls the keys or rewrites the display, if it runs more often than the
 * picture changes. Otherwise 0. A picture must wait for that loop's next round. */
vk_time vk_loop_period(const vk_rhythm *rhythm, uint64_t pictures);

#endif

/* One side of a comparison at the level `timed`: its pictures with their ends, one at a time. */
#ifndef VK_TIMED_SIDE_H
#define VK_TIMED_SIDE_H

#include "sim/output/golden/cursor.h"

typedef struct {
    vk_cursor cursor; /* its record is the picture after `current` */
    vk_record current;
    vk_picture before;    /* the one before `current` */
    vk_shown first, last; /* of the pictures that both sides have */
    vk_time skipped;      /* the length of the half-written pictures since `last` */
} vk_timed_side;

static inline vk_time vk_shown_length(const vk_shown *shown) {
    return shown->end - shown->start;
}

static inline const vk_stored_module *vk_side_module(const vk_timed_side *side) {
    return &side->cursor.snapshot.modules[side->cursor.module];
}

bool vk_side_shows_next(const vk_timed_side *side, const vk_picture *picture);

/* To the next picture. It passes over the dark or half-dark moments of a loop that clears and
 * redraws `last` on a slow bus. */
bool vk_side_advance(vk_timed_side *side, vk_error *error);

/* Whether `current` may be only a step from the picture before it to the one after it. */
bool vk_side_is_half_written(const vk_timed_side *side);

#endif

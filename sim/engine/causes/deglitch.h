/* Drops short pulses from a stream of samples.
 *
 * Edges of one line that follow each other too closely are a burst. The line takes the burst's last
 * level at the time of its first edge. So an edge that rings keeps its time:
 *
 *   before   ____/-\_/--------\______/-\______
 *   after    ____/------------\_______________ */
#ifndef VK_DEGLITCH_H
#define VK_DEGLITCH_H

#include "sim/engine/core/pins.h"

/* A burst ends once this many samples have come since its first edge. */
enum { VK_DEGLITCH_HELD = 1024 };

typedef struct {
    vk_time shortest; /* a pulse this long is kept */
    uint64_t dropped; /* pulses */
    bool started;
    vk_pins pins; /* of the last sample, as it came */
    struct {
        vk_time last_edge;
        unsigned edges; /* of the open burst, or 0 */
        size_t first;   /* the index of the sample that began it */
    } bursts[VK_SAMPLE_LINES];
} vk_deglitcher;

/* Works in place. The first `held` samples are the unfinished ones of the call before. Returns how
 * many samples are finished. At the end of the stream, the rest are finished as they stand. */
size_t vk_deglitch(vk_deglitcher *filter, vk_sample *samples, size_t held, size_t count);

#endif

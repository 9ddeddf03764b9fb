#include "sim/output/golden/rhythm.h"

/* A loop with delay(100) and a slow bus. A slower one would miss short key presses. */
#define SLOWEST_LOOP (150 * VK_MS)

void vk_rhythm_add(vk_rhythm *rhythm, const vk_frame *frame) {
    vk_repeats *command = &rhythm->commands[frame->command];
    vk_time interval = frame->start - command->last;
    bool reads = vk_frame_written(frame) < frame->count;
    if (reads) {
        rhythm->reads_keys = true;
        rhythm->last_read = frame->start;
    }
    if (!reads && frame->kind != VK_EXPECT_DATA)
        return;
    if (command->seen && interval <= SLOWEST_LOOP) {
        command->repeats++;
        command->sum += (double)interval;
        command->squares += (double)interval * (double)interval;
    }
    command->seen = true;
    command->last = frame->start;
}

/* A loop may send one command twice in a round, to clear and to draw. A mean that is weighted by
 * time then still gives nearly the whole round. */
vk_time vk_loop_period(const vk_rhythm *rhythm, uint64_t pictures) {
    vk_time longest = 0;
    for (const vk_repeats *it = rhythm->commands; it <= rhythm->commands + UINT8_MAX; it++) {
        if (2 * it->repeats >= 3 * pictures && it->sum > 0 &&
            (vk_time)(it->squares / it->sum) > longest)
            longest = (vk_time)(it->squares / it->sum);
    }
    return longest;
}

/* A run kept in memory, so that it can be played again from any time. Samples are stored in
 * blocks, each with a copy of the simulator as it stood before them. */
#ifndef VK_TAPE_H
#define VK_TAPE_H

#include "sim/engine/rules/findings.h"

enum { VK_TAPE_BLOCK = 1 << 14 };

typedef struct {
    vk_sim before;
    vk_sample samples[VK_TAPE_BLOCK];
} vk_tape_block;

typedef struct {
    vk_time time;
    vk_rule rule;
    vk_severity severity;
} vk_mark;

typedef struct {
    vk_sim *head; /* at the end of the tape; NULL until the tape is attached */
    VK_ARRAY(vk_tape_block *) blocks;
    size_t count;            /* of samples */
    size_t most_blocks;      /* older ones are dropped; 0 keeps all */
    VK_ARRAY(vk_mark) marks; /* by time: one for each rule that fired in a frame */
    uint64_t marked_frame[VK_RULES];
} vk_tape;

/* False if memory runs out. The tape must be zeroed, except for `most_blocks`. Each new
 * case in `findings` becomes a mark. */
bool vk_tape_attach(vk_tape *tape, vk_sim *head, vk_findings *findings);

/* Stores samples and gives them to the head. Returns how many: fewer if memory runs out. */
size_t vk_tape_feed(vk_tape *tape, const vk_sample *samples, size_t count);

/* Gives the stored samples from index `first` up to `end` to another simulator. */
void vk_tape_feed_to(const vk_tape *tape, vk_sim *sim, size_t first, size_t end);

static inline vk_sample vk_tape_at(const vk_tape *tape, size_t index) {
    return tape->blocks.at[index / VK_TAPE_BLOCK]->samples[index % VK_TAPE_BLOCK];
}

static inline vk_time vk_tape_start(const vk_tape *tape) {
    return tape->blocks.at[0]->before.now;
}

/* The index of the first sample, or mark, that is later than `time`; the count if none is. */
size_t vk_tape_after(const vk_tape *tape, vk_time time);
size_t vk_tape_mark_after(const vk_tape *tape, vk_time time);

/* A place on the tape. Observers may be put on `sim` between plays. */
typedef struct {
    vk_sim sim;
    size_t next;
} vk_playhead;

/* To before the first sample. */
void vk_tape_rewind(const vk_tape *tape, vk_playhead *playhead);

void vk_tape_seek(const vk_tape *tape, vk_playhead *playhead, vk_time time);
void vk_tape_play(const vk_tape *tape, vk_playhead *playhead, vk_time until);

void vk_tape_free(vk_tape *tape);

#endif

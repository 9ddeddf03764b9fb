/* Rules about a key read that is in the wrong place, and the record of what the keys have read. */
#ifndef VK_RULES_KEY_READS_H
#define VK_RULES_KEY_READS_H

#include "sim/engine/rules/framing.h"

enum { VK_KEPT_REPLIES = 6, VK_MOST_KEY_BYTES = 5 };

typedef struct {
    uint8_t bytes[VK_MOST_KEY_BYTES];
    uint8_t size;
    uint64_t count;
    vk_time first;
} vk_key_reply;

typedef struct {
    /* The first so many different replies. */
    vk_key_reply replies[VK_KEPT_REPLIES];
    unsigned reply_count;
    uint64_t other_replies; /* reads that gave yet another */

    /* interleaved */
    bool last_byte_released; /* the host did not drive the last bit of the last byte */
    bool write_was_cut;      /* the frame before this one was a write with no proper end */
    vk_place suspect;        /* counts if stray clocks follow; frame 0: there is none */
} vk_key_read_rules;

static inline void vk_key_reads_byte(vk_key_read_rules *rules, const vk_sim *sim) {
    rules->last_byte_released = vk_pin_yields(sim->pins, VK_DIO);
}

void vk_key_reads_frame_closes(vk_key_read_rules *rules, const vk_framing_rules *framing,
                               const vk_sim *sim, vk_findings *findings, const vk_event *event);

/* When a frame opens or the run ends. `framing` still has the clocks since the last frame. */
void vk_key_reads_pause_ends(vk_key_read_rules *rules, const vk_framing_rules *framing,
                             vk_findings *findings);

#endif

/* A short stretch of one chip's samples, which can be read again in another way. It is the opening
 * of the run, or the part where a run that began well first went wrong. */
#ifndef VK_EXCERPT_H
#define VK_EXCERPT_H

#include "sim/engine/rules/findings.h"

enum { VK_EXCERPT_SAMPLES = 16384 };

typedef struct {
    VK_ARRAY(vk_sample) samples; /* the first gives the levels at the start */
    bool closed;                 /* the run has more samples than these */
    bool moved;                  /* it is not the opening */
    bool settled;                /* the run has had an error, so it will not move again */
} vk_excerpt;

/* Keeps as many of them as there is room for. */
void vk_excerpt_add(vk_excerpt *excerpt, const vk_sample *samples, size_t count);

/* Call it after the chip has had these samples. If they hold the run's first error, the excerpt
 * becomes the part around it. */
void vk_excerpt_follow_errors(vk_excerpt *excerpt, const vk_findings *findings,
                              const vk_sample *samples, size_t count);

static inline bool vk_excerpt_moves(const vk_excerpt *excerpt, size_t index, vk_pin pin) {
    const vk_sample *at = &excerpt->samples.at[index];
    return vk_pin_is(at[0].pins ^ at[-1].pins, pin, VK_PIN_HIGH);
}

void vk_excerpt_free(vk_excerpt *excerpt);

#endif

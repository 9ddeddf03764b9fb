#include "sim/engine/causes/excerpt.h"

/* A live host gives one sample at a time, and so few tell nothing. */
enum { FEWEST_SAMPLES = 64 };

void vk_excerpt_add(vk_excerpt *excerpt, const vk_sample *samples, size_t count) {
    size_t taken = VK_MIN(count, VK_EXCERPT_SAMPLES - excerpt->samples.count);
    if (excerpt->closed || !count)
        return;
    if (!VK_RESERVE(excerpt->samples, excerpt->samples.count + taken))
        taken = 0;
    if (taken)
        memcpy(excerpt->samples.at + excerpt->samples.count, samples, taken * sizeof *samples);
    excerpt->samples.count += taken;
    excerpt->closed = taken < count;
}

static vk_time first_error(const vk_findings *findings) {
    vk_time first = VK_NEVER;
    for (unsigned i = 0; i < findings->count; i++) {
        if (findings->at[i].severity == VK_ERROR)
            first = VK_MIN(first, findings->at[i].first);
    }
    return first;
}

void vk_excerpt_follow_errors(vk_excerpt *excerpt, const vk_findings *findings,
                              const vk_sample *samples, size_t count) {
    if (count < FEWEST_SAMPLES || excerpt->settled || !excerpt->closed || !excerpt->samples.count)
        return;
    vk_time time = first_error(findings);
    excerpt->settled = time != VK_NEVER;
    if (!excerpt->settled || time < excerpt->samples.at[excerpt->samples.count - 1].time)
        return;
    size_t at_error = 0;
    while (at_error < count && samples[at_error].time < time)
        at_error++;
    size_t skipped = at_error - VK_MIN(at_error, VK_EXCERPT_SAMPLES / 2);
    excerpt->samples.count = 0;
    excerpt->closed = false;
    vk_excerpt_add(excerpt, samples + skipped, count - skipped);
    excerpt->closed = excerpt->moved = true;
}

void vk_excerpt_free(vk_excerpt *excerpt) {
    free(excerpt->samples.at);
    *excerpt = (vk_excerpt){.closed = false};
}

#include "sim/output/golden/picture_filter.h"

#include "sim/base/array.h"

static void show(vk_picture_filter *seen, vk_picture picture, vk_time from, vk_time until) {
    if (from - seen->blur_since >= VK_BLINK && !vk_picture_same(&seen->blur, &seen->emitted)) {
        seen->emit(seen->context, seen->blur_since, &seen->blur, true);
        seen->emitted = seen->blur;
    }
    if (!vk_picture_same(&picture, &seen->emitted))
        seen->emit(seen->context, from, &picture, false);
    seen->emitted = picture;
    seen->blur = (vk_picture){.brightness = 0};
    seen->blur_since = seen->leader_since = until;
    seen->lead = 0;
}

/* A majority vote, weighted by time. */
static void vote(vk_picture_filter *seen, vk_time end) {
    vk_time length = end - seen->since;
    for (unsigned grid = 0; grid < VK_MAX_GRIDS; grid++)
        seen->blur.rows[grid] |= seen->state.rows[grid];
    seen->blur.brightness = VK_MAX(seen->blur.brightness, seen->state.brightness);
    seen->blur.grids = VK_MAX(seen->blur.grids, seen->state.grids);
    seen->lead += vk_picture_same(&seen->state, &seen->leader) ? length : -length;
    if (seen->lead < 0) {
        seen->leader = seen->state;
        seen->leader_since = seen->since;
        seen->lead = -seen->lead;
    }
    if (seen->lead >= VK_VISIBLE)
        show(seen, seen->leader, seen->leader_since, end);
}

void vk_picture_filter_add(void *context, vk_time time, const vk_picture *picture) {
    vk_picture_filter *seen = context;
    if (time - seen->since >= VK_VISIBLE)
        show(seen, seen->state, seen->since, time);
    else
        vote(seen, time);
    seen->state = *picture;
    seen->since = time;
}

void vk_picture_filter_finish(vk_picture_filter *seen, vk_time end) {
    show(seen, seen->state, seen->since, end);
}

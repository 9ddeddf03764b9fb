#include "sim/output/golden/picture_filter.h"

#include "sim/base/array.h"

/* Reports the blur before the picture, if it was long enough, and then the picture. Neither is
 * reported if it repeats the previous one. A new vote starts at `until`. */
static void accept_picture(vk_picture_filter *filter, vk_picture picture, vk_time from,
                           vk_time until) {
    if (from - filter->blur_since >= VK_BLINK &&
        !vk_picture_same(&filter->blur, &filter->emitted)) {
        filter->emit(filter->context, filter->blur_since, &filter->blur, true);
        filter->emitted = filter->blur;
    }
    if (!vk_picture_same(&picture, &filter->emitted))
        filter->emit(filter->context, from, &picture, false);
    filter->emitted = picture;
    filter->blur = (vk_picture){.brightness = 0};
    filter->blur_since = filter->leader_since = until;
    filter->lead = 0;
}

/* Adds a short state to the blur and to a majority vote (Boyer-Moore), weighted by time. */
static void vote(vk_picture_filter *filter, vk_time end) {
    vk_time length = end - filter->since;
    for (unsigned grid = 0; grid < VK_MAX_GRIDS; grid++)
        filter->blur.rows[grid] |= filter->state.rows[grid];
    filter->blur.brightness = VK_MAX(filter->blur.brightness, filter->state.brightness);
    filter->blur.grids = VK_MAX(filter->blur.grids, filter->state.grids);
    filter->lead += vk_picture_same(&filter->state, &filter->leader) ? length : -length;
    if (filter->lead < 0) {
        filter->leader = filter->state;
        filter->leader_since = filter->since;
        filter->lead = -filter->lead;
    }
    if (filter->lead >= VK_VISIBLE)
        accept_picture(filter, filter->leader, filter->leader_since, end);
}

void vk_picture_filter_add(void *context, vk_time time, const vk_picture *picture) {
    vk_picture_filter *filter = context;
    if (time - filter->since >= VK_VISIBLE)
        accept_picture(filter, filter->state, filter->since, time);
    else
        vote(filter, time);
    filter->state = *picture;
    filter->since = time;
}

void vk_picture_filter_finish(vk_picture_filter *filter, vk_time end) {
    accept_picture(filter, filter->state, filter->since, end);
}

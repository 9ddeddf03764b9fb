/* The pictures of the level `display`. Stored goldens depend on these rules, so they must not
 * change; timeline/timeline.h has the finer ones that everything else uses.
 *
 * - A state that lasts at least VK_VISIBLE is a picture.
 * - Shorter states compete. One becomes a picture when it has been shown for VK_VISIBLE longer
 *   than all the others together. This handles a refresh loop that clears the display first.
 * - If VK_BLINK or more passes without a picture, the result is a blur. A blur has every LED that
 *   was lit in that time.
 * - The dark display before the first picture is not reported.
 * - The last state is always a picture, however short it is. */
#ifndef VK_PICTURE_FILTER_H
#define VK_PICTURE_FILTER_H

#include "sim/engine/board/light.h"

typedef struct {
    void *context;
    void (*emit)(void *context, vk_time time, const vk_picture *picture, bool blur);
    vk_picture state;   /* the current state, which began at `since` */
    vk_picture emitted; /* the last picture that was reported */
    vk_picture leader;  /* the short state that is ahead of the others, by the time `lead` */
    vk_picture blur;    /* all LEDs that were lit since `blur_since` */
    vk_time since, lead, leader_since, blur_since;
} vk_picture_filter;

/* Set `context`, `emit`, `since` and `blur_since` first. This function can be used as an observer's
 * `picture` callback. */
void vk_picture_filter_add(void *filter, vk_time time, const vk_picture *picture);

void vk_picture_filter_finish(vk_picture_filter *filter, vk_time end);

#endif

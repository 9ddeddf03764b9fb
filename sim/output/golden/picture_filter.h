/* From every state of the display to the pictures that a person would see.
 *
 * A state counts when it lasts VK_VISIBLE. Among briefer ones, a picture counts once it has been
 * up for that much longer than all others together, as under a refresh loop that clears first.
 * VK_BLINK or more with no such picture is a blur of all that was lit. The dark before the first
 * picture does not count, and the last state always does. */
#ifndef VK_PICTURE_FILTER_H
#define VK_PICTURE_FILTER_H

#include "sim/engine/board/light.h"

typedef struct {
    void *context;
    void (*emit)(void *context, vk_time time, const vk_picture *picture, bool blur);
    vk_picture state, emitted, leader, blur;
    vk_time since, lead, leader_since, blur_since;
} vk_picture_filter;

/* Set `context`, `emit`, `since` and `blur_since` first. It fits an observer's `picture`. */
void vk_picture_filter_add(void *filter, vk_time time, const vk_picture *picture);

void vk_picture_filter_finish(vk_picture_filter *filter, vk_time end);

#endif

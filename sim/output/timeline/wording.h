/* A picture in words, for lists and messages. */
#ifndef VK_WORDING_H
#define VK_WORDING_H

#include "sim/output/timeline/timeline.h"

/* As `"12:30"`, `"12" + LED1, LED2`, `dark` or `a blur of "88"`. On a board with no digits, each
 * grid's lit SEG pins, as `lit 3f 06`. */
vk_string vk_picture_words(const vk_picture *picture, bool blur, const vk_board *board);

/* Rounded for a reader: to 1 ms from 100 ms up, and to 0.1 ms from 1 ms up. */
vk_short_string vk_picture_time(vk_time time);

/* The start, the length, the brightness and the words, in columns. */
vk_string vk_timeline_row(const vk_shown *shown, const vk_board *board);

/* The heading of those columns. */
vk_string vk_timeline_heading(void);

#endif

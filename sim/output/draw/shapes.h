/* The shapes of a module, in millimetres. */
#ifndef VK_SHAPES_H
#define VK_SHAPES_H

#include "sim/engine/board/board.h"
#include "sim/output/draw/paint.h"

/* The LED's outline, about the origin. */
void vk_led_path(cairo_t *cairo, const vk_led *led);

/* Everything that gives no light: the board, the packages, unlit LEDs, keys and labels. */
void vk_draw_unlit_board(cairo_t *cairo, const vk_board *board);

void vk_draw_key(cairo_t *cairo, const vk_board_key *key, bool down);

/* NULL if there is none at that point. Of a two-colour lamp, `after` steps to the next colour. */
const vk_led *vk_led_at(const vk_board *board, double x, double y, const vk_led *after);
const vk_board_key *vk_key_at(const vk_board *board, double x, double y);

#endif

/* A board's picture in characters. */
#ifndef VK_TERMINAL_H
#define VK_TERMINAL_H

#include "sim/engine/board/light.h"

/* Colour is for a terminal, unless NO_COLOR is set. */
bool vk_wants_colour(FILE *stream);

/* `beside` may be NULL. Each line begins with `indent`. */
void vk_draw_picture(FILE *stream, const vk_board *board, const vk_picture *picture,
                     const vk_picture *beside, const char *indent, bool colour);

/* The column at which `beside` begins. */
int vk_drawing_width(const vk_board *board);

#endif

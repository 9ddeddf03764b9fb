/* Draws a board in its light, for the PNG, the GIF and the window alike. The unlit module and each
 * LED's shape and glow are drawn once, so a frame costs one copy and a few masks. */
#ifndef VK_PAINTER_H
#define VK_PAINTER_H

#include "sim/engine/board/light.h"
#include "sim/output/draw/shapes.h"

enum { VK_BACKDROP = 0x101114 };

/* A board as it is to be drawn. */
typedef struct {
    const vk_board *board;
    vk_light light;
    vk_keys down;
} vk_board_view;

typedef struct vk_painter vk_painter;

/* `scale` is in pixels per millimetre. NULL if memory runs out. */
vk_painter *vk_painter_new(const vk_board *board, double scale);
void vk_painter_free(vk_painter *painter);

/* The board's corner goes at (x, y), in the surface's own pixels. */
void vk_painter_draw(const vk_painter *painter, cairo_t *cairo, int x, int y, const vk_light *light,
                     vk_keys down);

#endif

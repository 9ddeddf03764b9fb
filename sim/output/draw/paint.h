/* Small Cairo helpers, shared by the board and the window's panels. */
#ifndef VK_PAINT_H
#define VK_PAINT_H

#include <cairo.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    double x, y, width, height;
} vk_box;

typedef enum { VK_SANS, VK_BOLD, VK_MONO } vk_face;

static inline bool vk_box_holds(vk_box box, double x, double y) {
    return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

void vk_set_colour(cairo_t *cairo, uint32_t colour, double alpha);

/* `share` of the way from one colour to the other. */
uint32_t vk_mix(uint32_t from, uint32_t to, double share);

void vk_fill_box(cairo_t *cairo, vk_box box, double radius, uint32_t colour);
void vk_fill_disc(cairo_t *cairo, double x, double y, double radius, uint32_t colour);
void vk_rounded_path(cairo_t *cairo, vk_box box, double radius);

void vk_set_font(cairo_t *cairo, vk_face face, double size);
double vk_text_width(cairo_t *cairo, const char *text);

/* `align` is 0 for text that begins at x, 0.5 for centred, 1 for text that ends there. */
void vk_put_text(cairo_t *cairo, double x, double baseline, double align, uint32_t colour,
                 const char *text);

#endif

#include "sim/output/draw/paint.h"

#include "sim/base/text.h"

#include <math.h>

void vk_set_colour(cairo_t *cairo, uint32_t colour, double alpha) {
    cairo_set_source_rgba(cairo, (colour >> 16) / 255.0, (colour >> 8 & 0xFF) / 255.0,
                          (colour & 0xFF) / 255.0, alpha);
}

uint32_t vk_mix(uint32_t from, uint32_t to, double share) {
    uint32_t mixed = 0;
    for (unsigned shift = 0; shift < 24; shift += 8)
        mixed |=
            (uint32_t)lround((from >> shift & 0xFF) * (1 - share) + (to >> shift & 0xFF) * share)
            << shift;
    return mixed;
}

void vk_rounded_path(cairo_t *cairo, vk_box box, double radius) {
    cairo_new_sub_path(cairo);
    for (int corner = 0; corner < 4; corner++)
        cairo_arc(cairo, corner < 2 ? box.x + box.width - radius : box.x + radius,
                  corner == 1 || corner == 2 ? box.y + box.height - radius : box.y + radius, radius,
                  (corner - 1) * M_PI_2, corner * M_PI_2);
    cairo_close_path(cairo);
}

void vk_fill_box(cairo_t *cairo, vk_box box, double radius, uint32_t colour) {
    if (radius > 0)
        vk_rounded_path(cairo, box, radius);
    else
        cairo_rectangle(cairo, box.x, box.y, box.width, box.height);
    vk_set_colour(cairo, colour, 1);
    cairo_fill(cairo);
}

void vk_fill_disc(cairo_t *cairo, double x, double y, double radius, uint32_t colour) {
    cairo_new_sub_path(cairo);
    cairo_arc(cairo, x, y, radius, 0, 2 * M_PI);
    vk_set_colour(cairo, colour, 1);
    cairo_fill(cairo);
}

void vk_set_font(cairo_t *cairo, vk_face face, double size) {
    cairo_select_font_face(cairo, face == VK_MONO ? "monospace" : "sans-serif",
                           CAIRO_FONT_SLANT_NORMAL,
                           face == VK_BOLD ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cairo, size);
}

/* One broken character would put the whole Cairo context into an error state. */
double vk_text_width(cairo_t *cairo, const char *text) {
    cairo_text_extents_t extents;
    cairo_text_extents(cairo, vk_printable(text).text, &extents);
    return extents.x_advance;
}

void vk_put_text(cairo_t *cairo, double x, double baseline, double align, uint32_t colour,
                 const char *text) {
    cairo_move_to(cairo, align > 0 ? x - align * vk_text_width(cairo, text) : x, baseline);
    vk_set_colour(cairo, colour, 1);
    cairo_show_text(cairo, vk_printable(text).text);
    cairo_new_path(cairo);
}

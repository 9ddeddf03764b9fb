#include "sim/output/draw/paint.h"

#include "sim/base/text.h"

#include <math.h>

void vk_set_colour(cairo_t *cairo, uint32_t colour, double alpha) {
    cairo_set_source_rgba(cairo, (colour >> 16) / 255.0, (colour >> 8 & 0xFF) / 255.0,
                          (colour & 0xFF) / 255.0, alpha);
}

uint32_t vk_mix(uint32_t from, uint32_t to, double share) {
    uint32_t mixed = 0;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        uint32_t from_channel = from >> shift & 0xFF;
        uint32_t to_channel = to >> shift & 0xFF;
        mixed |= (uint32_t)lround(from_channel * (1 - share) + to_channel * share) << shift;
    }
    return mixed;
}

void vk_rounded_path(cairo_t *cairo, vk_box box, double radius) {
    /* The centres of the corners' arcs. */
    double left = box.x + radius;
    double right = box.x + box.width - radius;
    double top = box.y + radius;
    double bottom = box.y + box.height - radius;
    cairo_new_sub_path(cairo);
    cairo_arc(cairo, right, top, radius, -M_PI_2, 0);
    cairo_arc(cairo, right, bottom, radius, 0, M_PI_2);
    cairo_arc(cairo, left, bottom, radius, M_PI_2, M_PI);
    cairo_arc(cairo, left, top, radius, M_PI, 3 * M_PI_2);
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

/* The text is made printable first, because invalid UTF-8 puts Cairo into an error state. */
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

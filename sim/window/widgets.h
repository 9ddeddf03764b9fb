/* The window's colours, and the drawing functions that its panels share. */
#ifndef VK_WIDGETS_H
#define VK_WIDGETS_H

#include "sim/base/units.h"
#include "sim/window/scene.h"

enum {
    VK_PANEL_COLOUR = 0x1A1C21,
    VK_RAISED = 0x2A2D35,
    VK_INK = 0xE8EAED,
    VK_FAINT = 0x8F96A3,
    VK_ACCENT = 0x5CE1FF,
    VK_GOOD = 0x6FDD8B,
    VK_GAP = 12,
    VK_PANEL_GAP = 8
};

uint32_t vk_severity_colour(vk_severity severity);

/* Draws a panel's background and heading. */
void vk_draw_panel(cairo_t *cairo, vk_box box, const char *heading);

/* Makes a box clickable. Returns whether the pointer is on it. */
bool vk_add_button(vk_scene *scene, vk_box box, vk_action action);

/* Draws word-wrapped text in the current font, from the top of `box`. `leading` is the distance
 * between lines. Returns the height of the text. */
double vk_put_paragraph(cairo_t *cairo, vk_box box, double leading, uint32_t colour,
                        const char *text);

/* Draws one line of text, cut with an ellipsis if it is too wide. Returns its width. */
double vk_put_line(cairo_t *cairo, double x, double baseline, double width, uint32_t colour,
                   const char *text);

/* Draws the findings between two times as tick marks across `box`. */
void vk_draw_marks(cairo_t *cairo, const vk_player *player, vk_box box, vk_time from, vk_time to);

/* bars.c */
void vk_draw_top_bar(vk_scene *scene, cairo_t *cairo, vk_box box);
void vk_draw_transport(vk_scene *scene, cairo_t *cairo, vk_box box);
void vk_draw_help(cairo_t *cairo, vk_box window);

/* boards.c */
void vk_draw_boards(vk_scene *scene, cairo_t *cairo, vk_box box);

/* panels.c */
enum { VK_STATE_HEIGHT = 116, VK_RAM_HEIGHT = 122 };
void vk_draw_state(const vk_player *player, cairo_t *cairo, vk_box box);
void vk_draw_ram(const vk_player *player, cairo_t *cairo, vk_box box);
void vk_draw_findings(vk_scene *scene, cairo_t *cairo, vk_box box);

/* program_panels.c: draws them at the bottom of `room`, and returns their height. */
double vk_draw_program_panels(vk_scene *scene, cairo_t *cairo, vk_box room, bool with_inputs,
                              bool with_serial);

/* scope.c */
void vk_draw_scope(vk_scene *scene, cairo_t *cairo, vk_box box);

#endif

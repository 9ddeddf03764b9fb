/* Everything in the window, drawn with Cairo. It is laid out in points, which grow with the
 * window, and drawn afresh at the screen's own resolution. */
#ifndef VK_SCENE_H
#define VK_SCENE_H

#include "sim/output/draw/painter.h"
#include "sim/window/player.h"

enum { VK_SCENE_WIDTH = 1200, VK_SCENE_HEIGHT = 760 };

typedef enum { VK_SCOPE, VK_RAM, VK_STATE, VK_FINDINGS, VK_PANELS } vk_panel;

extern const char *const vk_panel_names[VK_PANELS];

typedef enum {
    VK_DO_NOTHING,
    VK_DO_PLAY,
    VK_DO_EDGE, /* these five go in the direction of their argument */
    VK_DO_FRAME,
    VK_DO_FINDING,
    VK_DO_SPEED,
    VK_DO_ZOOM,
    VK_DO_SEEK,   /* to a time */
    VK_DO_PANEL,  /* shows or hides one */
    VK_DO_MODULE, /* selects the next or the one before */
    VK_DO_DEMO,
    VK_DO_BUG,
    VK_DO_HELP
} vk_action_kind;

typedef struct {
    vk_action_kind kind;
    int64_t argument;
} vk_action;

typedef struct {
    vk_box box;
    vk_action action;
} vk_button;

typedef struct {
    vk_painter *painter;
    int x, y; /* of its corner, in pixels */
} vk_drawn_board;

typedef struct {
    vk_player player;
    unsigned hidden; /* one bit per panel */
    bool help;
    bool recording;  /* for a GIF, which has no buttons */
    vk_time span;    /* of the scope */
    double x, y;     /* of the pointer */
    unsigned scroll; /* findings above the top of their panel */

    /* As last drawn. */
    unsigned version; /* of the show */
    double scale;     /* pixels per point */
    vk_drawn_board boards[VK_MAX_MODULES];
    double millimetre; /* in pixels */
    vk_box timeline, traces, findings;
    vk_button buttons[64];
    unsigned button_count;
} vk_scene;

/* Of the scope, which has none of its own until the first frame. */
static inline vk_time vk_scene_span(const vk_scene *scene) {
    return scene->span ? scene->span : VK_MS;
}

/* On a surface of this many pixels. Call vk_player_look first. */
void vk_scene_draw(vk_scene *scene, cairo_t *cairo, int width, int height);

void vk_scene_draw_loading(cairo_t *cairo, int width, int height, const char *name, double share,
                           vk_time reached);

/* What the pointer is on: NULL, or no action, if it is something else. */
size_t vk_scene_module(const vk_scene *scene); /* otherwise the selected one */
const vk_board_key *vk_scene_key(const vk_scene *scene);
vk_action vk_scene_button(const vk_scene *scene);
vk_time vk_scene_timeline_time(const vk_scene *scene);

void vk_scene_do(vk_scene *scene, vk_action action);

void vk_scene_close(vk_scene *scene);

#endif

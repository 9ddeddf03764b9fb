/* Everything in the window, drawn with Cairo. The layout is in points, and a point grows with the
 * window. Each frame is drawn at the screen's own resolution. */
#ifndef VK_SCENE_H
#define VK_SCENE_H

#include "sim/output/draw/painter.h"
#include "sim/window/player.h"

enum { VK_SCENE_WIDTH = 1200, VK_SCENE_HEIGHT = 760 };

typedef enum { VK_SCOPE, VK_RAM, VK_STATE, VK_FINDINGS, VK_INPUTS, VK_SERIAL, VK_PANELS } vk_panel;

extern const char *const vk_panel_names[VK_PANELS];

typedef enum {
    VK_DO_NOTHING,
    VK_DO_PLAY,
    VK_DO_EDGE, /* for this and the next four, the argument is a direction: 1 or -1 */
    VK_DO_FRAME,
    VK_DO_FINDING,
    VK_DO_SPEED,
    VK_DO_ZOOM,
    VK_DO_SEEK,   /* the argument is a time */
    VK_DO_PANEL,  /* shows or hides the panel in the argument */
    VK_DO_MODULE, /* selects the next or the previous module */
    VK_DO_DEMO,
    VK_DO_BUG,
    VK_DO_HELP,
    VK_DO_PUSH, /* for this and the next two, the argument is a program's pin */
    VK_DO_FLIP,
    VK_DO_SLIDE, /* to the pointer */
    VK_DO_TYPE   /* keys then go to the serial panel */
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
    vk_time span;    /* the time across the scope, or 0 until it is chosen */
    double x, y;     /* the mouse pointer, in points */
    unsigned scroll; /* how many findings are scrolled out at the top of their panel */
    bool is_typing;
    vk_string typed; /* for the serial port, and not yet sent */

    /* These describe the last frame that was drawn. */
    unsigned version; /* of the show */
    double scale;     /* pixels per point */
    vk_drawn_board boards[VK_MAX_MODULES];
    double millimetre; /* in pixels */
    vk_box timeline, traces, findings;
    vk_button buttons[160];
    unsigned button_count;
} vk_scene;

/* The time across the scope. It is 1 ms until the first bus frame gives a better value. */
static inline vk_time vk_scene_span(const vk_scene *scene) {
    return scene->span ? scene->span : VK_MS;
}

/* `width` and `height` are the surface's size in pixels. Call vk_player_look first. */
void vk_scene_draw(vk_scene *scene, cairo_t *cairo, int width, int height);

void vk_scene_draw_loading(cairo_t *cairo, int width, int height, const char *name, double share,
                           vk_time reached);

/* These return what is under the pointer. If nothing of that kind is there, they return the
 * selected module, a NULL key, or VK_DO_NOTHING. */
size_t vk_scene_module(const vk_scene *scene);
const vk_board_key *vk_scene_key(const vk_scene *scene);
vk_action vk_scene_button(const vk_scene *scene);

/* The time on the timeline at the pointer's x. */
vk_time vk_scene_timeline_time(const vk_scene *scene);

/* Where the pointer is along a pin's slider: 0 at its left end, and 1 at its right. */
double vk_scene_slider_share(const vk_scene *scene, int pin);

/* Whether there is anything to show in a panel, hidden or not. */
bool vk_scene_has_panel(const vk_scene *scene, vk_panel panel);

void vk_scene_do(vk_scene *scene, vk_action action);

void vk_scene_close(vk_scene *scene);

#endif

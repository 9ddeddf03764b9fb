/* The boards, one below the other, and what the pointer is on. */
#include "sim/window/widgets.h"

#include <math.h>

enum { CAPTION = 26, LEADING = 16, MOST_POINTS_PER_MM = 18, BETWEEN_BOARDS = 16, OUTLINE_GAP = 4 };

static size_t board_count(const vk_scene *scene) {
    return scene->player.show.circuit->modules.count;
}

static const vk_board *board_of(const vk_scene *scene, size_t module) {
    return &scene->player.show.circuit->modules.at[module]->board;
}

/* In millimetres from the board's corner. */
static void pointer_on_board(const vk_scene *scene, size_t module, double *x, double *y) {
    *x = (scene->x * scene->scale - scene->boards[module].x) / scene->millimetre;
    *y = (scene->y * scene->scale - scene->boards[module].y) / scene->millimetre;
}

size_t vk_scene_module(const vk_scene *scene) {
    for (size_t i = 0; i < board_count(scene); i++) {
        double x = 0;
        double y = 0;
        pointer_on_board(scene, i, &x, &y);
        if (vk_box_holds((vk_box){0, 0, board_of(scene, i)->width, board_of(scene, i)->height}, x,
                         y))
            return i;
    }
    return scene->player.show.selected;
}

const vk_board_key *vk_scene_key(const vk_scene *scene) {
    size_t module = vk_scene_module(scene);
    double x = 0;
    double y = 0;
    pointer_on_board(scene, module, &x, &y);
    return vk_key_at(board_of(scene, module), x, y);
}

static void draw_caption(const vk_scene *scene, cairo_t *cairo, vk_box box) {
    size_t module = vk_scene_module(scene);
    const vk_board *board = board_of(scene, module);
    vk_string text = {""};
    double x = 0;
    double y = 0;
    pointer_on_board(scene, module, &x, &y);
    for (const vk_led *led = NULL; (led = vk_led_at(board, x, y, led));)
        vk_append(text.text, sizeof text.text, "%s%s", *text.text ? "   |   " : "",
                  vk_led_text(board, led).text);
    const vk_board_key *key = vk_key_at(board, x, y);
    if (key && !*scene->player.message.text) /* which may be about a click on that key */
        vk_append(text.text, sizeof text.text,
                  key->wired_to_grid ? "key %s: GRID%d, KS%d" : "key %s: K%d, KS%d", key->name,
                  key->k_line + key->wired_to_grid, key->ks + 1);
    const char *caption = *text.text ? text.text : scene->player.message.text;
    vk_set_font(cairo, VK_SANS, 13);
    double width = vk_text_width(cairo, caption);
    double extra_height = width > box.width ? LEADING * floor(width / box.width + 0.2) : 0;
    box.y -= extra_height;
    if (extra_height > 0) /* it then reaches over the board */
        vk_fill_box(cairo, (vk_box){box.x, box.y - 4, box.width, extra_height + LEADING + 6}, 0,
                    VK_BACKDROP);
    box.x += fmax(box.width - width, 0) / 2;
    vk_put_paragraph(cairo, box, LEADING, *text.text ? VK_ACCENT : vk_severity_colour(VK_WARNING),
                     caption);
}

static void outline_selected(const vk_scene *scene, cairo_t *cairo) {
    size_t selected = scene->player.show.selected;
    const vk_board *board = board_of(scene, selected);
    double points = scene->millimetre / scene->scale;
    vk_box box = {scene->boards[selected].x / scene->scale - OUTLINE_GAP,
                  scene->boards[selected].y / scene->scale - OUTLINE_GAP,
                  board->width * points + 2 * OUTLINE_GAP,
                  board->height * points + 2 * OUTLINE_GAP};
    vk_rounded_path(cairo, box, 2 * OUTLINE_GAP);
    vk_set_colour(cairo, VK_ACCENT, 1);
    cairo_set_line_width(cairo, 1.5);
    cairo_stroke(cairo);
}

void vk_draw_boards(vk_scene *scene, cairo_t *cairo, vk_box box) {
    size_t count = board_count(scene);
    double gaps = BETWEEN_BOARDS * (double)(count - 1);
    double border = count > 1 ? 2 * OUTLINE_GAP : 0;
    double width = 0; /* these two are in millimetres */
    double height = 0;
    for (size_t i = 0; i < count; i++) {
        width = fmax(width, board_of(scene, i)->width);
        height += board_of(scene, i)->height;
    }
    box.height -= CAPTION;
    double fit = fmin((box.width - border) / width, (box.height - border - gaps) / height);
    double millimetre = fmax(fmin(fit, MOST_POINTS_PER_MM), 0.01) * scene->scale;
    double top = (box.y + (box.height - gaps) / 2) * scene->scale - height * millimetre / 2;
    for (size_t i = 0; i < count; i++) {
        const vk_board_view *view = &scene->player.views[i];
        vk_drawn_board *drawn = &scene->boards[i];
        if (!drawn->painter || millimetre != scene->millimetre) {
            vk_painter_free(drawn->painter);
            drawn->painter = vk_painter_new(view->board, millimetre);
        }
        drawn->x =
            (int)((box.x + box.width / 2) * scene->scale - view->board->width * millimetre / 2);
        drawn->y = (int)top;
        top += view->board->height * millimetre + BETWEEN_BOARDS * scene->scale;
        if (drawn->painter)
            vk_painter_draw(drawn->painter, cairo, drawn->x, drawn->y, &view->light, view->down);
    }
    scene->millimetre = millimetre;
    if (count > 1)
        outline_selected(scene, cairo);
    draw_caption(scene, cairo, (vk_box){box.x, box.y + box.height + 6, box.width, CAPTION});
}

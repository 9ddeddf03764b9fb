/* The layout, and what the pointer and the keys do. */
#include "sim/window/controls.h"
#include "sim/window/widgets.h"

#include <math.h>

enum { TOP_BAR_HEIGHT = 52, TRANSPORT_HEIGHT = 52, SCOPE_HEIGHT = 176, SIDE_WIDTH = 372 };

const char *const vk_panel_names[VK_PANELS] = {"scope",    "ram",    "state",
                                               "findings", "inputs", "serial"};

static bool is_shown(const vk_scene *scene, vk_panel panel) {
    return !(scene->hidden >> panel & 1) && vk_scene_has_panel(scene, panel);
}

static void draw_side_panels(vk_scene *scene, cairo_t *cairo, vk_box box) {
    if (is_shown(scene, VK_STATE)) {
        vk_draw_state(&scene->player, cairo, (vk_box){box.x, box.y, box.width, VK_STATE_HEIGHT});
        box.y += VK_STATE_HEIGHT + VK_PANEL_GAP;
        box.height -= VK_STATE_HEIGHT + VK_PANEL_GAP;
    }
    if (is_shown(scene, VK_RAM)) {
        vk_draw_ram(&scene->player, cairo, (vk_box){box.x, box.y, box.width, VK_RAM_HEIGHT});
        box.y += VK_RAM_HEIGHT + VK_PANEL_GAP;
        box.height -= VK_RAM_HEIGHT + VK_PANEL_GAP;
    }
    if (is_shown(scene, VK_FINDINGS)) {
        scene->findings = box;
        vk_draw_findings(scene, cairo, box);
    }
}

/* Sets the scope's span once, after the first frame. A whole display refresh fits into 256 clocks,
 * and each byte is still wide enough to read. */
static void choose_scope_span(vk_scene *scene) {
    const vk_module *module = vk_show_module(&scene->player.show);
    vk_time clock_period = module->checker.timing.least[VK_CLK_PERIOD];
    if (!scene->span && module->sim.frame_count)
        scene->span = clock_period < VK_SECOND ? VK_MAX(clock_period, 10 * VK_NS) * 256 : VK_MS;
}

/* Clears the surface and sets the scale. Returns the scale, in pixels per point. */
static double begin_drawing(cairo_t *cairo, int width, int height) {
    double scale =
        fmax(fmin(width / (double)VK_SCENE_WIDTH, height / (double)VK_SCENE_HEIGHT), 0.1);
    cairo_identity_matrix(cairo);
    vk_set_colour(cairo, VK_BACKDROP, 1);
    cairo_paint(cairo);
    cairo_scale(cairo, scale, scale);
    return scale;
}

void vk_scene_draw(vk_scene *scene, cairo_t *cairo, int width, int height) {
    if (scene->version != scene->player.show.version) {
        scene->version = scene->player.show.version;
        scene->millimetre = 0;
        scene->span = 0;
        scene->scroll = 0;
    }
    choose_scope_span(scene);
    scene->scale = begin_drawing(cairo, width, height);
    scene->button_count = 0;
    scene->traces = scene->findings = (vk_box){0};

    vk_box window = {0, 0, floor(width / scene->scale), floor(height / scene->scale)};
    vk_box rest = {VK_GAP, TOP_BAR_HEIGHT, window.width - 2 * VK_GAP,
                   window.height - TOP_BAR_HEIGHT - TRANSPORT_HEIGHT};
    vk_draw_top_bar(scene, cairo, (vk_box){rest.x, 0, rest.width, TOP_BAR_HEIGHT});
    vk_draw_transport(scene, cairo,
                      (vk_box){rest.x, rest.y + rest.height, rest.width, TRANSPORT_HEIGHT});
    if (is_shown(scene, VK_SCOPE)) {
        rest.height -= SCOPE_HEIGHT + VK_PANEL_GAP;
        vk_draw_scope(
            scene, cairo,
            (vk_box){rest.x, rest.y + rest.height + VK_PANEL_GAP, rest.width, SCOPE_HEIGHT});
    }
    if (is_shown(scene, VK_STATE) || is_shown(scene, VK_RAM) || is_shown(scene, VK_FINDINGS)) {
        rest.width -= SIDE_WIDTH + VK_GAP;
        draw_side_panels(scene, cairo,
                         (vk_box){rest.x + rest.width + VK_GAP, rest.y, SIDE_WIDTH, rest.height});
    }
    scene->is_typing &= is_shown(scene, VK_SERIAL);
    if (is_shown(scene, VK_INPUTS) || is_shown(scene, VK_SERIAL))
        rest.height -=
            VK_PANEL_GAP + vk_draw_program_panels(scene, cairo, rest, is_shown(scene, VK_INPUTS),
                                                  is_shown(scene, VK_SERIAL));
    vk_draw_boards(scene, cairo, rest);
    if (scene->help)
        vk_draw_help(cairo, window);
}

void vk_scene_draw_loading(cairo_t *cairo, int width, int height, const char *name, double share,
                           vk_time reached) {
    double scale = begin_drawing(cairo, width, height);
    vk_box bar = {width / scale / 2 - 240, height / scale / 2, 480, 8};
    vk_fill_box(cairo, bar, 4, VK_RAISED);
    vk_fill_box(cairo, (vk_box){bar.x, bar.y, 8 + (bar.width - 8) * share, 8}, 4, VK_ACCENT);
    vk_set_font(cairo, VK_BOLD, 16);
    vk_put_line(cairo, bar.x, bar.y - 18, bar.width, VK_INK, vk_base_name(name));
    vk_set_font(cairo, VK_SANS, 13);
    vk_put_text(cairo, bar.x, bar.y + 32, 0, VK_FAINT,
                vk_format_short("Loading: %s so far", vk_time_text(reached).text).text);
}

vk_action vk_scene_button(const vk_scene *scene) {
    for (unsigned i = 0; i < scene->button_count; i++) {
        if (vk_box_holds(scene->buttons[i].box, scene->x, scene->y))
            return scene->buttons[i].action;
    }
    return (vk_action){VK_DO_NOTHING, 0};
}

vk_time vk_scene_timeline_time(const vk_scene *scene) {
    vk_time start = vk_player_start(&scene->player);
    double share = fmin(fmax((scene->x - scene->timeline.x) / scene->timeline.width, 0), 1);
    return start + (vk_time)(share * (double)(vk_player_end(&scene->player) - start));
}

/* Steps forward through the list of programs and the list of bugs. Both lists wrap around. */
static void change_demo(vk_player *player, size_t program_steps, unsigned bug_steps) {
    vk_demo *demo = player->show.demo;
    vk_error error;
    if (!demo)
        return;
    size_t current = (size_t)(demo->program - vk_demo_programs);
    size_t next = (current + program_steps) % vk_demo_program_count;
    vk_bug bug = (demo->bug + bug_steps) % VK_BUGS;
    if (!vk_demo_start(demo, &vk_demo_programs[next], bug, NULL, &error) ||
        !vk_show_demo(&player->show, demo, &error))
        abort(); /* built-in hardware fails only if memory runs out */
    player->time = 0;
    player->playing = true;
}

/* Each step changes the span by a factor of 1.5. The widest span is five times the tape's length,
 * which shows the whole tape from any position. For a short tape, it is a few display cycles. */
static void zoom(vk_scene *scene, int direction) {
    vk_time length = vk_player_end(&scene->player) - vk_player_start(&scene->player);
    vk_time widest = VK_MAX(VK_MIN(length, VK_TIME_LIMIT / 20) * 5, 100 * VK_MS);
    vk_time span = vk_scene_span(scene);
    widest = VK_MAX(widest, span);
    if (direction > 0)
        scene->span = VK_MAX(span / 3 * 2, 100 * VK_NS);
    else
        scene->span = VK_MIN(span / 2 * 3, widest);
}

void vk_scene_do(vk_scene *scene, vk_action action) {
    vk_player *player = &scene->player;
    int direction = action.argument < 0 ? -1 : 1;
    size_t modules = player->show.circuit->modules.count;
    int pin = (int)action.argument;
    player->message.text[0] = 0;
    if (action.kind >= VK_DO_PUSH && !vk_player_wiring(player)) /* a file was just dropped */
        return;
    switch (action.kind) {
    case VK_DO_PLAY:
        vk_player_toggle(player);
        break;
    case VK_DO_EDGE:
        vk_player_step_edge(player, direction);
        break;
    case VK_DO_FRAME:
        vk_player_step_frame(player, direction);
        break;
    case VK_DO_FINDING:
        vk_player_step_finding(player, direction);
        break;
    case VK_DO_SPEED:
        vk_player_change_speed(player, direction);
        break;
    case VK_DO_ZOOM:
        zoom(scene, direction);
        break;
    case VK_DO_SEEK:
        vk_player_seek(player, action.argument);
        break;
    case VK_DO_PANEL:
        scene->hidden ^= 1U << action.argument;
        break;
    case VK_DO_MODULE:
        vk_player_select(player,
                         (player->show.selected + (direction > 0 ? 1 : modules - 1)) % modules);
        break;
    case VK_DO_DEMO:
        change_demo(player, direction > 0 ? 1 : vk_demo_program_count - 1, 0);
        break;
    case VK_DO_BUG:
        change_demo(player, 0, direction > 0 ? 1 : VK_BUGS - 1);
        break;
    case VK_DO_HELP:
        scene->help = !scene->help;
        break;
    case VK_DO_PUSH:
        vk_player_push(player, pin, true);
        break;
    case VK_DO_FLIP:
        vk_player_flip(player, pin);
        break;
    case VK_DO_SLIDE:
        vk_player_slide(player, pin, vk_scene_slider_share(scene, pin));
        break;
    case VK_DO_TYPE:
        scene->is_typing = true;
        break;
    case VK_DO_NOTHING:
        break;
    }
}

void vk_scene_close(vk_scene *scene) {
    for (size_t i = 0; i < VK_MAX_MODULES; i++)
        vk_painter_free(scene->boards[i].painter);
    vk_show_close(&scene->player.show);
}

/* The title and buttons above the board, the timeline below it, and the list of keys. */
#include "sim/window/widgets.h"

#include <math.h>

enum { HIDDEN_PANEL_INK = 0x5F6672, HOVERED_PLAY_BUTTON = 0x3A3E49 };
enum { SPEED_BUTTON_WIDTH = 24 };

/* Draws a button whose right edge is at `*right`. Then moves `*right` left, for the next button. */
static void draw_key_button(vk_scene *scene, cairo_t *cairo, double *right, const char *key,
                            const char *label, uint32_t colour, vk_action action) {
    vk_set_font(cairo, VK_SANS, 12);
    double key_width = vk_text_width(cairo, key);
    double width = key_width + vk_text_width(cairo, label) + 27;
    vk_box box = {round(*right - width), 12, round(width), 28};
    vk_fill_box(cairo, box, 6, vk_add_button(scene, box, action) ? VK_RAISED : VK_PANEL_COLOUR);
    vk_put_text(cairo, box.x + 10, 30, 0, VK_ACCENT, key);
    vk_put_text(cairo, box.x + 17 + key_width, 30, 0, colour, label);
    *right = box.x - 6;
}

void vk_draw_top_bar(vk_scene *scene, cairo_t *cairo, vk_box box) {
    static const char *const keys[VK_PANELS] = {"S", "R", "C", "F", "I", "T"};
    static const char *const labels[VK_PANELS] = {"scope",    "RAM",    "chip",
                                                  "findings", "inputs", "serial"};
    const vk_show *show = &scene->player.show;
    double right = box.x + box.width;
    if (!scene->recording) {
        draw_key_button(scene, cairo, &right, "?", "keys", VK_INK, (vk_action){VK_DO_HELP, 0});
        for (vk_panel panel = VK_PANELS; panel--;) {
            bool hidden = scene->hidden >> panel & 1;
            if (!vk_scene_has_panel(scene, panel))
                continue;
            draw_key_button(scene, cairo, &right, keys[panel], labels[panel],
                            hidden ? HIDDEN_PANEL_INK : VK_INK, (vk_action){VK_DO_PANEL, panel});
        }
        if (show->circuit->modules.count > 1) {
            right -= VK_GAP;
            draw_key_button(scene, cairo, &right, "M", "next module", VK_INK,
                            (vk_action){VK_DO_MODULE, 1});
        }
    }
    if (show->demo) {
        vk_bug bug = show->demo->bug;
        if (!scene->recording)
            right -= VK_GAP;
        draw_key_button(scene, cairo, &right, "B",
                        vk_format_short("bug: %s", vk_bugs[bug].label).text,
                        bug ? vk_severity_colour(VK_ERROR) : VK_INK, (vk_action){VK_DO_BUG, 1});
        draw_key_button(scene, cairo, &right, "Tab", "next demo", VK_INK,
                        (vk_action){VK_DO_DEMO, 1});
    }
    double x = box.x + 4;
    vk_set_font(cairo, VK_BOLD, 17);
    x += vk_put_line(cairo, x, 32, (right - x) * 0.7, VK_INK, show->title.text) + 14;
    vk_set_font(cairo, VK_SANS, 13);
    vk_put_line(cairo, x, 32, right - x - 8, VK_FAINT, show->about.text);
}

static void draw_play_button(vk_scene *scene, cairo_t *cairo, vk_box box) {
    double x = box.x + box.width / 2;
    double y = box.y + box.height / 2;
    bool hovered = vk_add_button(scene, box, (vk_action){VK_DO_PLAY, 0});
    vk_fill_disc(cairo, x, y, box.width / 2, hovered ? HOVERED_PLAY_BUTTON : VK_RAISED);
    if (scene->player.playing) { /* the pause symbol */
        cairo_rectangle(cairo, x - 5, y - 6, 4, 12);
        cairo_rectangle(cairo, x + 1, y - 6, 4, 12);
    } else {
        cairo_move_to(cairo, x - 4, y - 7);
        cairo_line_to(cairo, x + 7, y);
        cairo_line_to(cairo, x - 4, y + 7);
    }
    vk_set_colour(cairo, VK_INK, 1);
    cairo_fill(cairo);
}

static void draw_speed_button(vk_scene *scene, cairo_t *cairo, double x, vk_box row,
                              int direction) {
    vk_box button = {x, row.y, SPEED_BUTTON_WIDTH, row.height};
    bool hovered = vk_add_button(scene, button, (vk_action){VK_DO_SPEED, direction});
    vk_fill_box(cairo, button, 6, hovered ? VK_RAISED : VK_PANEL_COLOUR);
    vk_put_text(cairo, x + button.width / 2, row.y + 16, 0.5, VK_INK, direction < 0 ? "−" : "+");
}

static void draw_speed(vk_scene *scene, cairo_t *cairo, vk_box box) {
    double speed = scene->player.speed;
    vk_short_string text =
        speed > 0.99 ? vk_format_short("%g×", speed) : vk_format_short("1/%.0f×", 1 / speed);
    vk_set_font(cairo, VK_SANS, 13);
    if (!scene->recording) {
        draw_speed_button(scene, cairo, box.x, box, -1);
        draw_speed_button(scene, cairo, box.x + box.width - SPEED_BUTTON_WIDTH, box, 1);
    }
    vk_put_text(cairo, box.x + box.width / 2, box.y + 17, 0.5, speed == 1 ? VK_FAINT : VK_ACCENT,
                text.text);
}

void vk_draw_transport(vk_scene *scene, cairo_t *cairo, vk_box box) {
    const vk_player *player = &scene->player;
    vk_time start = vk_player_start(player);
    vk_time end = vk_player_end(player);
    double middle = box.y + box.height / 2;
    double right = box.x + box.width;
    draw_play_button(scene, cairo, (vk_box){box.x, middle - 16, 32, 32});
    draw_speed(scene, cairo, (vk_box){right - 138, middle - 12, 138, 24});

    const double left_margin = 150;  /* for the play button and the current time */
    const double right_margin = 246; /* for the end time and the speed */
    scene->timeline = (vk_box){box.x + left_margin, box.y + 4,
                               box.width - left_margin - right_margin, box.height - 8};
    vk_box track = {scene->timeline.x, middle - 2, scene->timeline.width, 4};
    double share = fmin((double)(player->time - start) / (double)VK_MAX(end - start, 1), 1);
    vk_fill_box(cairo, track, 0, VK_RAISED);
    vk_fill_box(cairo, (vk_box){track.x, track.y, track.width * share, 4}, 0, VK_ACCENT);
    vk_draw_marks(cairo, player, (vk_box){track.x, middle - 15, track.width, 7}, start, end);
    vk_fill_disc(cairo, track.x + track.width * share, middle, 7, VK_INK);

    bool live = player->show.firmware && player->playing && end - player->time < 50 * VK_MS;
    vk_short_string end_label = vk_time_text(end);
    if (live)
        end_label = vk_format_short("%s", player->show.firmware->halted ? "halted" : "live");
    vk_set_font(cairo, VK_MONO, 13);
    vk_put_text(cairo, box.x + 44, middle + 5, 0, VK_INK, vk_time_text(player->time).text);
    vk_put_text(cairo, track.x + track.width + 14, middle + 5, 0, live ? VK_GOOD : VK_FAINT,
                end_label.text);
}

void vk_draw_help(cairo_t *cairo, vk_box window) {
    static const char *const rows[][2] = {
        {"Space", "play or pause"},
        {"← →", "step a frame; with Shift, an edge"},
        {"N", "next finding; with Shift, the one before"},
        {"Home  End", "go to the start or the end"},
        {"↑ ↓", "faster or slower; at 1/1000 one grid is lit at a time"},
        {"+ −  wheel", "zoom the scope; drag it to move in time"},
        {"1 to 9", "press a key of the board, as a click does"},
        {"S  R  C  F", "show or hide the scope, RAM, chip and findings"},
        {"I  T", "show or hide a program's inputs and serial text"},
        {"M", "select the next module, as a click on its board does"},
        {"Tab", "next demo"},
        {"B", "put the next bug into the demo"},
        {"?", "show or hide this"},
        {"Esc", "leave"},
    };
    const size_t count = VK_COUNT(rows);
    const double row_height = 28;
    double height = 116 + row_height * (double)count;
    vk_box box = {round(window.width / 2 - 300), round((window.height - height) / 2), 600, height};
    vk_set_colour(cairo, 0, 0.6);
    cairo_paint(cairo);
    vk_fill_box(cairo, box, 12, VK_RAISED);
    vk_set_font(cairo, VK_BOLD, 17);
    vk_put_text(cairo, box.x + 28, box.y + 40, 0, VK_INK, "Keys");
    vk_set_font(cairo, VK_SANS, 14);
    for (size_t i = 0; i < count; i++) {
        double baseline = box.y + 76 + row_height * (double)i;
        vk_put_text(cairo, box.x + 28, baseline, 0, VK_ACCENT, rows[i][0]);
        vk_put_text(cairo, box.x + 150, baseline, 0, VK_INK, rows[i][1]);
    }
    vk_set_font(cairo, VK_SANS, 13);
    vk_put_text(cairo, box.x + 28, box.y + height - 24, 0, VK_FAINT,
                "Point at an LED for its address. Drop a waveform on the window to open it.");
}

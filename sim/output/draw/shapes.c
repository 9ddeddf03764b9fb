#include "sim/output/draw/shapes.h"

#include "sim/engine/rules/findings.h"

#include <math.h>
#include <string.h>

enum { PACKAGE = 0x0B0B0D, UNLIT = 0x242326, METAL = 0xB9BEC4, GOLD = 0xC9A75A };

/* In digit heights. */
static const double slant = 0.11, half_span = 0.22, half_rise = 0.445, half_stroke = 0.055;

/* A segment runs between two corners of the figure 8. */
static void segment_ends(unsigned segment, double ends[4]) {
    static const int8_t corners[7][4] = {{-1, -1, 1, -1}, {1, -1, 1, 0},  {1, 0, 1, 1},
                                         {-1, 1, 1, 1},   {-1, 0, -1, 1}, {-1, -1, -1, 0},
                                         {-1, 0, 1, 0}};
    for (int i = 0; i < 4; i++)
        ends[i] = corners[segment][i] * (i % 2 ? half_rise : half_span);
}

static void segment_path(cairo_t *cairo, unsigned segment) {
    const double gap = 0.014;
    double ends[4];
    segment_ends(segment, ends);
    double length = hypot(ends[2] - ends[0], ends[3] - ends[1]);
    double along[6] = {gap,          gap + half_stroke,          length - gap - half_stroke,
                       length - gap, length - gap - half_stroke, gap + half_stroke};
    double across[6] = {0, 1, 1, 0, -1, -1};
    double dx = (ends[2] - ends[0]) / length;
    double dy = (ends[3] - ends[1]) / length;
    cairo_new_sub_path(cairo);
    for (int i = 0; i < 6; i++) {
        double y = ends[1] + dy * along[i] + dx * across[i] * half_stroke;
        cairo_line_to(cairo,
                      ends[0] + dx * along[i] - dy * across[i] * half_stroke - slant * y - 0.02, y);
    }
    cairo_close_path(cairo);
}

static void disc_path(cairo_t *cairo, double x, double y, double radius) {
    cairo_new_sub_path(cairo);
    cairo_arc(cairo, x, y, radius, 0, 2 * M_PI);
}

void vk_led_path(cairo_t *cairo, const vk_led *led) {
    cairo_save(cairo);
    cairo_scale(cairo, led->size, led->size);
    if (led->kind == VK_LED_COLON) {
        disc_path(cairo, 0.01, -0.2, 0.06);
        disc_path(cairo, -0.04, 0.2, 0.06);
    } else if (led->kind != VK_LED_SEGMENT) {
        disc_path(cairo, 0, 0, led->kind == VK_LED_PIXEL ? 0.37 : 0.46);
    } else if (led->segment == VK_POINT) {
        disc_path(cairo, 0.32, 0.44, 0.06);
    } else {
        segment_path(cairo, led->segment);
    }
    cairo_restore(cairo);
}

static void draw_pcb(cairo_t *cairo, const vk_board *board) {
    vk_box outline = {0, 0, board->width, board->height};
    cairo_pattern_t *sheen = cairo_pattern_create_linear(0, 0, board->width / 3, board->height);
    vk_fill_box(cairo, outline, 1.6, board->pcb);
    cairo_pattern_add_color_stop_rgba(sheen, 0, 1, 1, 1, 0.05);
    cairo_pattern_add_color_stop_rgba(sheen, 1, 0, 0, 0, 0.35);
    cairo_set_source(cairo, sheen);
    vk_rounded_path(cairo, outline, 1.6);
    cairo_fill(cairo);
    cairo_pattern_destroy(sheen);
    vk_rounded_path(cairo, (vk_box){0.1, 0.1, board->width - 0.2, board->height - 0.2}, 1.5);
    vk_set_colour(cairo, 0xFFFFFF, 0.16);
    cairo_set_line_width(cairo, 0.2);
    cairo_stroke(cairo);
    for (int corner = 0; corner < 4 && !board->fit && board->width > 30; corner++) {
        double x = corner & 1 ? board->width - 2.6 : 2.6;
        double y = corner & 2 ? board->height - 2.6 : 2.6;
        vk_fill_disc(cairo, x, y, 1.6, GOLD);
        vk_fill_disc(cairo, x, y, 1.1, 0x101114);
    }
}

/* Packages that touch are filled as one path, so that no seam shows. */
static void draw_packages(cairo_t *cairo, const vk_board *board, double margin, uint32_t colour) {
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        float half_width = 0;
        float half_height = 0;
        vk_led_extent(led, &half_width, &half_height);
        if (led->kind != VK_LED_LAMP)
            cairo_rectangle(cairo, led->x - half_width - margin, led->y - half_height - margin,
                            2 * (half_width + margin), 2 * (half_height + margin));
    }
    vk_set_colour(cairo, colour, 1);
    cairo_fill(cairo);
}

static void draw_unlit(cairo_t *cairo, const vk_led *led) {
    bool lamp = led->kind == VK_LED_LAMP;
    cairo_save(cairo);
    cairo_translate(cairo, led->x, led->y);
    if (lamp)
        vk_fill_disc(cairo, 0, 0, led->size * 0.58, vk_mix(PACKAGE, led->colour, 0.1));
    vk_led_path(cairo, led);
    vk_set_colour(cairo, vk_mix(UNLIT, led->colour, lamp ? 0.12 : 0.02), 1);
    cairo_fill(cairo);
    if (lamp) {
        disc_path(cairo, -0.16 * led->size, -0.18 * led->size, 0.1 * led->size);
        vk_set_colour(cairo, 0xFFFFFF, 0.25);
        cairo_fill(cairo);
    }
    cairo_restore(cairo);
}

void vk_draw_key(cairo_t *cairo, const vk_board_key *key, bool down) {
    double size = key->size;
    vk_box body = {key->x - size / 2, key->y - size / 2, size, size};
    vk_fill_box(cairo, (vk_box){body.x - 0.15, body.y - 0.1, size + 0.3, size + 0.45}, 0.5,
                0x111216);
    vk_fill_box(cairo, body, 0.4, down ? 0xF2D377 : METAL);
    for (int corner = 0; corner < 4; corner++)
        vk_fill_disc(cairo, key->x + size * (corner & 1 ? 0.36 : -0.36),
                     key->y + size * (corner & 2 ? 0.36 : -0.36), size * 0.06, 0x2A2B2F);
    vk_fill_disc(cairo, key->x, key->y + (down ? 0 : size * 0.03), size * 0.31, 0x0C0C0E);
    vk_fill_disc(cairo, key->x, key->y, size * (down ? 0.24 : 0.28), down ? 0x17171A : 0x303136);
}

/* Fonts are scaled up and the context down, since tiny fonts are spaced badly. */
static void silk(cairo_t *cairo, const vk_board *board, vk_box at, const char *text) {
    bool pale = (board->pcb >> 8 & 0xFF) > 0x90;
    cairo_save(cairo);
    cairo_translate(cairo, at.x, at.y);
    cairo_scale(cairo, at.height / 20, at.height / 20);
    vk_set_font(cairo, VK_SANS, 20);
    vk_put_text(cairo, 0, 0, at.width, pale ? 0x202020 : 0xDDE3EA, text);
    cairo_restore(cairo);
}

static void draw_labels(cairo_t *cairo, const vk_board *board) {
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        bool stacked = led > board->leds && led[-1].x == led->x && led[-1].y == led->y;
        if (led->kind == VK_LED_LAMP && !stacked)
            silk(cairo, board, (vk_box){led->x, led->y + led->size * 0.58 + 1.9, 0.5, 1.5},
                 vk_format_short("%.*s", (int)strcspn(led->name, " "), led->name).text);
        if (led->kind == VK_LED_PIXEL && board->labels && !led->row)
            silk(cairo, board, (vk_box){led->x, led->y - led->size * 0.8, 0.5, 1.7},
                 vk_format_short("%d", led->seg + 1).text);
        if (led->kind == VK_LED_PIXEL && board->labels && !led->column)
            silk(cairo, board, (vk_box){led->x - led->size * 0.8, led->y + 0.6, 1, 1.7},
                 vk_format_short("GRID%d", led->grid + 1).text);
    }
    if (board->labels)
        silk(cairo, board, (vk_box){board->leds[0].x - 3.2, board->leds[0].y - 3.2, 1, 1.7}, "SEG");
    for (const vk_board_key *key = board->keys; key < board->keys + board->key_count; key++)
        silk(cairo, board,
             (vk_box){key->x, key->y + key->size * 0.55 + (board->labels ? 1.4 : 2), 0.5,
                      board->labels ? 1.15 : 1.8},
             key->name);
    silk(cairo, board, (vk_box){board->width / 2, board->height - 1.2, 0.5, 1.6},
         vk_part_label(board->part).text);
}

void vk_draw_unlit_board(cairo_t *cairo, const vk_board *board) {
    draw_pcb(cairo, board);
    draw_packages(cairo, board, 0.4, 0x55585E);
    draw_packages(cairo, board, 0.2, PACKAGE);
    for (unsigned i = 0; i < board->led_count; i++)
        draw_unlit(cairo, &board->leds[i]);
    for (unsigned i = 0; i < board->key_count; i++)
        vk_draw_key(cairo, &board->keys[i], false);
    draw_labels(cairo, board);
}

static bool led_holds(const vk_led *led, double x, double y) {
    const double reach = 0.085;
    double ends[4];
    if (led->kind == VK_LED_COLON)
        return fabs(x) < reach && fabs(y) < 0.3;
    if (led->kind != VK_LED_SEGMENT)
        return hypot(x, y) < 0.5;
    if (led->segment == VK_POINT)
        return hypot(x - 0.32, y - 0.44) < reach;
    segment_ends(led->segment, ends);
    x += slant * y + 0.02;
    return ends[0] == ends[2] ? fabs(x - ends[0]) < reach && y > ends[1] && y < ends[3]
                              : fabs(y - ends[1]) < reach && x > ends[0] && x < ends[2];
}

const vk_led *vk_led_at(const vk_board *board, double x, double y, const vk_led *after) {
    for (const vk_led *led = after ? after + 1 : board->leds; led < board->leds + board->led_count;
         led++) {
        if (led_holds(led, (x - led->x) / led->size, (y - led->y) / led->size))
            return led;
    }
    return NULL;
}

const vk_board_key *vk_key_at(const vk_board *board, double x, double y) {
    for (const vk_board_key *key = board->keys; key < board->keys + board->key_count; key++) {
        if (fmax(fabs(x - key->x), fabs(y - key->y)) < key->size * 0.6)
            return key;
    }
    return NULL;
}

#include "sim/output/draw/shapes.h"

#include "sim/engine/rules/findings.h"

#include <math.h>
#include <string.h>

enum { PACKAGE = 0x0B0B0D, UNLIT = 0x242326, METAL = 0xB9BEC4, GOLD = 0xC9A75A };

/* A digit's shape. Lengths are fractions of the digit's height, measured from its centre. */
static const double half_digit_width = 0.22, half_digit_height = 0.445, half_stroke = 0.055;
static const double slant = 0.11;      /* x moves left by this much per unit of y */
static const double left_shift = 0.02; /* leaves room for the decimal point */
static const double point_x = 0.32, point_y = 0.44, dot_radius = 0.06;

typedef struct {
    double x0, y0, x1, y1;
} centre_line;

/* Each segment runs between two corners of an upright figure 8. */
static centre_line segment_line(unsigned segment) {
    static const centre_line lines[7] = {
        {-1, -1, 1, -1}, /* a */
        {1, -1, 1, 0},   /* b */
        {1, 0, 1, 1},    /* c */
        {-1, 1, 1, 1},   /* d */
        {-1, 0, -1, 1},  /* e */
        {-1, -1, -1, 0}, /* f */
        {-1, 0, 1, 0},   /* g */
    };
    centre_line line = lines[segment];
    return (centre_line){line.x0 * half_digit_width, line.y0 * half_digit_height,
                         line.x1 * half_digit_width, line.y1 * half_digit_height};
}

/* A segment is a long hexagon. Its corners are given along and across its centre line. */
static void segment_path(cairo_t *cairo, unsigned segment) {
    const double gap = 0.014;
    centre_line line = segment_line(segment);
    double length = hypot(line.x1 - line.x0, line.y1 - line.y0);
    double along[6] = {gap,          gap + half_stroke,          length - gap - half_stroke,
                       length - gap, length - gap - half_stroke, gap + half_stroke};
    double across[6] = {0, 1, 1, 0, -1, -1};
    double dx = (line.x1 - line.x0) / length;
    double dy = (line.y1 - line.y0) / length;
    cairo_new_sub_path(cairo);
    for (int i = 0; i < 6; i++) {
        double x = line.x0 + dx * along[i] - dy * across[i] * half_stroke;
        double y = line.y0 + dy * along[i] + dx * across[i] * half_stroke;
        cairo_line_to(cairo, x - slant * y - left_shift, y);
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
        disc_path(cairo, 0.01, -0.2, dot_radius);
        disc_path(cairo, -0.04, 0.2, dot_radius);
    } else if (led->kind != VK_LED_SEGMENT) {
        disc_path(cairo, 0, 0, led->kind == VK_LED_PIXEL ? 0.37 : 0.46);
    } else if (led->segment == VK_POINT) {
        disc_path(cairo, point_x, point_y, dot_radius);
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
    bool has_mounting_holes = !board->fit && board->width > 30;
    if (!has_mounting_holes)
        return;
    for (int corner = 0; corner < 4; corner++) {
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

static void draw_unlit_led(cairo_t *cairo, const vk_led *led) {
    bool lamp = led->kind == VK_LED_LAMP;
    cairo_save(cairo);
    cairo_translate(cairo, led->x, led->y);
    if (lamp)
        vk_fill_disc(cairo, 0, 0, led->size * 0.58, vk_mix(PACKAGE, led->colour, 0.1));
    vk_led_path(cairo, led);
    vk_set_colour(cairo, vk_mix(UNLIT, led->colour, lamp ? 0.12 : 0.02), 1);
    cairo_fill(cairo);
    if (lamp) { /* a reflection on the lens */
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

typedef struct {
    double x, baseline;
    double align; /* as for vk_put_text */
    double font_size;
} label_place;

/* Cairo spaces very small fonts badly. So this uses a large font, and scales the drawing down. */
static void draw_silkscreen(cairo_t *cairo, const vk_board *board, label_place at,
                            const char *text) {
    const double large_font = 20;
    bool light_pcb = (board->pcb >> 8 & 0xFF) > 0x90; /* judged by the green channel */
    cairo_save(cairo);
    cairo_translate(cairo, at.x, at.baseline);
    cairo_scale(cairo, at.font_size / large_font, at.font_size / large_font);
    vk_set_font(cairo, VK_SANS, large_font);
    vk_put_text(cairo, 0, 0, at.align, light_pcb ? 0x202020 : 0xDDE3EA, text);
    cairo_restore(cairo);
}

static void draw_labels(cairo_t *cairo, const vk_board *board) {
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        /* The colours of one lamp are at the same position, and they share one label. */
        bool stacked = led > board->leds && led[-1].x == led->x && led[-1].y == led->y;
        if (led->kind == VK_LED_LAMP && !stacked)
            draw_silkscreen(cairo, board,
                            (label_place){led->x, led->y + led->size * 0.58 + 1.9, 0.5, 1.5},
                            vk_format_short("%.*s", (int)strcspn(led->name, " "), led->name).text);
        if (led->kind == VK_LED_PIXEL && board->labels && !led->row)
            draw_silkscreen(cairo, board, (label_place){led->x, led->y - led->size * 0.8, 0.5, 1.7},
                            vk_format_short("%d", led->seg + 1).text);
        if (led->kind == VK_LED_PIXEL && board->labels && !led->column)
            draw_silkscreen(cairo, board,
                            (label_place){led->x - led->size * 0.8, led->y + 0.6, 1, 1.7},
                            vk_format_short("GRID%d", led->grid + 1).text);
    }
    if (board->labels)
        draw_silkscreen(cairo, board,
                        (label_place){board->leds[0].x - 3.2, board->leds[0].y - 3.2, 1, 1.7},
                        "SEG");
    for (const vk_board_key *key = board->keys; key < board->keys + board->key_count; key++)
        draw_silkscreen(cairo, board,
                        (label_place){key->x, key->y + key->size * 0.55 + (board->labels ? 1.4 : 2),
                                      0.5, board->labels ? 1.15 : 1.8},
                        key->name);
    draw_silkscreen(cairo, board, (label_place){board->width / 2, board->height - 1.2, 0.5, 1.6},
                    vk_part_label(board->part).text);
}

void vk_draw_unlit_board(cairo_t *cairo, const vk_board *board) {
    draw_pcb(cairo, board);
    draw_packages(cairo, board, 0.4, 0x55585E);
    draw_packages(cairo, board, 0.2, PACKAGE);
    for (unsigned i = 0; i < board->led_count; i++)
        draw_unlit_led(cairo, &board->leds[i]);
    for (unsigned i = 0; i < board->key_count; i++)
        vk_draw_key(cairo, &board->keys[i], false);
    draw_labels(cairo, board);
}

/* `x` and `y` are fractions of the LED's size, measured from its centre. */
static bool led_contains(const vk_led *led, double x, double y) {
    const double tolerance = 0.085;
    if (led->kind == VK_LED_COLON)
        return fabs(x) < tolerance && fabs(y) < 0.3;
    if (led->kind != VK_LED_SEGMENT)
        return hypot(x, y) < 0.5;
    if (led->segment == VK_POINT)
        return hypot(x - point_x, y - point_y) < tolerance;
    centre_line line = segment_line(led->segment);
    x += slant * y + left_shift; /* back to the upright figure */
    bool vertical = line.x0 == line.x1;
    if (vertical)
        return fabs(x - line.x0) < tolerance && y > line.y0 && y < line.y1;
    return fabs(y - line.y0) < tolerance && x > line.x0 && x < line.x1;
}

const vk_led *vk_led_at(const vk_board *board, double x, double y, const vk_led *after) {
    for (const vk_led *led = after ? after + 1 : board->leds; led < board->leds + board->led_count;
         led++) {
        if (led_contains(led, (x - led->x) / led->size, (y - led->y) / led->size))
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

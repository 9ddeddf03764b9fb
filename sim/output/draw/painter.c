#include "sim/output/draw/painter.h"

#include "sim/base/array.h"

#include <math.h>

/* These limit the time and memory that a very large LED takes. They are in pixels. */
enum { MAX_BLUR_RADIUS = 64, MAX_MASK_SIZE = 4096 };

/* A stamp has two masks: the sharp shape of an LED and the blurred glow around it. All LEDs of the
 * same shape and size share one stamp. */
typedef struct {
    const vk_led *model;
    cairo_surface_t *core, *glow;
    int left, top; /* the masks' corner, in pixels from the LED's origin */
} stamp;

struct vk_painter {
    const vk_board *board;
    double scale;
    cairo_surface_t *unlit;
    unsigned stamp_count;
    stamp stamps[VK_MAX_LEDS];
    uint16_t stamp_of[VK_MAX_LEDS];
};

/* A box blur: each pixel becomes the average of the pixels within `radius` of it. */
static void blur_line(uint8_t *line, ptrdiff_t step, int count, int radius, uint8_t *copy) {
    int sum = 0;
    for (int i = 0; i < count; i++)
        copy[i] = line[i * step];
    for (int i = -radius; i < count; i++) {
        if (i + radius < count)
            sum += copy[i + radius];
        if (i > radius)
            sum -= copy[i - radius - 1];
        if (i >= 0)
            line[i * step] = (uint8_t)((sum + radius) / (2 * radius + 1));
    }
}

/* Three box blurs are close to a Gaussian one. */
static void blur(cairo_surface_t *mask, int radius) {
    cairo_surface_flush(mask);
    uint8_t *pixels = cairo_image_surface_get_data(mask);
    int width = cairo_image_surface_get_width(mask);
    int height = cairo_image_surface_get_height(mask);
    ptrdiff_t stride = cairo_image_surface_get_stride(mask);
    uint8_t *copy = calloc((size_t)VK_MAX(width, height) + 1, 1);
    for (int pass = 0; pass < 3 && copy && pixels; pass++) {
        for (int y = 0; y < height; y++)
            blur_line(pixels + y * stride, 1, width, radius, copy);
        for (int x = 0; x < width; x++)
            blur_line(pixels + x, stride, height, radius, copy);
    }
    free(copy);
    cairo_surface_mark_dirty(mask);
}

static cairo_surface_t *draw_mask(const vk_painter *painter, const stamp *place, int width,
                                  int height) {
    cairo_surface_t *mask = cairo_image_surface_create(CAIRO_FORMAT_A8, width, height);
    cairo_t *cairo = cairo_create(mask);
    cairo_translate(cairo, -place->left, -place->top);
    cairo_scale(cairo, painter->scale, painter->scale);
    vk_led_path(cairo, place->model);
    cairo_fill(cairo);
    cairo_destroy(cairo);
    return mask;
}

/* The blur radius, as a fraction of the LED's size. */
static double glow_spread(const vk_led *led) {
    if (led->kind == VK_LED_SEGMENT || led->kind == VK_LED_COLON)
        return 0.055;
    return led->kind == VK_LED_LAMP ? 0.33 : 0.15;
}

static stamp make_stamp(const vk_painter *painter, const vk_led *led) {
    int radius = (int)fmin(ceil(led->size * glow_spread(led) * painter->scale), MAX_BLUR_RADIUS);
    double left, top, right, bottom;
    cairo_t *measuring = cairo_create(painter->unlit);
    cairo_scale(measuring, painter->scale, painter->scale);
    vk_led_path(measuring, led);
    cairo_identity_matrix(measuring);
    cairo_path_extents(measuring, &left, &top, &right, &bottom);
    cairo_destroy(measuring);

    int margin = 3 * radius + 1; /* each of the three blurs spreads by one radius */
    stamp made = {.model = led, .left = (int)floor(left) - margin, .top = (int)floor(top) - margin};
    int width = (int)fmin(right - made.left + margin, MAX_MASK_SIZE);
    int height = (int)fmin(bottom - made.top + margin, MAX_MASK_SIZE);
    made.core = draw_mask(painter, &made, width, height);
    made.glow = draw_mask(painter, &made, width, height);
    blur(made.glow, radius);
    return made;
}

static uint16_t find_or_make_stamp(vk_painter *painter, const vk_led *led) {
    for (unsigned i = 0; i < painter->stamp_count; i++) {
        const vk_led *model = painter->stamps[i].model;
        if (model->kind == led->kind && model->segment == led->segment && model->size == led->size)
            return (uint16_t)i;
    }
    painter->stamps[painter->stamp_count] = make_stamp(painter, led);
    return (uint16_t)painter->stamp_count++;
}

vk_painter *vk_painter_new(const vk_board *board, double scale) {
    vk_painter *painter = calloc(1, sizeof *painter);
    if (!painter)
        return NULL;
    painter->board = board;
    painter->scale = scale;
    painter->unlit = cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)ceil(board->width * scale),
                                                (int)ceil(board->height * scale));
    cairo_t *cairo = cairo_create(painter->unlit);
    vk_set_colour(cairo, VK_BACKDROP, 1);
    cairo_paint(cairo);
    cairo_scale(cairo, scale, scale);
    vk_draw_unlit_board(cairo, board);
    cairo_destroy(cairo);
    for (unsigned i = 0; i < board->led_count; i++)
        painter->stamp_of[i] = find_or_make_stamp(painter, &board->leds[i]);
    return painter;
}

void vk_painter_free(vk_painter *painter) {
    if (!painter)
        return;
    for (unsigned i = 0; i < painter->stamp_count; i++) {
        cairo_surface_destroy(painter->stamps[i].core);
        cairo_surface_destroy(painter->stamps[i].glow);
    }
    cairo_surface_destroy(painter->unlit);
    free(painter);
}

static void draw_led(const vk_painter *painter, cairo_t *cairo, unsigned index, double level) {
    const vk_led *led = &painter->board->leds[index];
    const stamp *masks = &painter->stamps[painter->stamp_of[index]];
    double x = round(led->x * painter->scale) + masks->left;
    double y = round(led->y * painter->scale) + masks->top;
    /* Low levels are raised, so that the dimmest setting is still easy to read. */
    double strength = level < 0.125 ? level * 2.4 : 0.2 + 0.8 * level;
    vk_set_colour(cairo, led->colour,
                  strength * strength * (led->kind == VK_LED_PIXEL ? 0.6 : 0.95));
    cairo_mask_surface(cairo, masks->glow, x, y);
    /* A very bright LED turns a little white, as it does in a photograph. */
    vk_set_colour(cairo, vk_mix(led->colour, 0xFFFFFF, 0.16 * pow(level, 3)), strength * 0.8);
    cairo_mask_surface(cairo, masks->core, x, y);
}

void vk_painter_draw(const vk_painter *painter, cairo_t *cairo, int x, int y, const vk_light *light,
                     vk_keys down) {
    const vk_board *board = painter->board;
    cairo_save(cairo);
    cairo_identity_matrix(cairo);
    cairo_translate(cairo, x, y);
    cairo_set_source_surface(cairo, painter->unlit, 0, 0);
    cairo_paint(cairo);
    /* Light adds, so a lamp's red and green together are yellow. */
    cairo_set_operator(cairo, CAIRO_OPERATOR_ADD);
    for (unsigned i = 0; i < board->led_count; i++) {
        float level = vk_light_level(light, board, &board->leds[i]);
        if (level > 0)
            draw_led(painter, cairo, i, level);
    }
    cairo_set_operator(cairo, CAIRO_OPERATOR_OVER);
    cairo_scale(cairo, painter->scale, painter->scale);
    for (const vk_board_key *key = board->keys; key < board->keys + board->key_count; key++) {
        if (down & vk_key(key->k_line, key->ks))
            vk_draw_key(cairo, key, true);
    }
    cairo_restore(cairo);
}

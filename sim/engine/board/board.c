/* Finding a board, and fitting it to a chip. */
#include "sim/engine/board/board.h"

#include "sim/base/input.h"

#include <ctype.h>
#include <strings.h>
#include <unistd.h>

enum { MAX_BOARD_BYTES = 1 << 20 };

const vk_builtin_board *vk_builtin_board_find(const char *name) {
    for (size_t i = 0; i < vk_builtin_board_count; i++) {
        if (strcasecmp(vk_builtin_boards[i].name, name) == 0)
            return &vk_builtin_boards[i];
    }
    return NULL;
}

static bool load_file(vk_board *board, const char *path, vk_error *error) {
    vk_input input = {0};
    bool ok = vk_input_open(&input, path, error);
    while (ok && !input.ended && input.end - input.at <= MAX_BOARD_BYTES)
        ok = vk_input_refill(&input, error);
    size_t size = ok ? (size_t)(input.end - input.at) : 0;
    if (ok && (size > MAX_BOARD_BYTES || strlen(input.at) < size))
        ok = VK_FAIL(error, "%s: is not a board file, which is text of at most 1 MiB",
                     input.name.text);
    ok = ok && vk_board_parse(board, input.at, input.name.text, error);
    vk_input_close(&input);
    return ok;
}

bool vk_board_exists(const char *name) {
    return vk_builtin_board_find(name) || access(name, F_OK) == 0;
}

bool vk_board_load(vk_board *board, const char *name, vk_error *error) {
    const vk_builtin_board *builtin = vk_builtin_board_find(name ? name : "bare");
    if (builtin)
        return vk_board_parse(board, builtin->text, builtin->name, error);
    if (name && vk_part_find(name) && access(name, F_OK) != 0)
        return VK_FAIL(error,
                       "--board %s: that is a chip, for --chip; 'vksim boards' lists the "
                       "boards that carry it",
                       name);
    if (!name || access(name, F_OK) != 0)
        return VK_FAIL(error,
                       "--board %s: there is no such board or file; 'vksim boards' lists the "
                       "built-in ones",
                       name);
    return load_file(board, name, error);
}

vk_short_string vk_part_label(const vk_part *part) {
    vk_short_string label = vk_format_short("%s", part->name);
    for (char *letter = label.text; *letter; letter++)
        *letter = (char)toupper((unsigned char)*letter);
    return label;
}

void vk_led_extent(const vk_led *led, float *half_width, float *half_height) {
    if (led->kind == VK_LED_SEGMENT || led->kind == VK_LED_COLON) {
        /* These take the size of the package around them. */
        *half_width = led->size * (led->kind == VK_LED_SEGMENT ? 0.41F : 0.08F);
        *half_height = led->size * 0.7F;
    } else {
        *half_width = *half_height = led->size * 0.5F;
    }
}

/* The position of the nth set bit, counted from 0. Returns VK_MAX_SEGS if there are too few. */
static uint8_t nth_set_bit(unsigned mask, unsigned nth) {
    for (; nth && mask; nth--)
        mask &= mask - 1; /* clears the lowest set bit */
    return (uint8_t)(mask ? __builtin_ctz(mask) : VK_MAX_SEGS);
}

/* On a chip with shared pins, each grid after the fourth takes away one SEG pin. */
static unsigned segs_beside_grids(const vk_part *part, unsigned grids) {
    return part->seg_mask[part->has_modes && grids > 4 ? grids - 4 : 0];
}

static bool check_grids(const vk_board *board, vk_error *error) {
    return board->part->grid_pins >= board->min_grids ||
           VK_FAIL(error, "%s: the board needs %u grids, and %s has %d; check --chip and --board",
                   board->source.text, board->min_grids, vk_part_label(board->part).text,
                   board->part->grid_pins);
}

/* An LED on a pin that the chip lacks is an error, or is dropped if the board has `fit` set. */
static bool fit_leds(vk_board *board, vk_error *error) {
    const vk_part *part = board->part;
    unsigned segs = segs_beside_grids(part, board->min_grids);
    unsigned kept = 0;
    board->digit_count = 0;
    for (unsigned i = 0; i < board->led_count; i++) {
        vk_led led = board->leds[i];
        if (board->fit)
            led.seg = nth_set_bit(segs, led.seg);
        bool has_grid = led.grid < part->grid_pins;
        bool has_seg = segs >> led.seg & 1;
        if (has_grid && has_seg) {
            board->leds[kept++] = led;
            board->wired[led.grid] |= (uint16_t)(1U << led.seg);
            if (led.kind == VK_LED_SEGMENT || led.kind == VK_LED_PIXEL)
                board->main[led.grid] |= (uint16_t)(1U << led.seg);
            if (led.kind == VK_LED_SEGMENT)
                board->digit_count = led.group + 1U;
        } else if (!board->fit) {
            return VK_FAIL(error,
                           "%s:%u: the board uses %s%d, which %s lacks; check --chip and --board",
                           board->source.text, led.line, has_grid ? "SEG" : "GRID",
                           (has_grid ? led.seg : led.grid) + 1, vk_part_label(part).text);
        }
    }
    board->led_count = kept;
    static const uint16_t no_leds[VK_MAX_GRIDS];
    if (memcmp(board->main, no_leds, sizeof board->main) == 0)
        memcpy(board->main, board->wired, sizeof board->main);
    return true;
}

static bool check_keys(const vk_board *board, vk_error *error) {
    const vk_part *part = board->part;
    for (unsigned i = 0; i < board->key_count; i++) {
        const vk_board_key *key = &board->keys[i];
        if (key->wired_to_grid != part->keys_on_grids ||
            !(vk_part_keys(part) & vk_key(key->k_line, key->ks)))
            return VK_FAIL(
                error,
                "%s:%u: %s cannot scan the key %s where it is wired; check --chip and --board",
                board->source.text, key->line, vk_part_label(part).text, key->name);
    }
    return true;
}

static void grow_to_fit_parts(const vk_board *board, float *right, float *bottom) {
    for (unsigned i = 0; i < board->led_count; i++) {
        float half_width = 0;
        float half_height = 0;
        vk_led_extent(&board->leds[i], &half_width, &half_height);
        *right = VK_MAX(*right, board->leds[i].x + half_width);
        *bottom = VK_MAX(*bottom, board->leds[i].y + half_height);
    }
    for (unsigned i = 0; i < board->key_count; i++) {
        *right = VK_MAX(*right, board->keys[i].x + board->keys[i].size / 2);
        /* A key has its label below it. */
        *bottom = VK_MAX(*bottom, board->keys[i].y + board->keys[i].size * 0.8F);
    }
}

/* Adds a button for every key that the chip can scan, to the right of the LEDs. */
static void add_keypad(vk_board *board) {
    const vk_part *part = board->part;
    float right = 0;
    float bottom = 0;
    float y = 11;
    grow_to_fit_parts(board, &right, &bottom);
    for (unsigned line = 0; line < VK_KEY_LINES; line++) {
        if (!(part->key_lines >> line & 1))
            continue;
        for (uint8_t ks = 0; ks < part->ks_count && board->key_count < VK_MAX_KEYS; ks++) {
            vk_board_key *key = &board->keys[board->key_count++];
            *key = (vk_board_key){.k_line = (uint8_t)line,
                                  .ks = ks,
                                  .wired_to_grid = part->keys_on_grids,
                                  .x = right + 8 + 7.5F * (float)ks,
                                  .y = y,
                                  .size = 4};
            if (key->wired_to_grid)
                snprintf(key->name, sizeof key->name, "KS%d:GRID%d", ks + 1, key->k_line + 1);
            else
                snprintf(key->name, sizeof key->name, "K%d:KS%d", key->k_line, ks + 1);
        }
        y += 8;
    }
}

bool vk_board_fit(vk_board *board, const vk_part *part, vk_error *error) {
    const float margin = 4;
    float right = 10;
    float bottom = 6;
    board->part = part;
    if (!check_grids(board, error) || !fit_leds(board, error) || !check_keys(board, error))
        return false;
    if (board->labels)
        add_keypad(board);
    grow_to_fit_parts(board, &right, &bottom);
    if (board->width <= 0) {
        board->width = right + margin;
        board->height = bottom + margin;
    }
    return true;
}

vk_string vk_led_text(const vk_board *board, const vk_led *led) {
    const vk_part *part = board->part;
    vk_string text = {""};
    vk_short_string what = vk_format_short("%s", led->name);
    if (led->kind == VK_LED_SEGMENT && led->segment == VK_POINT)
        what = vk_format_short("digit %d, point", led->group + 1);
    else if (led->kind == VK_LED_SEGMENT)
        what = vk_format_short("digit %d, segment %c", led->group + 1, 'a' + led->segment);
    else if (led->kind == VK_LED_PIXEL)
        what = vk_format_short("column %d, row %d", led->column + 1, led->row + 1);
    vk_append(text.text, sizeof text.text, "%s: SEG%d, GRID%d, address %d, bit %d", what.text,
              led->seg + 1, led->grid + 1, led->grid * part->bytes_per_grid + led->seg / 8,
              led->seg % 8);
    return text;
}

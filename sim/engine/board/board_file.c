/* The board file. inih splits the lines; it is fed one at a time, so that every message has its
 * line and a section's name may repeat. */
#include "sim/base/array.h"
#include "sim/base/units.h"
#include "sim/engine/board/keys.h"

#include <ctype.h>
#include <ini.h>
#include <strings.h>

enum { UNWIRED = 0xFF, MAX_LINE_BYTES = 190, LARGEST_MM = 2000 };

typedef enum { NONE, BOARD, DIGIT, COLON, LED, MATRIX, KEY, KINDS } section_kind;

static const struct {
    const char *name, *keys, *needed;
} kinds[KINDS] = {
    [BOARD] = {"board", "format name about chip size colour pcb diodes fit labels", "format"},
    [DIGIT] = {"digit", "at height colour seg grid", "at seg grid"},
    [COLON] = {"colon", "at height colour seg grid", "at seg grid"},
    [LED] = {"led", "at size colour seg grid", "at seg grid"},
    [MATRIX] = {"matrix", "at pitch colour columns rows", "at columns rows"},
    [KEY] = {"key", "at size wire", "at wire"},
};

typedef struct {
    uint8_t at[VK_MAX_SEGS];
    unsigned count;
} pin_list;

typedef struct {
    section_kind kind;
    unsigned line;
    char name[24];
    char seen[96];
    float x, y, size;
    uint32_t colour;
    pin_list segs, grids;
    bool columns_are_grids, rows_are_grids;
    vk_board_key key;
} section;

typedef struct {
    vk_board *board;
    vk_error *error;
    const char *rest;
    unsigned line;
    bool failed, has_board;
    uint32_t colour;
    uint8_t matrices;
    section open;
} parser;

#define REJECT(parser, ...) VK_FAIL((parser)->error, __VA_ARGS__)

static bool read_lengths(parser *p, const char *text, float *first, float *second) {
    const char *at = text;
    for (float *length = first; length; length = length == first ? second : NULL) {
        vk_decimal number = {0};
        /* In "6,5; 12" the semicolon separates, and the comma is a decimal point. */
        at = vk_scan_decimal(at, !second || strchr(text, ';') ? ',' : '.', &number);
        double value = vk_decimal_value(number);
        if (at)
            at += strspn(at, length == first && second ? " \t,;x" : " \t");
        if (!at || value < 0 || value > LARGEST_MM || (!second && value < 0.5) ||
            (*at && (length == second || !second)))
            return REJECT(p, "'%s' should be %s in millimetres, up to %d", text,
                          second ? "two lengths, as '12.5, 8'," : "a length from 0.5", LARGEST_MM);
        *length = (float)value;
    }
    return true;
}

static bool read_colour(parser *p, const char *text, bool pcb, uint32_t *colour) {
    static const struct {
        const char *name;
        uint32_t led, pcb;
    } colours[] = {
        {"red", 0xFF2414, 0x8E1B1B},   {"green", 0x2CF03C, 0x14592F},
        {"blue", 0x2C6CFF, 0x15407F},  {"yellow", 0xFFD81C, 0xB8961A},
        {"amber", 0xFF8A10, 0xA5601A}, {"white", 0xE6EEFF, 0xD8D8D2},
        {"black", 0x202020, 0x1D1F23},
    };
    uint8_t bytes[3];
    size_t count = 0;
    for (size_t i = 0; i < VK_COUNT(colours); i++) {
        if (strcasecmp(text, colours[i].name) == 0) {
            *colour = pcb ? colours[i].pcb : colours[i].led;
            return true;
        }
    }
    if (*text != '#' || !vk_parse_hex(text + 1, bytes, 3, &count) || count != 3)
        return REJECT(
            p, "'%s' is no colour; give red, green, blue, yellow, amber, white, black or #rrggbb",
            text);
    *colour = (uint32_t)(bytes[0] << 16 | bytes[1] << 8 | bytes[2]);
    return true;
}

static bool read_pin(const char **at, const char *prefix, long *pin) {
    char *end = NULL;
    if (vk_starts_with(*at, prefix))
        *at += strlen(prefix);
    *pin = strtol(*at, &end, 10);
    bool ok = isdigit((unsigned char)**at) && *pin >= 1 && *pin <= VK_MAX_SEGS;
    *at = end;
    return ok;
}

/* "1-5, 12-14", "SEG8-1" or "1 2 none 4" */
static bool read_pins(parser *p, const char *text, const char *prefix, pin_list *list) {
    const char *at = text;
    do {
        long first = UNWIRED + 1;
        bool ok = true;
        if (vk_starts_with(at, "none"))
            at += 4;
        else
            ok = read_pin(&at, prefix, &first);
        long last = first;
        if (ok && *at == '-' && first != UNWIRED + 1) {
            at++;
            ok = read_pin(&at, prefix, &last);
        }
        if (!ok || list->count + (unsigned)labs(last - first) >= VK_MAX_SEGS)
            return REJECT(p, "'%s' should list up to 16 %s pins from 1 to 16, as '1-5, 12, none'",
                          text, prefix);
        for (long pin = first;; pin += last > first ? 1 : -1) {
            list->at[list->count++] = (uint8_t)(pin - 1);
            if (pin == last)
                break;
        }
        at += strspn(at, " \t,;");
    } while (*at);
    return true;
}

static bool read_switch(parser *p, const char *text, bool *on) {
    *on = vk_is_one_of(text, "yes true");
    return *on || vk_is_one_of(text, "no false") || REJECT(p, "'%s' should be yes or no", text);
}

static bool set_on_board(parser *p, const char *key, const char *text) {
    vk_board *board = p->board;
    uint64_t format = 0;
    if (vk_is_one_of(key, "format"))
        return (vk_parse_count(text, VK_BOARD_FORMAT, &format) && format) ||
               REJECT(p, "this vksim reads board format %d, not '%s'; a newer one may",
                      VK_BOARD_FORMAT, text);
    if (vk_is_one_of(key, "chip")) {
        board->part = vk_part_find(text);
        return board->part || REJECT(p, "there is no chip '%s'; 'vksim chips' lists them", text);
    }
    if (vk_is_one_of(key, "size"))
        return read_lengths(p, text, &board->width, &board->height) &&
               ((board->width >= 5 && board->height >= 5) ||
                REJECT(p, "a board is at least 5 mm each way"));
    if (vk_is_one_of(key, "colour"))
        return read_colour(p, text, false, &p->colour);
    if (vk_is_one_of(key, "pcb"))
        return read_colour(p, text, true, &board->pcb);
    if (vk_is_one_of(key, "name"))
        board->name = vk_format_short("%s", text);
    else if (vk_is_one_of(key, "about"))
        board->about = vk_printable(text);
    else
        return read_switch(p, text,
                           vk_is_one_of(key, "fit")      ? &board->fit
                           : vk_is_one_of(key, "labels") ? &board->labels
                                                         : &board->diodes);
    return true;
}

static bool set_on_part(parser *p, const char *key, const char *text) {
    section *open = &p->open;
    bool grids = vk_is_one_of(key, "grid");
    if (vk_is_one_of(key, "at"))
        return read_lengths(p, text, &open->x, &open->y);
    if (vk_is_one_of(key, "height size pitch"))
        return read_lengths(p, text, &open->size, NULL);
    if (vk_is_one_of(key, "colour"))
        return read_colour(p, text, false, &open->colour);
    if (vk_is_one_of(key, "wire"))
        return vk_key_parse_wire(text, &open->key) ||
               REJECT(p, "'%s' should be a key's two pins, as K3:KS1 or KS1:GRID1", text);
    if (open->kind == MATRIX) {
        grids = vk_starts_with(text, "GRID");
        *(vk_is_one_of(key, "rows") ? &open->rows_are_grids : &open->columns_are_grids) = grids;
        if ((!grids && !vk_starts_with(text, "SEG")) || (grids ? open->grids : open->segs).count)
            return REJECT(p, "of columns and rows, one lists GRID pins and one SEG pins, as "
                             "GRID1-16 and SEG1-8");
    }
    return read_pins(p, text, grids ? "GRID" : "SEG", grids ? &open->grids : &open->segs);
}

static bool set(parser *p, const char *key, const char *text) {
    section *open = &p->open;
    if (vk_is_one_of(key, "color"))
        key = "colour";
    if (open->kind == NONE)
        return REJECT(p, "a board file begins with [board] and 'format = 1'");
    if (!vk_is_one_of(key, kinds[open->kind].keys))
        return REJECT(p, "[%s] has no '%s'; it takes: %s", kinds[open->kind].name, key,
                      kinds[open->kind].keys);
    if (vk_is_one_of(key, open->seen))
        return REJECT(p, "'%s' is given twice", key);
    vk_append(open->seen, sizeof open->seen, "%s ", key);
    return open->kind == BOARD ? set_on_board(p, key, text) : set_on_part(p, key, text);
}

static bool add_led(parser *p, vk_led led, uint8_t seg, uint8_t grid) {
    if (seg == UNWIRED || grid == UNWIRED)
        return true;
    if (p->board->led_count == VK_MAX_LEDS)
        return REJECT(p, "a board has at most %d LEDs", VK_MAX_LEDS);
    led.seg = seg;
    led.grid = grid;
    p->board->leds[p->board->led_count++] = led;
    return true;
}

/* A list of one pin is common to every segment. */
static uint8_t pin_of(const pin_list *list, unsigned segment) {
    return list->at[list->count > 1 ? segment : 0];
}

static bool add_digit(parser *p, vk_led led) {
    const pin_list *segs = &p->open.segs;
    const pin_list *grids = &p->open.grids;
    unsigned count = VK_MAX(segs->count, grids->count);
    unsigned fewer = VK_MIN(segs->count, grids->count);
    if (count < 7 || count > 8 || (fewer != 1 && fewer != count))
        return REJECT(p, "a digit lists 7 or 8 pins, for a to g and the point, and one common pin");
    for (unsigned a = 0; a < count; a++) {
        for (unsigned b = a + 1; b < count; b++) {
            if (pin_of(segs, a) == pin_of(segs, b) && pin_of(grids, a) == pin_of(grids, b))
                return REJECT(p, "the digit's pins number %u and %u in its list are the same",
                              a + 1, b + 1);
        }
    }
    if (p->board->digit_count == VK_MAX_DIGITS)
        return REJECT(p, "a board has at most %d digits", VK_MAX_DIGITS);
    led.group = (uint8_t)p->board->digit_count++;
    for (led.segment = 0; led.segment < count; led.segment++) {
        if (!add_led(p, led, pin_of(segs, led.segment), pin_of(grids, led.segment)))
            return false;
    }
    return true;
}

static bool add_matrix(parser *p, vk_led led) {
    const section *open = &p->open;
    led.group = p->matrices++;
    for (uint8_t grid = 0; grid < open->grids.count; grid++) {
        for (uint8_t seg = 0; seg < open->segs.count; seg++) {
            led.column = open->columns_are_grids ? grid : seg;
            led.row = open->columns_are_grids ? seg : grid;
            led.x = open->x + led.size * (float)led.column;
            led.y = open->y + led.size * (float)led.row;
            if (!add_led(p, led, open->segs.at[seg], open->grids.at[grid]))
                return false;
        }
    }
    return true;
}

static bool add_key(parser *p) {
    section *open = &p->open;
    vk_board *board = p->board;
    if (!*open->name || board->key_count == VK_MAX_KEYS)
        return REJECT(p, "each key needs a name, as [key S1], and a board has at most %d",
                      VK_MAX_KEYS);
    for (unsigned i = 0; i < board->key_count; i++) {
        if (strcasecmp(board->keys[i].name, open->name) == 0)
            return REJECT(p, "there is a key %s already", open->name);
    }
    vk_board_key *key = &board->keys[board->key_count++];
    *key = (vk_board_key){"",      open->key.k_line, open->key.ks, open->key.wired_to_grid,
                          open->x, open->y,          open->size,   open->line};
    vk_copy(key->name, sizeof key->name, open->name);
    return true;
}

static bool add_section(parser *p) {
    static const vk_led_kind led_kinds[KINDS] = {
        [COLON] = VK_LED_COLON, [LED] = VK_LED_LAMP, [MATRIX] = VK_LED_PIXEL};
    const section *open = &p->open;
    char needed[32];
    vk_copy(needed, sizeof needed, kinds[open->kind].needed);
    for (char *rest = needed, *key; (key = strsep(&rest, " "));) {
        if (!vk_is_one_of(key, open->seen))
            return REJECT(p, "this [%s] lacks '%s'", kinds[open->kind].name, key);
    }
    vk_led led = {.kind = led_kinds[open->kind],
                  .x = open->x,
                  .y = open->y,
                  .size = open->size,
                  .colour = open->colour,
                  .line = open->line};
    vk_copy(led.name, sizeof led.name, *open->name ? open->name : kinds[open->kind].name);
    if (open->kind == BOARD || open->kind == KEY)
        return open->kind == BOARD || add_key(p);
    if (open->kind == DIGIT || open->kind == MATRIX)
        return (open->kind == DIGIT ? add_digit : add_matrix)(p, led);
    if (open->segs.count != 1 || open->grids.count != 1)
        return REJECT(p, "this [%s] takes one SEG pin and one GRID pin", kinds[open->kind].name);
    led.group = (uint8_t)(p->board->digit_count - 1);
    return add_led(p, led, open->segs.at[0], open->grids.at[0]);
}

static bool close_section(parser *p) {
    if (p->open.kind == NONE || add_section(p))
        return true;
    p->line = p->open.line;
    return false;
}

static bool open_section(parser *p, char *header) {
    static const float sizes[KINDS] = {
        [DIGIT] = 9.2F, [COLON] = 9.2F, [LED] = 3, [MATRIX] = 4, [KEY] = 6};
    char *end = strchr(header, ']');
    if (!close_section(p))
        return false;
    if (!end)
        return REJECT(p, "this section's name lacks its ']'");
    *end = 0;
    char *name = vk_trim(header + 1);
    const char *word = strsep(&name, " \t");
    section_kind kind = BOARD;
    while (kind < KINDS && strcasecmp(kinds[kind].name, word) != 0)
        kind++;
    if (kind == KINDS)
        return REJECT(
            p, "there is no section [%s]; there are board, digit, colon, led, matrix and key",
            word);
    if ((kind == BOARD) == p->has_board)
        return REJECT(p, "a board file has one [board] section, and it comes first");
    p->has_board = true;
    p->open = (section){.kind = kind, .line = p->line, .size = sizes[kind], .colour = p->colour};
    vk_copy(p->open.name, sizeof p->open.name, name ? vk_trim(name) : "");
    return true;
}

static int take_pair(void *context, const char *section_name, const char *key, const char *text) {
    (void)section_name;
    parser *p = context;
    char value[MAX_LINE_BYTES + 1];
    size_t size = strlen(text);
    bool quoted = size >= 2 && (*text == '"' || *text == '\'') && text[size - 1] == *text;
    vk_copy(value, sizeof value, text + quoted);
    if (quoted)
        value[size - 2] = 0;
    p->failed = !set(p, key, value);
    return !p->failed;
}

/* A # begins a comment after a space, unless it is in quotes or begins a value, as a colour does.
 */
static void cut_comment(char *line) {
    for (char *at = line; (at = strstr(at, " #")); at++) {
        const char *before = at;
        while (*before == ' ')
            before--;
        bool quoted = memchr(line, '"', (size_t)(at - line)) && strchr(at, '"');
        if (*before != '=' && *before != ':' && !quoted) {
            line[before + 1 - line] = 0;
            return;
        }
    }
}

static bool take_line(parser *p, char *line) {
    for (char *tab = line; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    cut_comment(line);
    if (strcmp(vk_printable(line).text, line) != 0)
        return REJECT(p, "'%s' is not plain text in UTF-8; save the file as UTF-8", line);
    if (*line == '[')
        return open_section(p, line);
    if (ini_parse_string(line, take_pair, p) == 0)
        return true;
    if (p->failed)
        return false;
    return p->has_board
               ? REJECT(p, "'%s' should be 'name = value'", line)
               : REJECT(
                     p,
                     "a board file begins with [board] and 'format = 1'; start a comment with #");
}

bool vk_board_parse(vk_board *board, const char *text, const char *source, vk_error *error) {
    parser p = {.board = board, .error = error, .rest = text};
    *board = (vk_board){.source = vk_printable(source),
                        .name = vk_format_short("%s", vk_base_name(source))};
    bool ok =
        read_colour(&p, "red", false, &p.colour) && read_colour(&p, "black", true, &board->pcb);
    while (ok && *p.rest) {
        char line[MAX_LINE_BYTES + 1];
        size_t size = strcspn(p.rest, "\r\n");
        vk_copy(line, VK_MIN(size + 1, sizeof line), p.rest);
        p.rest += size;
        p.rest += *p.rest == '\r';
        p.rest += *p.rest == '\n';
        p.line++;
        char *content = vk_trim(vk_plain_spaces(line));
        if (*content != '#' && *content != ';')
            ok = (size <= MAX_LINE_BYTES ||
                  REJECT(&p, "the line is longer than %d bytes", MAX_LINE_BYTES)) &&
                 take_line(&p, content);
    }
    ok = ok && close_section(&p) &&
         (board->led_count || REJECT(&p, "the board has no LED; add a [digit], [led] or [matrix]"));
    vk_make_printable(board->name.text);
    return ok || VK_FAIL_IN(error, "%s:%u", board->source.text, VK_MAX(p.line, 1));
}

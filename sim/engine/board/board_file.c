/* Parses a board file. The inih library splits each line into a key and a value.
 * It gets one line at a time, so every error has a line number and section names may repeat. */
#include "sim/base/array.h"
#include "sim/base/units.h"
#include "sim/engine/board/keys.h"

#include <ctype.h>
#include <ini.h>
#include <strings.h>

enum { UNWIRED = 0xFF, MAX_LINE_BYTES = 190, LARGEST_MM = 2000 };

typedef enum { NONE, BOARD, DIGIT, COLON, LED, MATRIX, KEY, KINDS } section_kind;

static const struct {
    const char *name, *keys, *required_keys;
} kinds[KINDS] = {
    [BOARD] = {"board", "format name about chip size colour pcb diodes fit labels min_grids",
               "format"},
    [DIGIT] = {"digit", "at height colour seg grid", "at seg grid"},
    [COLON] = {"colon", "at height colour seg grid", "at seg grid"},
    [LED] = {"led", "at size colour seg grid", "at seg grid"},
    [MATRIX] = {"matrix", "at pitch colour columns rows", "at columns rows"},
    [KEY] = {"key", "at size wire", "at wire"},
};

typedef struct {
    uint8_t at[VK_MAX_SEGS]; /* pins counted from 0, or UNWIRED */
    unsigned count;
} pin_list;

typedef struct {
    section_kind kind;
    unsigned line;
    char name[24];
    char seen_keys[96]; /* separated by spaces */
    float x, y, size;
    uint32_t colour;
    pin_list segs, grids;
    bool columns_are_grids, rows_are_grids;
    vk_board_key key;
} section;

typedef struct {
    vk_board *board;
    vk_error *error;
    const char *rest; /* the text that has not been parsed yet */
    unsigned line;
    bool failed, has_board;
    uint32_t colour; /* the default colour of the LEDs */
    uint8_t matrix_count;
    section current;
} parser;

#define REJECT(parser, ...) VK_FAIL((parser)->error, __VA_ARGS__)

/* Reads two lengths, or only one if `second` is NULL. */
static bool read_lengths(parser *p, const char *text, float *first, float *second) {
    const char *at = text;
    for (float *length = first; length; length = length == first ? second : NULL) {
        vk_decimal number = {0};
        /* In "6,5; 12" the semicolon is the separator, and the comma is a decimal point. */
        at = vk_scan_decimal(at, !second || strchr(text, ';') ? ',' : '.', &number);
        double value = vk_decimal_value(number);
        if (at)
            at += strspn(at, length == first && second ? " \t,;x" : " \t");
        if (!at || value < 0 || value > LARGEST_MM || (!second && value < 0.5) ||
            (*at && (length == second || !second)))
            return REJECT(p, "'%s' should be %s to %d millimetres%s", text,
                          second ? "two lengths from 0" : "a length from 0.5", LARGEST_MM,
                          second ? ", such as '12.5, 8'" : "");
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
            p, "'%s' is not a colour; use red, green, blue, yellow, amber, white, black or #rrggbb",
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

/* Reads a list of pins, such as "1-5, 12-14", "SEG8-1" or "1 2 none 4". */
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
            return REJECT(p,
                          "'%s' should list up to 16 %s pins from 1 to 16, such as '1-5, 12, none'",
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

static bool read_yes_no(parser *p, const char *text, bool *on) {
    *on = vk_is_one_of(text, "yes true");
    return *on || vk_is_one_of(text, "no false") || REJECT(p, "'%s' should be yes or no", text);
}

static bool read_grid_count(parser *p, const char *text, unsigned *grids) {
    uint64_t count = 0;
    if (!vk_parse_count(text, VK_MAX_GRIDS, &count) || !count)
        return REJECT(p, "'%s' should be a number of grids from 1 to %d", text, VK_MAX_GRIDS);
    *grids = (unsigned)count;
    return true;
}

static bool set_board_property(parser *p, const char *key, const char *text) {
    vk_board *board = p->board;
    uint64_t format = 0;
    if (vk_is_one_of(key, "format"))
        return (vk_parse_count(text, VK_BOARD_FORMAT, &format) && format) ||
               REJECT(p, "this vksim reads board format %d, not '%s'; try a newer vksim",
                      VK_BOARD_FORMAT, text);
    if (vk_is_one_of(key, "chip")) {
        board->part = vk_part_find(text);
        return board->part || REJECT(p, "there is no chip '%s'; 'vksim chips' lists them", text);
    }
    if (vk_is_one_of(key, "size"))
        return read_lengths(p, text, &board->width, &board->height) &&
               ((board->width >= 5 && board->height >= 5) ||
                REJECT(p, "a board must be at least 5 mm wide and 5 mm high"));
    if (vk_is_one_of(key, "colour"))
        return read_colour(p, text, false, &p->colour);
    if (vk_is_one_of(key, "min_grids"))
        return read_grid_count(p, text, &board->min_grids);
    if (vk_is_one_of(key, "pcb"))
        return read_colour(p, text, true, &board->pcb);
    if (vk_is_one_of(key, "name"))
        board->name = vk_format_short("%s", text);
    else if (vk_is_one_of(key, "about"))
        board->about = vk_printable(text);
    else
        return read_yes_no(p, text,
                           vk_is_one_of(key, "fit")      ? &board->fit
                           : vk_is_one_of(key, "labels") ? &board->labels
                                                         : &board->diodes);
    return true;
}

static bool set_component_property(parser *p, const char *key, const char *text) {
    section *current = &p->current;
    bool grids = vk_is_one_of(key, "grid");
    if (vk_is_one_of(key, "at"))
        return read_lengths(p, text, &current->x, &current->y);
    if (vk_is_one_of(key, "height size pitch"))
        return read_lengths(p, text, &current->size, NULL);
    if (vk_is_one_of(key, "colour"))
        return read_colour(p, text, false, &current->colour);
    if (vk_is_one_of(key, "wire"))
        return vk_key_parse_wire(text, &current->key) ||
               REJECT(p, "'%s' should be a key's two pins, such as K3:KS1 or KS1:GRID1", text);
    if (current->kind == MATRIX) {
        grids = vk_starts_with(text, "GRID");
        *(vk_is_one_of(key, "rows") ? &current->rows_are_grids : &current->columns_are_grids) =
            grids;
        if ((!grids && !vk_starts_with(text, "SEG")) ||
            (grids ? current->grids : current->segs).count)
            return REJECT(p,
                          "one of 'columns' and 'rows' must list GRID pins and the other SEG pins, "
                          "such as GRID1-16 and SEG1-8");
    }
    return read_pins(p, text, grids ? "GRID" : "SEG", grids ? &current->grids : &current->segs);
}

static bool set_property(parser *p, const char *key, const char *text) {
    section *current = &p->current;
    if (vk_is_one_of(key, "color"))
        key = "colour";
    if (current->kind == NONE)
        return REJECT(p, "a board file must begin with [board] and 'format = 1'");
    if (!vk_is_one_of(key, kinds[current->kind].keys))
        return REJECT(p, "[%s] has no setting '%s'; its settings are: %s",
                      kinds[current->kind].name, key, kinds[current->kind].keys);
    if (vk_is_one_of(key, current->seen_keys))
        return REJECT(p, "'%s' is given twice", key);
    vk_append(current->seen_keys, sizeof current->seen_keys, "%s ", key);
    return current->kind == BOARD ? set_board_property(p, key, text)
                                  : set_component_property(p, key, text);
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

/* The pin of one segment. If the list has only one pin, all the segments share that pin. */
static uint8_t pin_of(const pin_list *list, unsigned segment) {
    return list->at[list->count > 1 ? segment : 0];
}

static bool add_digit(parser *p, vk_led led) {
    const pin_list *segs = &p->current.segs;
    const pin_list *grids = &p->current.grids;
    unsigned count = VK_MAX(segs->count, grids->count);
    unsigned fewer = VK_MIN(segs->count, grids->count);
    if (count < 7 || count > 8 || (fewer != 1 && fewer != count))
        return REJECT(
            p,
            "a digit needs 7 or 8 pins (segments a to g and the decimal point) and one common pin");
    for (unsigned a = 0; a < count; a++) {
        for (unsigned b = a + 1; b < count; b++) {
            if (pin_of(segs, a) == pin_of(segs, b) && pin_of(grids, a) == pin_of(grids, b))
                return REJECT(p, "entries %u and %u in the digit's pin list are the same", a + 1,
                              b + 1);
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
    const section *current = &p->current;
    led.group = p->matrix_count++;
    for (uint8_t grid = 0; grid < current->grids.count; grid++) {
        for (uint8_t seg = 0; seg < current->segs.count; seg++) {
            led.column = current->columns_are_grids ? grid : seg;
            led.row = current->columns_are_grids ? seg : grid;
            led.x = current->x + led.size * (float)led.column;
            led.y = current->y + led.size * (float)led.row;
            if (!add_led(p, led, current->segs.at[seg], current->grids.at[grid]))
                return false;
        }
    }
    return true;
}

static bool add_key(parser *p) {
    section *current = &p->current;
    vk_board *board = p->board;
    if (!*current->name || board->key_count == VK_MAX_KEYS)
        return REJECT(p, "each key needs a name, such as [key S1], and a board has at most %d keys",
                      VK_MAX_KEYS);
    for (unsigned i = 0; i < board->key_count; i++) {
        if (strcasecmp(board->keys[i].name, current->name) == 0)
            return REJECT(p, "there is already a key named %s", current->name);
    }
    vk_board_key *key = &board->keys[board->key_count++];
    *key =
        (vk_board_key){"",         current->key.k_line, current->key.ks, current->key.wired_to_grid,
                       current->x, current->y,          current->size,   current->line};
    vk_copy(key->name, sizeof key->name, current->name);
    return true;
}

static bool add_section(parser *p) {
    static const vk_led_kind led_kinds[KINDS] = {
        [COLON] = VK_LED_COLON, [LED] = VK_LED_LAMP, [MATRIX] = VK_LED_PIXEL};
    const section *current = &p->current;
    char required_keys[32];
    vk_copy(required_keys, sizeof required_keys, kinds[current->kind].required_keys);
    for (char *rest = required_keys, *key; (key = strsep(&rest, " "));) {
        if (!vk_is_one_of(key, current->seen_keys))
            return REJECT(p, "this [%s] is missing '%s'", kinds[current->kind].name, key);
    }
    vk_led led = {.kind = led_kinds[current->kind],
                  .x = current->x,
                  .y = current->y,
                  .size = current->size,
                  .colour = current->colour,
                  .line = current->line};
    vk_copy(led.name, sizeof led.name, *current->name ? current->name : kinds[current->kind].name);
    if (current->kind == BOARD || current->kind == KEY)
        return current->kind == BOARD || add_key(p);
    if (current->kind == DIGIT || current->kind == MATRIX)
        return (current->kind == DIGIT ? add_digit : add_matrix)(p, led);
    if (current->segs.count != 1 || current->grids.count != 1)
        return REJECT(p, "this [%s] needs exactly one SEG pin and one GRID pin",
                      kinds[current->kind].name);
    led.group = (uint8_t)(p->board->digit_count - 1);
    return add_led(p, led, current->segs.at[0], current->grids.at[0]);
}

static bool close_section(parser *p) {
    if (p->current.kind == NONE || add_section(p))
        return true;
    p->line = p->current.line;
    return false;
}

static bool open_section(parser *p, char *header) {
    static const float default_sizes[KINDS] = {
        [DIGIT] = 9.2F, [COLON] = 9.2F, [LED] = 3, [MATRIX] = 4, [KEY] = 6};
    char *end = strchr(header, ']');
    if (!close_section(p))
        return false;
    if (!end)
        return REJECT(p, "the ']' after this section's name is missing");
    *end = 0;
    char *name = vk_trim(header + 1);
    const char *word = strsep(&name, " \t");
    section_kind kind = BOARD;
    while (kind < KINDS && strcasecmp(kinds[kind].name, word) != 0)
        kind++;
    if (kind == KINDS)
        return REJECT(
            p,
            "there is no section [%s]; the sections are board, digit, colon, led, matrix and key",
            word);
    if ((kind == BOARD) == p->has_board)
        return REJECT(p,
                      "a board file must have exactly one [board] section, and it must come first");
    p->has_board = true;
    p->current =
        (section){.kind = kind, .line = p->line, .size = default_sizes[kind], .colour = p->colour};
    vk_copy(p->current.name, sizeof p->current.name, name ? vk_trim(name) : "");
    return true;
}

/* Called by inih for each "key = value" line. */
static int take_pair(void *context, const char *section_name, const char *key, const char *text) {
    (void)section_name;
    parser *p = context;
    char value[MAX_LINE_BYTES + 1];
    size_t size = strlen(text);
    bool quoted = size >= 2 && (*text == '"' || *text == '\'') && text[size - 1] == *text;
    vk_copy(value, sizeof value, text + quoted);
    if (quoted)
        value[size - 2] = 0;
    p->failed = !set_property(p, key, value);
    return !p->failed;
}

/* Removes a comment from the end of a line. A # after a space starts a comment.
 * The exceptions are a # in double quotes and a # that starts a value, as in "colour = #ff0000". */
static void remove_comment(char *line) {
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
    remove_comment(line);
    if (strcmp(vk_printable(line).text, line) != 0)
        return REJECT(p, "'%s' is not plain text in UTF-8; save the file as UTF-8", line);
    if (*line == '[')
        return open_section(p, line);
    if (ini_parse_string(line, take_pair, p) == 0)
        return true;
    if (p->failed)
        return false;
    return p->has_board ? REJECT(p, "'%s' should be 'name = value'", line)
                        : REJECT(p, "a board file must begin with [board] and 'format = 1'; start "
                                    "a comment with #");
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

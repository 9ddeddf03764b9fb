#include "sim/engine/board/font.h"

#include <ctype.h>

/* A character or a pattern may appear more than once. A lookup in either direction uses the first
 * match. */
static const struct {
    char letter;
    uint8_t segments;
} glyphs[] = {
    {' ', 0x00}, {'0', 0x3F}, {'1', 0x06},  {'2', 0x5B}, {'3', 0x4F}, {'4', 0x66}, {'5', 0x6D},
    {'6', 0x7D}, {'7', 0x07}, {'8', 0x7F},  {'9', 0x6F}, {'A', 0x77}, {'a', 0x5F}, {'b', 0x7C},
    {'C', 0x39}, {'c', 0x58}, {'d', 0x5E},  {'E', 0x79}, {'e', 0x7B}, {'F', 0x71}, {'G', 0x3D},
    {'H', 0x76}, {'h', 0x74}, {'I', 0x30},  {'i', 0x10}, {'J', 0x1E}, {'K', 0x75}, {'L', 0x38},
    {'M', 0x55}, {'N', 0x37}, {'n', 0x54},  {'o', 0x5C}, {'P', 0x73}, {'q', 0x67}, {'r', 0x50},
    {'t', 0x78}, {'U', 0x3E}, {'u', 0x1C},  {'W', 0x6A}, {'Y', 0x6E}, {'-', 0x40}, {'_', 0x08},
    {'=', 0x48}, {'"', 0x22}, {'\'', 0x02}, {']', 0x0F}, {'*', 0x63}, {'^', 0x23}, {'~', 0x01},
    {'/', 0x52}, {'?', 0x53}, {'O', 0x3F},  {'S', 0x6D}, {'Z', 0x5B}, {'g', 0x6F}, {'V', 0x3E},
    {'v', 0x1C}, {'X', 0x76}, {'[', 0x39},  {'7', 0x27}, {'J', 0x0E}, {'i', 0x04}, {'r', 0x31},
    {'R', 0x33}, {'M', 0x15}, {'\'', 0x20},
};

char vk_font_letter(uint8_t segments) {
    for (size_t i = 0; i < VK_COUNT(glyphs); i++) {
        if (glyphs[i].segments == segments)
            return glyphs[i].letter;
    }
    return '?';
}

static bool find_glyph(int letter, uint8_t *segments) {
    for (size_t i = 0; i < VK_COUNT(glyphs); i++) {
        if (glyphs[i].letter == letter) {
            *segments = glyphs[i].segments;
            return true;
        }
    }
    return false;
}

bool vk_font_glyph(char letter, uint8_t *segments) {
    int code = (unsigned char)letter;
    return find_glyph(code == 'R' ? 'r' : code, segments) ||
           find_glyph(isupper(code) ? tolower(code) : toupper(code), segments);
}

vk_digits_text vk_picture_text(const vk_picture *picture, const vk_board *board) {
    enum { COLON = 8 };
    uint16_t lit[UINT8_MAX + 1] = {0};
    vk_digits_text shown = {""};
    for (unsigned i = 0; i < board->led_count; i++) {
        const vk_led *led = &board->leds[i];
        if (led->kind <= VK_LED_COLON && vk_picture_lit(picture, led))
            lit[led->group] |= (uint16_t)(1U << (led->kind == VK_LED_COLON ? COLON : led->segment));
    }
    char *next = shown.text;
    for (unsigned digit = 0; digit < board->digit_count; digit++) {
        *next++ = vk_font_letter(lit[digit] & 0x7F);
        if (lit[digit] >> VK_POINT & 1)
            *next++ = '.';
        if (lit[digit] >> COLON)
            *next++ = ':';
    }
    return shown;
}

vk_digits vk_digits_trimmed(const vk_digits *digits) {
    unsigned first = 0;
    unsigned end = digits->count;
    while (end && !digits->at[end - 1])
        end--;
    while (first < end && !digits->at[first])
        first++;
    vk_digits trimmed = {.count = end - first};
    memcpy(trimmed.at, digits->at + first, trimmed.count);
    return trimmed;
}

vk_digits_text vk_text_of_digits(const vk_digits *digits) {
    vk_digits_text shown = {""};
    char *next = shown.text;
    for (unsigned digit = 0; digit < digits->count; digit++) {
        *next++ = vk_font_letter(digits->at[digit] & 0x7F);
        if (digits->at[digit] >> VK_POINT)
            *next++ = '.';
    }
    return shown;
}

static bool letter_looks_like(char shown, char expected) {
    /* Each string starts with a character that vk_font_letter returns.
     * The rest are other characters that some fonts draw with the same segments. */
    static const char *const alike[] = {"0OoD", "1Iil", "I1l", "2Zz", "5Ss",  "9gGq", "q9",
                                        "b6",   "8B",   "UVv", "uVv", "HXxK", "C[("};
    for (size_t i = 0; i < VK_COUNT(alike); i++) {
        if (shown == *alike[i] && strchr(alike[i], expected))
            return true;
    }
    return tolower((unsigned char)shown) == tolower((unsigned char)expected);
}

unsigned vk_font_variants(char letter, uint8_t variants[VK_MAX_VARIANTS]) {
    unsigned count = vk_font_glyph(letter, variants);
    /* A 1 is always on the right of its digit. */
    if (!count || letter == '1')
        return count;
    for (size_t i = 0; i < VK_COUNT(glyphs) && count < VK_MAX_VARIANTS; i++) {
        uint8_t segments = glyphs[i].segments;
        if (letter_looks_like(vk_font_letter(segments), letter) &&
            !memchr(variants, segments, count))
            variants[count++] = segments;
    }
    return count;
}

bool vk_text_looks_like(const char *shown, const char *expected) {
    shown += strspn(shown, " ");
    expected += strspn(expected, " ");
    for (; *shown && *expected && letter_looks_like(*shown, *expected); shown++)
        expected++;
    return !shown[strspn(shown, " ")] && !expected[strspn(expected, " ")];
}

void vk_led_to_ram(const vk_board *board, const vk_led *led, uint8_t *ram) {
    ram[led->grid * board->part->bytes_per_grid + led->seg / 8] |= (uint8_t)(1U << led->seg % 8);
}

/* Sets the RAM bits for these segments of one digit. Returns the number of LEDs that it lit. */
static unsigned light_digit(const vk_board *board, unsigned digit, vk_led_kind kind,
                            unsigned segments, uint8_t *ram) {
    unsigned lit = 0;
    for (unsigned i = 0; i < board->led_count; i++) {
        const vk_led *led = &board->leds[i];
        if (led->kind == kind && led->group == digit && segments >> led->segment & 1) {
            vk_led_to_ram(board, led, ram);
            lit++;
        }
    }
    return lit;
}

/* Checks that one display mode has all the GRID and SEG pins that `ram` uses.
 * On a chip with shared pins, each grid after the fourth takes away one SEG pin. */
static bool fits_a_mode(const vk_part *part, const uint8_t *ram, const char *text,
                        vk_error *error) {
    unsigned segs = 0;
    unsigned mode = 0;
    for (size_t grid = 0; part->has_modes && grid < part->grid_pins; grid++) {
        unsigned row = ram[2 * grid] | (unsigned)ram[2 * grid + 1] << 8;
        segs |= row;
        mode = row && grid > 3 ? (unsigned)grid - 3 : mode;
    }
    segs &= part->seg_mask[0] & ~(unsigned)part->seg_mask[mode];
    return !segs ||
           VK_FAIL(error, "'%s' needs %u grids and SEG%d, but that pin is a GRID pin in that mode",
                   text, mode + 4, __builtin_ctz(segs) + 1);
}

bool vk_text_to_ram(const vk_board *board, const char *text, uint8_t *ram, vk_error *error) {
    unsigned used = 0;
    for (const char *at = text; *at; at++) {
        uint8_t segments = 0;
        bool is_punctuation = *at == '.' || *at == ':';
        if (!is_punctuation && !vk_font_glyph(*at, &segments))
            return VK_FAIL(error, "seven segments cannot show character %td of '%s'", at - text + 1,
                           text);
        /* A '.' or ':' belongs to the digit before it.
         * At the start of the text, or when it is repeated, it uses a blank digit of its own. */
        used += !is_punctuation || at == text || at[-1] == *at;
        if (used > board->digit_count)
            return VK_FAIL(error, "'%s' needs more than the %u digits of %s", text,
                           board->digit_count, board->name.text);
        if (!light_digit(board, used - 1, *at == ':' ? VK_LED_COLON : VK_LED_SEGMENT,
                         *at == '.'   ? 1 << VK_POINT
                         : *at == ':' ? 1
                                      : segments,
                         ram) &&
            is_punctuation)
            return VK_FAIL(error, "%s has no '%c' after digit %u", board->name.text, *at, used);
    }
    return fits_a_mode(board->part, ram, text, error);
}

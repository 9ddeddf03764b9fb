#include "sim/engine/board/legibility.h"

enum {
    ALL_BUT_POINT = 0x7F,
    HORIZONTAL_SEGMENTS = 0x49, /* a, d and g */
    VERTICAL_SEGMENTS = 0x36    /* b, c, e and f */
};

typedef enum { NUMERAL, LETTER, BLANK, RARE, UNKNOWN } glyph_kind;

/* The chance of one particular pattern of each kind. */
static const double chance_of_glyph[] = {[NUMERAL] = 1.0 / 10,
                                         [LETTER] = 1.0 / 25,
                                         [BLANK] = 1.0 / 8,
                                         [RARE] = 1.0 / 100,
                                         [UNKNOWN] = 1.0 / 2000};
static const double chance_of_point = 1.0 / 8;
static const double chance_of_changing_kind = 1.0 / 4; /* from numerals to letters, or back */

static glyph_kind kind_of(uint8_t pattern) {
    char letter = vk_font_letter(pattern & ALL_BUT_POINT);
    if (letter == ' ')
        return BLANK;
    if (letter >= '0' && letter <= '9')
        return NUMERAL;
    if (strchr("AbCcdEFGHhIJLNnoPqrtUuY-*", letter))
        return LETTER;
    return letter == '?' ? UNKNOWN : RARE;
}

bool vk_digits_are_plain(const vk_digits *digits) {
    for (unsigned digit = 0; digit < digits->count; digit++) {
        if (kind_of(digits->at[digit]) >= RARE)
            return false;
    }
    return true;
}

unsigned vk_digits_variety(const vk_digits *digits) {
    bool seen[ALL_BUT_POINT + 1] = {[0] = true};
    unsigned variety = 0;
    for (unsigned digit = 0; digit < digits->count; digit++) {
        variety += !seen[digits->at[digit] & ALL_BUT_POINT];
        seen[digits->at[digit] & ALL_BUT_POINT] = true;
    }
    return variety;
}

/* On a meter, a higher level lights all the segments of a lower one. */
static bool are_levels(const vk_digits *digits) {
    for (unsigned a = 0; a < digits->count; a++) {
        for (unsigned b = 0; b < a; b++) {
            if (digits->at[a] & ~digits->at[b] && digits->at[b] & ~digits->at[a])
                return false;
        }
    }
    return true;
}

bool vk_digits_are_graphic(const vk_digits *digits) {
    unsigned used = 0;
    bool one_segment_each = true;
    for (unsigned digit = 0; digit < digits->count; digit++) {
        used |= digits->at[digit];
        one_segment_each &= __builtin_popcount(digits->at[digit]) <= 1;
    }
    /* A bar that grows has two patterns: its full digits, and its tip. */
    return one_segment_each || vk_digits_variety(digits) <= 2 || are_levels(digits) ||
           !(used & ~(unsigned)HORIZONTAL_SEGMENTS) || !(used & ~(unsigned)VERTICAL_SEGMENTS);
}

double vk_chance_as_text(const vk_digits *digits) {
    vk_digits text = vk_digits_trimmed(digits);
    glyph_kind word = BLANK; /* NUMERAL or LETTER, once one has come */
    double chance = 1;
    for (unsigned digit = 0; digit < text.count; digit++) {
        glyph_kind kind = kind_of(text.at[digit]);
        bool widens_gap = digit && !text.at[digit] && !text.at[digit - 1];
        chance *= widens_gap ? 1.0 / 2 : chance_of_glyph[kind];
        chance *= text.at[digit] >> VK_POINT ? chance_of_point : 1 - chance_of_point;
        if (kind > LETTER)
            continue;
        if (word != BLANK)
            chance *= kind == word ? 1 - chance_of_changing_kind : chance_of_changing_kind;
        word = kind;
    }
    return chance;
}

/* The host is taken to use only the digits and segments that are lit somewhere.
 * It may light any number of those LEDs, and then any set of that size. */
double vk_chance_as_drawing(const vk_digits *digits) {
    unsigned segments_used = 0;
    int digits_used = 0;
    int lit = 0;
    for (unsigned digit = 0; digit < digits->count; digit++) {
        segments_used |= digits->at[digit];
        digits_used += digits->at[digit] != 0;
        lit += __builtin_popcount(digits->at[digit]);
    }
    int leds = digits_used * __builtin_popcount(segments_used);
    double chance = 1.0 / (leds + 1);
    for (int chosen = 0; chosen < lit; chosen++)
        chance *= (double)(lit - chosen) / (leds - chosen);
    return chance;
}

/* Each digit in turn is tried on each common pin. That leaves fewer possible pins for each segment:
 * those that are lit exactly when the segment is. A branch ends when too few pins are left. */
#include "sim/engine/board/learn/search.h"

#include "sim/base/array.h"
#include "sim/engine/board/learn/choice.h"

enum {
    PINS = 16,
    LETTERS = 128,
    STEPS_FOR_A_WIRING = 8 /* completing one takes about as long as this many steps */
};

typedef struct {
    uint16_t of[VK_POINT + 1];
} pin_masks;

typedef struct {
    const vk_panel_leds *leds;
    unsigned text_count;
    vk_search_result *result;
    unsigned steps;

    uint16_t pins_lit[PINS][UINT8_MAX + 1]; /* by common and vk_when: the segment pins lit so */
    vk_panel_wiring wiring;                 /* so far */
    uint8_t order[VK_MAX_LEARNED_DIGITS];   /* in which the digits are placed */
    uint8_t twin[VK_MAX_LEARNED_DIGITS];    /* as for vk_reverse_twins */
    unsigned commons_used;

    /* A font draws a character in one way, so the first choice holds for all its uses. */
    uint8_t variants[LETTERS][VK_MAX_VARIANTS];
    uint8_t variant_count[LETTERS];
    bool is_drawn[LETTERS];
    uint8_t glyph[LETTERS];
} search;

static bool spend(search *s, unsigned steps) {
    s->steps += steps;
    s->result->gave_up |= s->steps > VK_SEARCH_STEPS;
    return !s->result->gave_up;
}

static unsigned char letter_at(const search *s, unsigned text, unsigned digit) {
    return (unsigned char)s->wiring.texts[text].letters[digit];
}

/* Two masks are disjoint, or one holds the other. So counting is enough to find a shortage. */
static bool has_enough_pins(const pin_masks *possible, unsigned count) {
    for (unsigned a = 0; a < count; a++) {
        int rivals = 0;
        for (unsigned b = 0; b < count; b++)
            rivals += !(possible->of[b] & ~possible->of[a]);
        if (rivals > __builtin_popcount(possible->of[a]))
            return false;
    }
    return true;
}

static void note_choices(search *s, const pin_masks *possible) {
    vk_pin_choices *choices = &s->result->choices[s->wiring.anode];
    uint16_t commons[VK_MAX_LEARNED_DIGITS] = {0};
    unsigned count = s->wiring.digit_count;
    choices->fits = true;
    /* Twins may change places, so each may have any of their commons. */
    for (unsigned digit = 0; digit < count; digit++)
        commons[digit] = (uint16_t)(commons[s->twin[digit]] | 1U << s->wiring.common[digit]);
    for (unsigned digit = count; digit--;) {
        commons[s->twin[digit]] |= commons[digit];
        choices->common[digit] |= commons[digit];
    }
    unsigned for_point = possible->of[VK_POINT];
    for (unsigned segment = 0; segment < VK_POINT; segment++) {
        int rivals = 0;
        for (unsigned other = 0; other < VK_POINT; other++)
            rivals += possible->of[other] == possible->of[segment];
        if (rivals == __builtin_popcount(possible->of[segment]))
            for_point &= ~(unsigned)possible->of[segment];
        choices->segment[segment] |= possible->of[segment];
    }
    if (s->wiring.has_point_pin)
        choices->segment[VK_POINT] |= (uint16_t)for_point;
}

static void take_wiring(search *s, const pin_masks *possible) {
    for (int reversed = 0; reversed <= 1 && spend(s, STEPS_FOR_A_WIRING); reversed++) {
        vk_panel_wiring whole = s->wiring;
        if (reversed)
            vk_reverse_twins(&whole, s->twin);
        if (!vk_complete_wiring(&whole, s->leds, possible->of))
            return;
        if (!s->result->found || whole.surprises < s->result->best.surprises)
            s->result->best = whole;
        s->result->found = true;
        note_choices(s, possible);
    }
}

static void place_digit(search *s, unsigned placed, const pin_masks *possible);

/* NOLINTNEXTLINE(misc-no-recursion): one level for each digit and each character */
static void try_commons(search *s, unsigned placed, const pin_masks *possible) {
    unsigned digit = s->order[placed];
    vk_when when[VK_POINT + 1] = {[VK_POINT] = s->wiring.marks[digit][VK_MARK_POINT].when};
    for (unsigned text = 0; text < s->text_count; text++) {
        for (unsigned segment = 0; segment < VK_POINT; segment++)
            when[segment] |=
                (vk_when)((s->glyph[letter_at(s, text, digit)] >> segment & 1) << text);
    }
    /* The pin of the points may light a colon or an icon on a digit that shows no point. */
    unsigned known = s->wiring.has_point_pin && when[VK_POINT] ? VK_POINT + 1 : VK_POINT;
    /* Twins are tried in one order only. */
    unsigned first = s->twin[digit] == digit ? 0 : s->wiring.common[s->twin[digit]] + 1U;
    for (unsigned common = first; common < PINS; common++) {
        if (s->commons_used >> common & 1 || !spend(s, 1))
            continue;
        pin_masks left = *possible;
        for (unsigned segment = 0; segment < known; segment++)
            left.of[segment] &= s->pins_lit[common][when[segment]];
        if (!has_enough_pins(&left, VK_POINT + (unsigned)s->wiring.has_point_pin))
            continue;
        s->wiring.common[digit] = (uint8_t)common;
        s->commons_used ^= 1U << common;
        place_digit(s, placed + 1, &left);
        s->commons_used ^= 1U << common;
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): as above */
static void place_digit(search *s, unsigned placed, const pin_masks *possible) {
    if (placed == s->wiring.digit_count) {
        take_wiring(s, possible);
        return;
    }
    for (unsigned text = 0; text < s->text_count; text++) {
        unsigned char letter = letter_at(s, text, s->order[placed]);
        if (s->is_drawn[letter])
            continue;
        s->is_drawn[letter] = true;
        for (unsigned i = 0; i < s->variant_count[letter] && spend(s, 1); i++) {
            s->glyph[letter] = s->variants[letter][i];
            s->wiring.surprises += i > 0;
            place_digit(s, placed, possible);
            s->wiring.surprises -= i > 0;
        }
        s->is_drawn[letter] = false;
        return;
    }
    try_commons(s, placed, possible);
}

static bool look_the_same(const search *s, unsigned a, unsigned b) {
    for (unsigned text = 0; text < s->text_count; text++) {
        if (letter_at(s, text, a) != letter_at(s, text, b))
            return false;
    }
    return s->wiring.marks[a][VK_MARK_POINT].when == s->wiring.marks[b][VK_MARK_POINT].when;
}

/* A digit that is always blank, or always 8, tells no two segments apart. */
static bool says_little(const search *s, unsigned digit) {
    for (unsigned text = 0; text < s->text_count; text++) {
        if (!strchr(" 8", letter_at(s, text, digit)))
            return false;
    }
    return true;
}

static void plan_digits(search *s) {
    vk_panel_wiring *wiring = &s->wiring;
    unsigned planned = 0;
    memset(wiring->marks, 0, sizeof wiring->marks);
    for (unsigned digit = 0; digit < wiring->digit_count; digit++) {
        for (unsigned text = 0; text < s->text_count; text++) {
            const vk_spelling *spelling = &wiring->texts[text];
            vk_mark *marks = wiring->marks[digit];
            marks[VK_MARK_POINT].when |= (vk_when)((spelling->points >> digit & 1) << text);
            marks[VK_MARK_COLON].when |= (vk_when)((spelling->colons >> digit & 1) << text);
        }
        s->twin[digit] = (uint8_t)digit;
        for (unsigned before = 0; before < digit; before++) {
            if (look_the_same(s, before, digit))
                s->twin[digit] = (uint8_t)before;
        }
    }
    for (int late = 0; late <= 1; late++) {
        for (unsigned digit = 0; digit < wiring->digit_count; digit++) {
            if (says_little(s, digit) == late)
                s->order[planned++] = (uint8_t)digit;
        }
    }
}

static void index_leds(search *s) {
    memset(s->pins_lit, 0, sizeof s->pins_lit);
    for (unsigned common = 0; common < PINS; common++) {
        for (unsigned pin = 0; pin < PINS; pin++) {
            vk_led_pins led = vk_pins_of(s->wiring.anode, common, pin);
            if (s->leds->usable[led.grid] >> led.seg & 1)
                s->pins_lit[common][s->leds->lit[led.grid][led.seg]] |= (uint16_t)(1U << pin);
        }
    }
}

/* A text that is shorter than the longest may be at either end of the display. */
static void try_alignments(search *s, const vk_spelling *texts) {
    unsigned count = s->wiring.digit_count;
    unsigned shorter = 0;
    pin_masks any;
    memset(&any, 0xFF, sizeof any);
    for (unsigned text = 0; text < s->text_count; text++)
        shorter |= (unsigned)(texts[text].count && texts[text].count < count) << text;
    for (unsigned on_right = 0; on_right <= shorter; on_right++) {
        if (on_right & ~shorter)
            continue;
        for (unsigned text = 0; text < s->text_count; text++)
            s->wiring.texts[text] = vk_spelling_padded(&texts[text], count, on_right >> text & 1);
        plan_digits(s);
        place_digit(s, 0, &any);
    }
}

static void try_polarities(search *s, const vk_spelling *texts) {
    for (int anode = 0; anode <= 1; anode++) {
        s->wiring.anode = anode;
        index_leds(s);
        try_alignments(s, texts);
    }
}

void vk_search_wirings(const vk_panel_leds *leds, const vk_spelling *texts, unsigned text_count,
                       vk_search_result *result) {
    search s = {.leds = leds, .text_count = text_count, .result = result};
    *result = (vk_search_result){0};
    for (int letter = ' '; letter < LETTERS; letter++)
        s.variant_count[letter] = (uint8_t)vk_font_variants((char)letter, s.variants[letter]);
    for (unsigned text = 0; text < text_count; text++) {
        s.wiring.digit_count = VK_MAX(s.wiring.digit_count, texts[text].count);
        s.wiring.has_point_pin |= texts[text].points != 0;
    }
    try_polarities(&s, texts);
    /* Some panels have their points on spare pins, as icons are. */
    if (!result->found && s.wiring.has_point_pin) {
        s.wiring.has_point_pin = false;
        try_polarities(&s, texts);
    }
}

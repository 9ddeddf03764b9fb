#include "sim/engine/board/learn/guesses.h"

#include "sim/base/array.h"

#include <stdarg.h>

static void add(vk_guesses *guesses, const char *format, ...) VK_PRINTF(2, 3);

static void add(vk_guesses *guesses, const char *format, ...) {
    va_list arguments;
    if (guesses->count == VK_MAX_GUESSES)
        return;
    vk_string *sentence = &guesses->at[guesses->count++];
    va_start(arguments, format);
    vsnprintf(sentence->text, sizeof sentence->text, format, arguments);
    va_end(arguments);
}

static bool has_several(unsigned mask) {
    return mask & (mask - 1);
}

/* "SEG1, SEG4" */
static vk_string pin_list(const char *prefix, unsigned pins) {
    vk_string list = {""};
    for (; pins; pins &= pins - 1)
        vk_append(list.text, sizeof list.text, "%s%s%d", *list.text ? ", " : "", prefix,
                  __builtin_ctz(pins) + 1);
    return list;
}

/* One sentence for each group of segments, or of digits, that have the same choice of pins. */
static void add_groups(vk_guesses *guesses, bool of_digits, const char *prefix,
                       const uint8_t *chosen, const uint16_t *choices, unsigned count) {
    unsigned told = 0;
    for (unsigned first = 0; first < count; first++) {
        vk_string names = {""};
        vk_string pins = {""};
        unsigned members = 0;
        unsigned others = choices[first];
        if (told >> first & 1 || !has_several(choices[first]))
            continue;
        for (unsigned i = first; i < count; i++) {
            if (choices[i] != choices[first])
                continue;
            const char *comma = members++ ? ", " : "";
            vk_append(
                names.text, sizeof names.text, "%s%s", comma,
                (of_digits ? vk_format_short("%u", i + 1) : vk_format_short("%c", 'a' + i)).text);
            vk_append(pins.text, sizeof pins.text, "%s%s%d", comma, prefix, chosen[i] + 1);
            others &= ~(1U << chosen[i]);
            told |= 1U << i;
        }
        add(guesses, "guess: %s%s %s on %s; %s%s", of_digits ? "digit" : "segment",
            vk_plural(members), names.text, pins.text,
            members == 1 ? "it may be on "
            : others     ? "they may be in another order, or on "
                         : "they may be in another order",
            pin_list(prefix, others).text);
    }
}

/* Whether some fitting wiring leaves this LED out of its digits. */
static bool may_be_spare(const vk_search_result *result, vk_led_pins led) {
    const vk_panel_wiring *best = &result->best;
    const vk_pin_choices *choices = &result->choices[best->anode];
    unsigned common = best->anode ? led.seg : led.grid;
    unsigned pin = best->anode ? led.grid : led.seg;
    bool is_common = false;
    bool is_segment = false;
    for (unsigned digit = 0; digit < best->digit_count; digit++) {
        int twins = 0;
        for (unsigned other = 0; other < best->digit_count; other++)
            twins += choices->common[other] == choices->common[digit];
        is_common |= choices->common[digit] >> common & 1 &&
                     twins == __builtin_popcount(choices->common[digit]);
    }
    for (unsigned segment = 0; segment < VK_POINT; segment++) {
        int twins = 0;
        for (unsigned other = 0; other < VK_POINT; other++)
            twins += choices->segment[other] == choices->segment[segment];
        is_segment |= choices->segment[segment] >> pin & 1 &&
                      twins == __builtin_popcount(choices->segment[segment]);
    }
    return !is_common || !is_segment;
}

static void add_loose_mark(const vk_search_result *result, const vk_panel_leds *leds,
                           unsigned digit, vk_mark_kind kind, vk_guesses *guesses) {
    const vk_mark *mark = &result->best.marks[digit][kind];
    unsigned rivals = 0;
    for (unsigned grid = 0; grid < VK_MAX_GRIDS; grid++) {
        for (unsigned seg = 0; seg < VK_MAX_SEGS; seg++)
            rivals += leds->usable[grid] >> seg & 1 && leds->lit[grid][seg] == mark->when &&
                      (grid != mark->pins.grid || seg != mark->pins.seg) &&
                      may_be_spare(result, vk_pins_of(false, grid, seg));
    }
    if (rivals)
        add(guesses,
            "guess: the %s after digit %u on SEG%d, GRID%d; %u other LED%s lit at the same times",
            kind == VK_MARK_COLON ? "colon" : "point", digit + 1, mark->pins.seg + 1,
            mark->pins.grid + 1, rivals, rivals == 1 ? " is" : "s are");
}

/* In 2, 4, 5, 7 and 3, each segment is lit in a different set of digits, even if the 7 has a tail.
 * The other characters make every digit different. */
static void add_settling_texts(const vk_panel_wiring *best, vk_guesses *guesses) {
    static const char characters[] = "2457301689ACdEFH";
    enum { NEEDED = 5 };
    vk_string texts = {""};
    for (unsigned first = 0; first < NEEDED; first += best->digit_count) {
        vk_append(texts.text, sizeof texts.text, "%s\"", first ? " and then " : "");
        /* No segment is lit in the 4 alone, so a point there cannot be taken for one. */
        for (const char *at = characters + first; at < characters + first + best->digit_count; at++)
            vk_append(texts.text, sizeof texts.text, "%c%s", *at,
                      *at == '4' && best->has_point_pin ? "." : "");
        vk_append(texts.text, sizeof texts.text, "\"");
    }
    add(guesses,
        "to settle the order, record the panel while it shows %s, and add --text TEXT@TIME",
        texts.text);
}

static bool has_points(const vk_panel_wiring *wiring) {
    for (unsigned digit = 0; digit < wiring->digit_count; digit++) {
        if (wiring->marks[digit][VK_MARK_POINT].when)
            return true;
    }
    return false;
}

void vk_list_guesses(const vk_search_result *result, const vk_panel_leds *leds,
                     vk_guesses *guesses) {
    const vk_panel_wiring *best = &result->best;
    const vk_pin_choices *choices = &result->choices[best->anode];
    const char *segment_pins = best->anode ? "GRID" : "SEG";
    unsigned other_point_pins = choices->segment[VK_POINT] & ~(1U << best->segment[VK_POINT]);
    guesses->count = 0;
    if (result->gave_up)
        add(guesses, "guess: every pin; too many wirings fit, so the search stopped early");
    if (result->choices[!best->anode].fits)
        add(guesses, "guess: common %s; common %s fits too, with other pins",
            best->anode ? "anode" : "cathode", best->anode ? "cathode" : "anode");
    add_groups(guesses, true, best->anode ? "SEG" : "GRID", best->common, choices->common,
               best->digit_count);
    add_groups(guesses, false, segment_pins, best->segment, choices->segment, VK_POINT);
    if (other_point_pins)
        add(guesses, "guess: the points on %s%d; they may be on %s", segment_pins,
            best->segment[VK_POINT] + 1, pin_list(segment_pins, other_point_pins).text);
    unsigned about_order = guesses->count;
    for (unsigned digit = 0; digit < best->digit_count; digit++) {
        for (vk_mark_kind kind = 0; kind < VK_MARK_KINDS; kind++) {
            if (best->marks[digit][kind].is_loose)
                add_loose_mark(result, leds, digit, kind, guesses);
        }
    }
    bool about_marks = guesses->count > about_order;
    if (about_order)
        add_settling_texts(best, guesses);
    if (about_marks)
        add(guesses, "to settle a colon or a point, add a text in which it alone has changed");
    if (!has_points(best))
        add(guesses,
            "no text has a point, so the digits have none; add a text with one if they do");
}

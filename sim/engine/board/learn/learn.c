#include "sim/engine/board/learn/learn.h"

#include "sim/base/array.h"
#include "sim/engine/board/learn/guesses.h"

#define WRITE(learned, ...) vk_append((learned)->file, sizeof(learned)->file, __VA_ARGS__)

/* The layout, in millimetres. The lamps are in rows below the digits. */
enum {
    MARGIN = 11, /* to the centre of the outermost parts; it clears the holes and the labels */
    DIGIT_Y = 11,
    DIGIT_PITCH = 8,
    COLON_WIDTH = 2,
    LAMP_Y = 23,
    LAMP_PITCH = 6,
    LAMPS_IN_ROW = 16
};

bool vk_learn_check_text(const char *text, vk_error *error) {
    vk_spelling unused;
    return vk_spell(text, &unused, error);
}

/* One pin if all the LEDs share it, or else one for each. */
static void write_pins(vk_learned *learned, const char *key, const uint8_t *pins, unsigned count) {
    bool shared = memcmp(pins, pins + 1, count - 1) == 0;
    WRITE(learned, "%s = ", key);
    for (unsigned i = 0; i < (shared ? 1 : count); i++)
        WRITE(learned, "%s%d", i ? ", " : "", pins[i] + 1);
    WRITE(learned, "\n");
}

static void write_digit(vk_learned *learned, const vk_panel_wiring *wiring, unsigned digit,
                        unsigned x) {
    const vk_mark *point = &wiring->marks[digit][VK_MARK_POINT];
    uint8_t segs[VK_POINT + 1] = {[VK_POINT] = point->pins.seg};
    uint8_t grids[VK_POINT + 1] = {[VK_POINT] = point->pins.grid};
    for (unsigned segment = 0; segment < VK_POINT; segment++) {
        vk_led_pins pins =
            vk_pins_of(wiring->anode, wiring->common[digit], wiring->segment[segment]);
        segs[segment] = pins.seg;
        grids[segment] = pins.grid;
    }
    WRITE(learned, "\n[digit %u]\nat = %u, %d\n", digit + 1, x, DIGIT_Y);
    write_pins(learned, "seg", segs, VK_POINT + (unsigned)point->is_wired);
    write_pins(learned, "grid", grids, VK_POINT + (unsigned)point->is_wired);
}

static void write_digits(vk_learned *learned, const vk_panel_wiring *wiring) {
    unsigned colons = 0;
    for (unsigned digit = 0; digit < wiring->digit_count; digit++) {
        const vk_mark *colon = &wiring->marks[digit][VK_MARK_COLON];
        unsigned x = MARGIN + digit * DIGIT_PITCH + colons * COLON_WIDTH;
        write_digit(learned, wiring, digit, x);
        if (colon->is_wired)
            WRITE(learned, "\n[colon]\nat = %u, %d\nseg = %d\ngrid = %d\n",
                  x + (DIGIT_PITCH + COLON_WIDTH) / 2, DIGIT_Y, colon->pins.seg + 1,
                  colon->pins.grid + 1);
        colons += colon->is_wired;
    }
}

static void write_lamps(vk_learned *learned, const vk_panel_wiring *wiring,
                        const vk_panel_leds *leds) {
    unsigned lamps = 0;
    for (unsigned grid = 0; grid < VK_MAX_GRIDS; grid++) {
        for (unsigned seg = 0; seg < VK_MAX_SEGS; seg++) {
            if (!((leds->usable[grid] & ~wiring->taken[grid]) >> seg & 1) || !leds->lit[grid][seg])
                continue;
            if (!lamps)
                WRITE(learned, "\n# These LEDs were lit, and are in no digit. Name and move them.");
            WRITE(learned, "\n[led L%u]\nat = %u, %u\nseg = %u\ngrid = %u\n", lamps + 1,
                  MARGIN + lamps % LAMPS_IN_ROW * LAMP_PITCH,
                  LAMP_Y + lamps / LAMPS_IN_ROW * LAMP_PITCH, seg + 1, grid + 1);
            lamps++;
        }
    }
}

static void write_size(vk_learned *learned, const vk_panel_wiring *wiring, unsigned colons) {
    unsigned lamps = wiring->lamp_count;
    unsigned width = (wiring->digit_count - 1) * DIGIT_PITCH + colons * COLON_WIDTH;
    unsigned bottom = DIGIT_Y;
    if (lamps) {
        width = VK_MAX(width, (VK_MIN(lamps, LAMPS_IN_ROW) - 1) * LAMP_PITCH);
        bottom = LAMP_Y + (lamps - 1) / LAMPS_IN_ROW * LAMP_PITCH;
    }
    WRITE(learned, "size = %u, %u\n", width + 2 * MARGIN, bottom + MARGIN);
}

static void write_board(vk_learned *learned, const vk_evidence *evidence,
                        const vk_panel_wiring *wiring, const vk_panel_leds *leds) {
    vk_string *summary = &learned->summary;
    unsigned lamps = wiring->lamp_count;
    unsigned colons = 0;
    for (unsigned digit = 0; digit < wiring->digit_count; digit++)
        colons += wiring->marks[digit][VK_MARK_COLON].is_wired;
    *learned->file = *summary->text = 0;
    for (unsigned i = 0; i < evidence->count; i++)
        WRITE(learned, "# learned from the text \"%s\"\n",
              vk_spelling_text(&wiring->texts[i]).text);
    for (unsigned i = 0; i < learned->guesses.count; i++)
        WRITE(learned, "# %s\n", learned->guesses.at[i].text);
    WRITE(learned, "[board]\nformat = %d\nchip = %s\n", VK_BOARD_FORMAT, evidence->part->name);
    write_size(learned, wiring, colons);
    write_digits(learned, wiring);
    write_lamps(learned, wiring, leds);
    vk_append(summary->text, sizeof summary->text, "%u common-%s digit%s, %u colon%s, %u lamp%s",
              wiring->digit_count, wiring->anode ? "anode" : "cathode",
              vk_plural(wiring->digit_count), colons, vk_plural(colons), lamps, vk_plural(lamps));
}

/* Reads the file back as `vksim run` would. */
static bool check_board(const char *file, const vk_evidence *evidence,
                        const vk_panel_wiring *wiring, vk_error *error) {
    vk_board board;
    if (!vk_board_parse(&board, file, "the learned board", error) ||
        !vk_board_fit(&board, evidence->part, error))
        return false;
    for (unsigned i = 0; i < evidence->count; i++) {
        vk_picture picture = vk_picture_of(&board, &evidence->sightings[i].regs, 0);
        vk_digits_text shown = vk_picture_text(&picture, &board);
        vk_digits_text wanted = vk_spelling_text(&wiring->texts[i]);
        if (!vk_text_looks_like(shown.text, wanted.text))
            return VK_FAIL(error,
                           "the learned board shows '%s' and not '%s'; this is a bug in vksim",
                           shown.text, wanted.text);
    }
    return true;
}

/* Points and colons are left out, because they have a message of their own. */
static unsigned fewest_leds(const vk_spelling *text) {
    int leds = 0;
    for (unsigned digit = 0; digit < text->count; digit++) {
        uint8_t variants[VK_MAX_VARIANTS];
        int fewest = VK_POINT;
        for (unsigned i = vk_font_variants(text->letters[digit], variants); i--;)
            fewest = VK_MIN(fewest, __builtin_popcount(variants[i]));
        leds += fewest;
    }
    return (unsigned)leds;
}

/* The causes that counting can find. */
static bool check_counts(const vk_evidence *evidence, const vk_spelling *texts,
                         const vk_panel_leds *leds, vk_error *error) {
    bool has_character = false;
    for (unsigned i = 0; i < evidence->count; i++) {
        const vk_sighting *sighting = &evidence->sightings[i];
        unsigned needed = fewest_leds(&texts[i]);
        unsigned lit = vk_panel_lit_count(leds, (vk_when)(1U << i));
        if (needed && !vk_regs_lit(&sighting->regs))
            return VK_FAIL(error,
                           "the display is off when it should show '%s'; give the text's time as "
                           "TEXT@TIME, or --warm if the chip was already running",
                           sighting->text);
        if (needed > lit)
            return VK_FAIL(error,
                           "'%s' needs at least %u lit LEDs, and the capture has %u at that time; "
                           "check the text, its time and --chip",
                           sighting->text, needed, lit);
        has_character |= strspn(sighting->text, " .:") < strlen(sighting->text);
    }
    return has_character || VK_FAIL(error, "the text is blank; give one with numerals or letters");
}

static bool fits_alone(const vk_evidence *evidence, unsigned index, const vk_spelling *text) {
    vk_evidence one = {evidence->part, evidence->warm, 1, {evidence->sightings[index]}};
    vk_panel_leds leds = vk_panel_leds_of(&one);
    vk_search_result result;
    if (!text->count)
        return true;
    vk_search_wirings(&leds, text, 1, &result);
    return result.found || result.gave_up;
}

static bool fit_without_marks(const vk_evidence *evidence, const vk_spelling *texts,
                              const vk_panel_leds *leds) {
    vk_spelling unmarked[VK_MAX_SIGHTINGS] = {0};
    vk_search_result result;
    for (unsigned i = 0; i < evidence->count; i++) {
        unmarked[i] = texts[i];
        unmarked[i].points = unmarked[i].colons = 0;
    }
    vk_search_wirings(leds, unmarked, evidence->count, &result);
    return result.found;
}

static bool explain_no_fit(const vk_evidence *evidence, const vk_spelling *texts,
                           const vk_panel_leds *leds, vk_error *error) {
    if (fit_without_marks(evidence, texts, leds))
        return VK_FAIL(error, "the digits fit, but no lit LED is left for a point or colon; if it "
                              "blinks, write it only in a text at whose time it is lit");
    for (unsigned i = 0; i < evidence->count; i++) {
        if (!fits_alone(evidence, i, &texts[i]))
            return VK_FAIL(
                error,
                "no wiring of %s shows '%s' with the same seven pins for the segments of "
                "every digit; check the text, its time and --chip",
                vk_part_label(evidence->part).text, evidence->sightings[i].text);
    }
    return VK_FAIL(error, "each text fits alone, but no wiring shows them all; check their times, "
                          "and write a space for each blank digit");
}

bool vk_learn(const vk_evidence *evidence, vk_learned *learned, vk_error *error) {
    vk_spelling texts[VK_MAX_SIGHTINGS] = {0};
    vk_panel_leds leds = vk_panel_leds_of(evidence);
    vk_search_result result;
    for (unsigned i = 0; i < evidence->count; i++) {
        if (!vk_spell(evidence->sightings[i].text, &texts[i], error))
            return false;
    }
    if (!check_counts(evidence, texts, &leds, error))
        return false;
    vk_search_wirings(&leds, texts, evidence->count, &result);
    if (!result.found && result.gave_up)
        return VK_FAIL(error,
                       "no wiring was found in %d steps; give a text with more different "
                       "characters, and fewer blanks",
                       VK_SEARCH_STEPS);
    if (!result.found)
        return explain_no_fit(evidence, texts, &leds, error);
    vk_list_guesses(&result, &leds, &learned->guesses);
    write_board(learned, evidence, &result.best, &leds);
    return check_board(learned->file, evidence, &result.best, error);
}

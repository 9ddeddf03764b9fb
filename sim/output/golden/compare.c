#include "sim/output/golden/compare.h"

#include "sim/base/units.h"
#include "sim/engine/board/font.h"

#include <inttypes.h>
#include <unistd.h>

#define SAY(string, ...) vk_append((string).text, sizeof(string).text, __VA_ARGS__)

typedef struct {
    vk_snapshot snapshot;
    vk_record record;
    vk_picture before; /* the picture ahead of `record` */
} cursor;

static bool open_side(cursor *side, vk_side file, vk_error *error) {
    vk_input *input = &side->snapshot.input;
    if (!file.path)
        lseek(fileno(file.scratch), 0, SEEK_SET);
    return (file.path ? vk_input_open(input, file.path, error)
                      : vk_input_adopt(input, fileno(file.scratch), "scratch file", error)) &&
           vk_snapshot_begin(&side->snapshot, file.path, NULL, error);
}

/* A golden that was made on a wider board is cut down to this one. */
static void keep_wired(vk_picture *picture, const vk_board *board) {
    for (unsigned grid = 0; grid < VK_MAX_GRIDS; grid++)
        picture->rows[grid] &= board->wired[grid];
    if (vk_picture_dark(picture))
        *picture = (vk_picture){.brightness = 0};
}

static bool advance(cursor *side, const vk_comparison *how, vk_pin pin, vk_error *error) {
    vk_record *record = &side->record;
    side->before = record->picture;
    for (;;) {
        if (!vk_snapshot_next(&side->snapshot, how->section, how->module, record, error))
            return false;
        if (!record->present)
            record->picture = side->before;
        keep_wired(&record->picture, how->board);
        bool other_pin = how->section == VK_COMPARE_EDGES && record->pin != pin;
        bool repeat =
            how->section == VK_COMPARE_DISPLAY && vk_picture_same(&record->picture, &side->before);
        if (!record->present || !(other_pin || repeat))
            return true;
    }
}

static bool same_content(const vk_comparison *how, const vk_record *a, const vk_record *b) {
    if (!a->present || !b->present)
        return false;
    if (how->section == VK_COMPARE_DISPLAY)
        return vk_picture_same(&a->picture, &b->picture);
    return how->section == VK_COMPARE_FRAMES ? strcmp(a->frame, b->frame) == 0
                                             : a->level == b->level;
}

static vk_string describe(const vk_comparison *how, const vk_record *record) {
    const vk_picture *picture = &record->picture;
    vk_string text = {""};
    if (!record->present)
        SAY(text, "no more %s",
            how->section == VK_COMPARE_DISPLAY ? "pictures" : vk_section_names[how->section]);
    else if (how->section == VK_COMPARE_FRAMES)
        SAY(text, "%s", record->frame);
    else if (how->section == VK_COMPARE_EDGES)
        SAY(text, "a %s at %s", record->level ? "rise" : "fall", vk_time_text(record->time).text);
    if (!record->present || how->section != VK_COMPARE_DISPLAY)
        return text;
    if (how->board->digit_count && picture->brightness)
        SAY(text, "\"%s\", ", vk_picture_text(picture, how->board).text);
    if (picture->brightness)
        SAY(text, "%sbrightness %d, %d grids,", record->blur ? "a blur, " : "", picture->brightness,
            picture->grids);
    SAY(text, "%s at %s", picture->brightness ? "" : "dark", vk_time_text(record->time).text);
    return text;
}

static void name_first_led(vk_difference *difference, const vk_board *board) {
    unsigned count = 0;
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        bool lit = vk_picture_lit(&difference->actual_picture, led);
        if (lit != vk_picture_lit(&difference->expected_picture, led) && !count++)
            SAY(difference->summary, ": an LED is wrongly %s (%s)", lit ? "lit" : "dark",
                vk_led_text(board, led).text);
    }
    if (count > 1)
        SAY(difference->summary, ", and %u more %s wrong", count - 1, count > 2 ? "are" : "is");
}

static void name_first_byte(vk_difference *difference, const char *expected, const char *actual) {
    unsigned byte = 1;
    for (size_t i = 0; expected[i] && expected[i] == actual[i]; i++)
        byte += i % 3 == 1 && expected[i] != '>';
    SAY(difference->summary, " at byte %u", byte);
}

static void explain(const vk_comparison *how, const vk_record *expected, const vk_record *actual,
                    uint64_t number, vk_difference *difference) {
    const vk_record *any = actual->present ? actual : expected;
    *difference = (vk_difference){.found = true,
                                  .time = any->time,
                                  .expected = describe(how, expected),
                                  .actual = describe(how, actual),
                                  .has_pictures = how->section == VK_COMPARE_DISPLAY,
                                  .expected_picture = expected->picture,
                                  .actual_picture = actual->picture};
    if (how->section == VK_COMPARE_EDGES)
        SAY(difference->summary, "edge %" PRIu64 " of %s", number, vk_pin_name(any->pin));
    else
        SAY(difference->summary, "%s %" PRIu64, difference->has_pictures ? "picture" : "frame",
            number);
    if (same_content(how, expected, actual))
        SAY(difference->summary, " is %s %s, and the tolerance is %s",
            vk_time_text(llabs(actual->time - expected->time)).text,
            actual->time < expected->time ? "early" : "late", vk_time_text(how->tolerance).text);
    else
        SAY(difference->summary, " %s",
            !actual->present     ? "is missing"
            : !expected->present ? "is not in the golden"
                                 : "differs");
    if (difference->has_pictures && expected->present && actual->present)
        name_first_led(difference, how->board);
    if (how->section == VK_COMPARE_FRAMES && expected->present && actual->present)
        name_first_byte(difference, expected->frame, actual->frame);
}

static bool compare_pin(const vk_comparison *how, const vk_side files[2], vk_pin pin,
                        vk_difference *difference, vk_error *error) {
    cursor sides[2] = {0};
    const vk_record *expected = &sides[0].record;
    const vk_record *actual = &sides[1].record;
    bool timed =
        how->section == VK_COMPARE_EDGES || (how->timed && how->section == VK_COMPARE_DISPLAY);
    bool ok = open_side(&sides[0], files[0], error) && open_side(&sides[1], files[1], error);
    for (uint64_t number = 1; ok; number++) {
        ok = advance(&sides[0], how, pin, error) && advance(&sides[1], how, pin, error);
        if (!ok || (!expected->present && !actual->present))
            break;
        if (same_content(how, expected, actual) &&
            (!timed || llabs(actual->time - expected->time) <= how->tolerance))
            continue;
        if (!difference->found || (actual->present ? actual : expected)->time < difference->time)
            explain(how, expected, actual, number, difference);
        break;
    }
    /* A module that the run leaves out must not pass in silence. */
    if (ok && how->module_count < VK_MAX_MODULES &&
        sides[0].snapshot.sections_seen[how->module_count])
        ok = VK_FAIL(
            error,
            "%s: the snapshot has more modules than this run; give --module for each, or for none",
            sides[0].snapshot.input.name.text);
    vk_input_close(&sides[0].snapshot.input);
    vk_input_close(&sides[1].snapshot.input);
    return ok;
}

bool vk_compare(const vk_comparison *how, vk_side expected, vk_side actual,
                vk_difference *difference, vk_error *error) {
    /* Pins are compared one by one, since edges on two pins may swap within the tolerance. */
    for (vk_pin pin = how->section == VK_COMPARE_EDGES ? VK_STB : VK_DIO; pin < VK_PINS; pin++) {
        if (!compare_pin(how, (vk_side[]){expected, actual}, pin, difference, error))
            return false;
    }
    return true;
}

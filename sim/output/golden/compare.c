#include "sim/output/golden/compare.h"

#include "sim/base/units.h"
#include "sim/engine/board/font.h"

#include <inttypes.h>
#include <unistd.h>

#define APPEND(string, ...) vk_append((string).text, sizeof(string).text, __VA_ARGS__)

typedef struct {
    vk_snapshot snapshot;
    vk_record record;
    vk_picture before; /* the picture before `record` */
} cursor;

static bool open_side(cursor *side, vk_side file, vk_error *error) {
    vk_input *input = &side->snapshot.input;
    bool opened = false;
    if (file.path) {
        opened = vk_input_open(input, file.path, error);
    } else {
        lseek(fileno(file.scratch), 0, SEEK_SET);
        opened = vk_input_adopt(input, fileno(file.scratch), "scratch file", error);
    }
    return opened && vk_snapshot_begin(&side->snapshot, file.path, NULL, error);
}

/* A golden may come from a board with more LEDs. Those that this board lacks are ignored. */
static void keep_wired_leds(vk_picture *picture, const vk_board *board) {
    for (unsigned grid = 0; grid < VK_MAX_GRIDS; grid++)
        picture->rows[grid] &= board->wired[grid];
    if (vk_picture_dark(picture))
        *picture = (vk_picture){.brightness = 0};
}

/* Skips the edges of other pins, and pictures that repeat the previous one. */
static bool read_next_record(cursor *side, const vk_comparison *how, vk_pin pin, vk_error *error) {
    vk_record *record = &side->record;
    side->before = record->picture;
    for (;;) {
        if (!vk_snapshot_next(&side->snapshot, how->section, how->module, record, error))
            return false;
        if (!record->present)
            record->picture = side->before;
        keep_wired_leds(&record->picture, how->board);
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

static vk_string describe_picture(const vk_board *board, const vk_record *record) {
    const vk_picture *picture = &record->picture;
    vk_string text = {""};
    if (picture->brightness) {
        if (board->digit_count)
            APPEND(text, "\"%s\", ", vk_picture_text(picture, board).text);
        APPEND(text, "%sbrightness %d, %d grids,", record->blur ? "a blur, " : "",
               picture->brightness, picture->grids);
    } else {
        APPEND(text, "dark");
    }
    APPEND(text, " at %s", vk_time_text(record->time).text);
    return text;
}

static vk_string describe(const vk_comparison *how, const vk_record *record) {
    vk_string text = {""};
    if (!record->present)
        APPEND(text, "no more %s",
               how->section == VK_COMPARE_DISPLAY ? "pictures" : vk_section_names[how->section]);
    else if (how->section == VK_COMPARE_FRAMES)
        APPEND(text, "%s", record->frame);
    else if (how->section == VK_COMPARE_EDGES)
        APPEND(text, "a %s at %s", record->level ? "rise" : "fall",
               vk_time_text(record->time).text);
    else if (how->section == VK_COMPARE_DISPLAY)
        text = describe_picture(how->board, record);
    return text;
}

static void name_first_led(vk_difference *difference, const vk_board *board) {
    unsigned count = 0;
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        bool lit = vk_picture_lit(&difference->actual_picture, led);
        if (lit == vk_picture_lit(&difference->expected_picture, led))
            continue;
        if (count == 0)
            APPEND(difference->summary, ": an LED is wrongly %s (%s)", lit ? "lit" : "dark",
                   vk_led_text(board, led).text);
        count++;
    }
    if (count > 1)
        APPEND(difference->summary, ", and %u more %s wrong", count - 1, count > 2 ? "are" : "is");
}

/* In a frame's text, each byte is two hex digits and a space. The "->" before a reply has the same
 * width, but it is not a byte. */
static void name_first_byte(vk_difference *difference, const char *expected, const char *actual) {
    unsigned byte = 1;
    for (size_t i = 0; expected[i] && expected[i] == actual[i]; i++) {
        bool ends_byte = i % 3 == 1 && expected[i] != '>';
        if (ends_byte)
            byte++;
    }
    APPEND(difference->summary, " at byte %u", byte);
}

static void describe_difference(const vk_comparison *how, const vk_record *expected,
                                const vk_record *actual, uint64_t number,
                                vk_difference *difference) {
    const vk_record *reported = actual->present ? actual : expected;
    *difference = (vk_difference){.found = true,
                                  .time = reported->time,
                                  .expected = describe(how, expected),
                                  .actual = describe(how, actual),
                                  .has_pictures = how->section == VK_COMPARE_DISPLAY,
                                  .expected_picture = expected->picture,
                                  .actual_picture = actual->picture};
    if (how->section == VK_COMPARE_EDGES)
        APPEND(difference->summary, "edge %" PRIu64 " of %s", number, vk_pin_name(reported->pin));
    else
        APPEND(difference->summary, "%s %" PRIu64, difference->has_pictures ? "picture" : "frame",
               number);
    if (same_content(how, expected, actual))
        APPEND(difference->summary, " is %s %s, and the tolerance is %s",
               vk_time_text(llabs(actual->time - expected->time)).text,
               actual->time < expected->time ? "early" : "late", vk_time_text(how->tolerance).text);
    else if (!actual->present)
        APPEND(difference->summary, " is missing");
    else if (!expected->present)
        APPEND(difference->summary, " is not in the golden");
    else
        APPEND(difference->summary, " differs");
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
        ok = read_next_record(&sides[0], how, pin, error) &&
             read_next_record(&sides[1], how, pin, error);
        if (!ok || (!expected->present && !actual->present))
            break;
        if (same_content(how, expected, actual) &&
            (!timed || llabs(actual->time - expected->time) <= how->tolerance))
            continue;
        /* Of the differences on all pins, the earliest is reported. */
        vk_time time = actual->present ? actual->time : expected->time;
        if (!difference->found || time < difference->time)
            describe_difference(how, expected, actual, number, difference);
        break;
    }
    /* If the golden has more modules than the run, the extra ones would go unchecked. */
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
    /* Edges are compared one pin at a time, because edges on two pins may change order within the
     * tolerance. The other sections ignore the pin, so they need only one pass. */
    vk_pin first_pin = how->section == VK_COMPARE_EDGES ? VK_STB : VK_DIO;
    for (vk_pin pin = first_pin; pin < VK_PINS; pin++) {
        if (!compare_pin(how, (vk_side[]){expected, actual}, pin, difference, error))
            return false;
    }
    return true;
}

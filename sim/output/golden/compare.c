#include "sim/output/golden/compare.h"

#include "sim/base/units.h"

#include <inttypes.h>

#define APPEND(string, ...) vk_append((string).text, sizeof(string).text, __VA_ARGS__)

static bool same_content(vk_compare_level level, const vk_record *a, const vk_record *b) {
    if (!a->present || !b->present)
        return false;
    if (level == VK_COMPARE_DISPLAY)
        return vk_picture_same(&a->shown.picture, &b->shown.picture);
    return level == VK_COMPARE_FRAMES ? strcmp(a->frame, b->frame) == 0 : a->level == b->level;
}

/* How far a record may move. A percentage is of its time from the start of the recording. */
static vk_time allowed_shift(const vk_comparison *how, const vk_record *expected) {
    const vk_tolerance *tolerance = &how->tolerance;
    if (how->level == VK_COMPARE_FRAMES ||
        (how->level == VK_COMPARE_DISPLAY && tolerance->kind == VK_NO_TOLERANCE))
        return VK_NEVER;
    return tolerance->time + (vk_time)(tolerance->share * (double)expected->shown.start);
}

static vk_string describe(vk_compare_level level, const vk_record *record) {
    vk_string text = {""};
    if (!record->present)
        APPEND(text, "no more %s", vk_section_names[level]);
    else if (level == VK_COMPARE_FRAMES)
        APPEND(text, "%.450s", record->frame);
    else
        APPEND(text, "a %s at %s", record->level ? "rise" : "fall",
               vk_time_text(record->shown.start).text);
    return text;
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

/* Only the run's frames have times: a snapshot leaves them out, to keep its diffs short. */
static void add_frame_time(vk_difference *difference, const vk_record *actual) {
    APPEND(difference->actual, actual->present ? "  (at %s)" : "; the last is at %s",
           vk_time_text(actual->shown.start).text);
}

static vk_difference difference_of(const vk_comparison *how, const vk_record *expected,
                                   const vk_record *actual, uint64_t number) {
    const vk_record *reported = actual->present ? actual : expected;
    vk_time shift = actual->shown.start - expected->shown.start;
    vk_difference difference = {.found = true, .time = reported->shown.start};
    if (how->level == VK_COMPARE_DISPLAY) {
        difference = vk_difference_of_pictures(expected, actual, how->board);
    } else {
        difference.expected = describe(how->level, expected);
        difference.actual = describe(how->level, actual);
    }
    if (how->level == VK_COMPARE_EDGES)
        APPEND(difference.summary, "edge %" PRIu64 " of %s", number, vk_pin_name(reported->pin));
    else
        APPEND(difference.summary, "%s %" PRIu64, difference.has_pictures ? "picture" : "frame",
               number);
    if (same_content(how->level, expected, actual))
        APPEND(difference.summary, " is %s %s, and the tolerance is %s",
               vk_time_text(llabs(shift)).text, shift < 0 ? "early" : "late",
               vk_time_text(allowed_shift(how, expected)).text);
    else if (!actual->present)
        APPEND(difference.summary, " is missing");
    else if (!expected->present)
        APPEND(difference.summary, " is not in the golden");
    else
        APPEND(difference.summary, " differs");
    if (difference.has_pictures && expected->present && actual->present)
        vk_name_picture_difference(&difference, how->board);
    if (how->level == VK_COMPARE_FRAMES && expected->present && actual->present)
        name_first_byte(&difference, expected->frame, actual->frame);
    if (how->level == VK_COMPARE_FRAMES && (actual->present || number > 1))
        add_frame_time(&difference, actual);
    return difference;
}

bool vk_compares_every_module(const vk_comparison *how, const vk_snapshot *golden,
                              vk_error *error) {
    return how->module_count == VK_MAX_MODULES || !golden->modules[how->module_count].sections ||
           VK_FAIL(error,
                   "%s: the snapshot has more modules than this run; give --module for each, or "
                   "for none",
                   golden->input.name.text);
}

static bool compare_pin(const vk_comparison *how, vk_pin pin, vk_difference *difference,
                        vk_error *error) {
    vk_cursor golden = {how->level, how->module, pin, .board = how->board};
    vk_cursor run = golden;
    const vk_record *expected = &golden.record;
    const vk_record *actual = &run.record;
    bool ok =
        vk_cursor_open(&golden, how->expected, error) && vk_cursor_open(&run, how->actual, error);
    for (uint64_t number = 1; ok; number++) {
        ok = vk_cursor_next(&golden, error) && vk_cursor_next(&run, error);
        if (!ok || (!expected->present && !actual->present))
            break;
        if (same_content(how->level, expected, actual) &&
            llabs(actual->shown.start - expected->shown.start) <= allowed_shift(how, expected))
            continue;
        /* Of the differences on all pins, the earliest is reported. */
        vk_difference found = difference_of(how, expected, actual, number);
        if (!difference->found || found.time < difference->time)
            *difference = found;
        break;
    }
    ok = ok && vk_compares_every_module(how, &golden.snapshot, error);
    vk_cursor_close(&golden);
    vk_cursor_close(&run);
    return ok;
}

bool vk_compare_records(const vk_comparison *how, vk_difference *difference, vk_error *error) {
    /* Edges are compared one pin at a time, because edges on two pins may change order within the
     * tolerance. The other sections ignore the pin, so they need only one pass. */
    vk_pin first_pin = how->level == VK_COMPARE_EDGES ? VK_STB : VK_DIO;
    for (vk_pin pin = first_pin; pin < VK_PINS; pin++) {
        if (!compare_pin(how, pin, difference, error))
            return false;
    }
    return true;
}

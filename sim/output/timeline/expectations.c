#include "sim/output/timeline/expectations.h"

#include "sim/base/units.h"
#include "sim/output/timeline/wording.h"

#include <inttypes.h>

#define APPEND(string, ...) vk_append((string).text, sizeof(string).text, __VA_ARGS__)

enum { MOST_LISTED = 5 }; /* of the unmet expectations after the first */

static vk_string when(const vk_expectation *expectation) {
    vk_string text = {""};
    vk_short_string from = vk_time_text(expectation->from);
    vk_short_string to = vk_time_text(expectation->to);
    if (expectation->from == expectation->to)
        APPEND(text, "at %s", from.text);
    else if (expectation->from == VK_LONG_AGO && expectation->to == VK_NEVER)
        APPEND(text, "at any time");
    else if (expectation->from == VK_LONG_AGO)
        APPEND(text, "at any time up to %s", to.text);
    else if (expectation->to == VK_NEVER)
        APPEND(text, "at any time from %s on", from.text);
    else
        APPEND(text, "at any time from %s to %s", from.text, to.text);
    return text;
}

static vk_string what_was_shown(const vk_expectation *expectation, const vk_outcome *outcome,
                                const vk_sim *sim) {
    const vk_shown *instead = &outcome->instead;
    vk_string text = {""};
    if (expectation->from > sim->now) {
        APPEND(text, "the run ends at %s; --expect-text reads the last picture",
               vk_time_text(sim->now).text);
    } else if (!outcome->pictures_in_span) {
        APPEND(text, "the recording begins at %s", vk_time_text(sim->start).text);
    } else {
        if (outcome->pictures_in_span > 1)
            APPEND(text, "%" PRIu64 " pictures, and the last is ", outcome->pictures_in_span);
        APPEND(text, "%s, from %s to %s",
               vk_picture_words(&instead->picture, instead->blur, sim->board).text,
               vk_time_text(instead->start).text, vk_time_text(instead->end).text);
    }
    return text;
}

static vk_difference unmet(const vk_expectation *expectation, const vk_outcome *outcome,
                           const vk_sim *sim) {
    vk_difference difference = {.found = true, .actual = what_was_shown(expectation, outcome, sim)};
    APPEND(difference.expected, "\"%s\"", expectation->text.text);
    APPEND(difference.summary, "the digits do not read %s %s", difference.expected.text,
           when(expectation).text);
    if (outcome->nearest.start != VK_NEVER)
        APPEND(difference.summary, "; they do from %s to %s",
               vk_time_text(outcome->nearest.start).text, vk_time_text(outcome->nearest.end).text);
    return difference;
}

static void judge_times(vk_result *result, const vk_watch *watch) {
    size_t met = 0;
    size_t count = 0;
    for (size_t i = 0; i < watch->test->expectations.count; i++) {
        const vk_expectation *expectation = &watch->test->expectations.at[i];
        if (expectation->module != watch->index)
            continue;
        count++;
        met += watch->outcomes[i].met;
        if (watch->outcomes[i].met || count - met > 1 + MOST_LISTED)
            continue;
        vk_difference difference = unmet(expectation, &watch->outcomes[i], &watch->module->sim);
        if (result->difference.found)
            vk_remark(&result->remarks, "also not as expected: %s", difference.summary.text);
        else
            result->difference = difference;
    }
    if (count)
        vk_remark(&result->remarks, "expectations met: %zu of %zu", met, count);
}

static bool judge_last_text(vk_result *result, const char *expected, vk_error *error) {
    const vk_board *board = result->module->sim.board;
    vk_difference *difference = &result->difference;
    if (!board->digit_count)
        return VK_FAIL(error, "--expect-text needs a board with digits; try --board digits");
    vk_digits_text shown = vk_picture_text(&result->picture, board);
    if (!difference->found && !vk_text_looks_like(shown.text, expected)) {
        *difference =
            (vk_difference){.found = true, .summary = {"the digits do not read as expected"}};
        APPEND(difference->expected, "\"%.400s\"", expected);
        vk_make_printable(difference->expected.text);
        APPEND(difference->actual, "\"%s\"", shown.text);
    }
    return true;
}

static bool judge_last_texts(vk_report *report, const vk_setup *settings, vk_error *error) {
    size_t module = 0;
    /* With one module, a later value replaces an earlier one, as for any other option. */
    if (report->count == 1)
        return !vk_setup_has(settings, "expect-text") ||
               judge_last_text(report->results, vk_setup_value(settings, "expect-text"), error);
    for (size_t i = 0; i < settings->given.count; i++) {
        const vk_setting *setting = &settings->given.at[i];
        if (strcmp(setting->name, "expect-text") != 0)
            continue;
        if (module == report->count)
            return VK_FAIL(
                error,
                "there are %zu modules; give --expect-text at most once for each, in their order",
                report->count);
        /* An empty text passes over a module. */
        if (*setting->value && !judge_last_text(&report->results[module], setting->value, error))
            return VK_FAIL_IN(error, "module %zu", module + 1);
        module++;
    }
    return true;
}

bool vk_judge_expectations(vk_report *report, const vk_watches *watches, const vk_setup *settings,
                           vk_error *error) {
    for (size_t i = 0; i < report->count; i++)
        judge_times(&report->results[i], &watches->at[i]);
    return judge_last_texts(report, settings, error);
}

/* The level `timed`: the same pictures, each for as long as in the golden. When the first picture
 * comes does not matter. docs/goldens.md gives the rules in full. */
#include "sim/base/units.h"
#include "sim/output/golden/allowance.h"
#include "sim/output/golden/compare.h"
#include "sim/output/golden/timed_side.h"
#include "sim/output/timeline/wording.h"

#include <inttypes.h>

#define APPEND(string, ...) vk_append((string).text, sizeof(string).text, __VA_ARGS__)

enum { GOLDEN, RUN, SIDES };

typedef struct {
    const vk_comparison *how;
    vk_timed_side sides[SIDES];
    uint64_t matched, passed_over;
    vk_time unsure; /* how far the bus alone may have moved the start of the last match */
    vk_time loop;   /* the longer of the two loop periods, by which any picture may move */
    vk_drift drifts[2];
    vk_difference *difference;
    vk_remarks *caveats;
} walk;

static bool both_show_the_same(const walk *w) {
    const vk_record *expected = &w->sides[GOLDEN].current;
    const vk_record *actual = &w->sides[RUN].current;
    return expected->present && actual->present &&
           vk_picture_same(&expected->shown.picture, &actual->shown.picture);
}

static bool skip_transitions(walk *w, vk_error *error) {
    while (!both_show_the_same(w)) {
        vk_timed_side *s = &w->sides[RUN];
        vk_timed_side *golden = &w->sides[GOLDEN];
        /* A short picture that the other side shows next is one that both have. */
        bool awaited =
            vk_picture_same(&s->current.shown.picture, &golden->cursor.record.shown.picture);
        if (vk_side_is_half_written(golden) && (awaited || !vk_side_is_half_written(s)))
            s = golden;
        if (!vk_side_is_half_written(s))
            break;
        w->passed_over++;
        s->skipped += vk_shown_length(&s->current.shown);
        if (!vk_side_advance(s, error))
            return false;
    }
    return true;
}

static vk_stretch stretch_between(const vk_shown *from, const vk_shown *to) {
    return (vk_stretch){to->start - from->start, VK_MAX(to->busy - from->busy, 0)};
}

static vk_string name_of(const walk *w, uint64_t number, const vk_shown *shown) {
    vk_string name = {""};
    APPEND(name, "picture %" PRIu64, number);
    if (w->how->board->digit_count || !shown->picture.brightness)
        APPEND(name, " (%s)", vk_picture_words(&shown->picture, shown->blur, w->how->board).text);
    return name;
}

static void report_length(walk *w, vk_time expected, vk_time actual, vk_time allowed) {
    vk_record both[SIDES];
    for (int i = 0; i < SIDES; i++) {
        both[i] = (vk_record){.present = true, .shown = w->sides[i].last};
        both[i].shown.end = both[i].shown.start + (i == GOLDEN ? expected : actual);
    }
    *w->difference = vk_difference_of_pictures(&both[GOLDEN], &both[RUN], w->how->board);
    vk_short_string (*text)(vk_time) =
        llabs(actual - expected) < VK_MS ? vk_time_text : vk_picture_time;
    APPEND(w->difference->summary, "%s lasts %s against the golden's %s",
           name_of(w, w->matched, &both[RUN].shown).text, text(actual).text, text(expected).text);
    if (allowed != VK_NEVER)
        APPEND(w->difference->summary, "; the tolerance is %s", vk_picture_time(allowed).text);
}

static void check_drift(walk *w, vk_drift *drift, vk_stretch expected, vk_stretch actual,
                        vk_time unsure) {
    vk_time allowed = vk_drift_add(drift, w->how->tolerance, expected, actual, unsure);
    if (allowed < 0 || w->difference->found)
        return;
    report_length(w, expected.length, actual.length, VK_NEVER);
    APPEND(w->difference->summary,
           ", and pictures %" PRIu64 " to %" PRIu64
           " together last %s against %s; the tolerance is %s",
           w->matched + 1 - drift->pictures, w->matched, vk_picture_time(drift->actual).text,
           vk_picture_time(drift->expected).text, vk_picture_time(allowed).text);
}

/* Both sides have come to the same picture, which ends the one before it. */
static void take_match(walk *w) {
    vk_timed_side *golden = &w->sides[GOLDEN];
    vk_timed_side *run = &w->sides[RUN];
    vk_stretch expected = stretch_between(&golden->last, &golden->current.shown);
    vk_stretch actual = stretch_between(&run->last, &run->current.shown);
    if (!w->matched) {
        golden->first = golden->current.shown;
        run->first = run->current.shown;
        actual.length = expected.length; /* the dark start may have any length */
    }
    vk_time end_unsure =
        VK_MAX(vk_bus_allowance(expected, actual), VK_MAX(golden->skipped, run->skipped));
    vk_time unsure = VK_MAX(w->unsure, end_unsure) + w->loop;
    vk_time allowed = vk_allowance(w->how->tolerance, expected.length, unsure);
    if (llabs(actual.length - expected.length) > allowed)
        report_length(w, expected.length, actual.length, allowed);
    for (size_t i = 0; i < VK_COUNT(w->drifts); i++)
        check_drift(w, &w->drifts[i], expected, actual, unsure);
    for (vk_timed_side *s = w->sides; s < w->sides + SIDES; s++) {
        s->last = s->current.shown;
        s->skipped = 0;
    }
    w->unsure = end_unsure;
    w->matched++;
}

static void report_other_picture(walk *w) {
    const vk_timed_side *golden = &w->sides[GOLDEN];
    const vk_timed_side *run = &w->sides[RUN];
    const vk_shown *expected = &golden->current.shown;
    const vk_shown *actual = &run->current.shown;
    vk_difference *difference = w->difference;
    *difference = vk_difference_of_pictures(&golden->current, &run->current, w->how->board);
    /* A flash that only one side has is followed by the picture before it. */
    bool run_returns = vk_side_shows_next(run, &run->last.picture);
    bool golden_returns = vk_side_shows_next(golden, &golden->last.picture);
    bool extra = vk_side_shows_next(run, &expected->picture) || (run_returns && !golden_returns);
    bool missing = vk_side_shows_next(golden, &actual->picture) || (golden_returns && !run_returns);
    if (!golden->current.present || (run->current.present && extra)) {
        APPEND(difference->summary, "%s is not in the golden; it lasts %s",
               name_of(w, w->matched + 1, actual).text,
               vk_picture_time(vk_shown_length(actual)).text);
    } else if (!run->current.present || missing) {
        APPEND(difference->summary, "%s is missing; the golden's lasts %s",
               name_of(w, w->matched + 1, expected).text,
               vk_picture_time(vk_shown_length(expected)).text);
    } else {
        APPEND(difference->summary, "picture %" PRIu64 " differs", w->matched + 1);
        vk_name_picture_difference(difference, w->how->board);
    }
}

/* One side has no more pictures. The other's are excused if they only fell past its end. */
static bool judge_the_rest(walk *w, vk_error *error) {
    bool run_ended = !w->sides[RUN].current.present;
    vk_timed_side *shorter = &w->sides[run_ended ? RUN : GOLDEN];
    vk_timed_side *longer = &w->sides[run_ended ? GOLDEN : RUN];
    vk_time due = longer->current.shown.start - longer->last.start;
    vk_time allowed =
        vk_allowance(w->how->tolerance, due, VK_MAX(w->unsure, longer->skipped) + w->loop);
    vk_time end = shorter->last.end;
    uint64_t left = 0;
    report_other_picture(w);
    if (!w->matched || vk_shown_length(&shorter->last) > due + allowed)
        return true;
    vk_time other_end = 0;
    for (; longer->current.present; left++) {
        other_end = longer->current.shown.end;
        if (!vk_side_advance(longer, error))
            return false;
    }
    vk_time overhang = other_end - longer->last.start - vk_shown_length(&shorter->last);
    bool began_later = end + allowed >= other_end && overhang <= end - shorter->first.start;
    if (overhang > allowed && !began_later) {
        APPEND(w->difference->summary, ". The run ends at %s, and the golden's at %s",
               vk_picture_time(run_ended ? end : other_end).text,
               vk_picture_time(run_ended ? other_end : end).text);
        return true;
    }
    *w->difference = (vk_difference){.found = false};
    vk_remark(w->caveats,
              "%" PRIu64 " picture%s of the %s fell past the end of the %s, and %s not compared",
              left, vk_plural(left), run_ended ? "golden" : "run", run_ended ? "run" : "golden",
              left == 1 ? "was" : "were");
    return true;
}

static bool compare_pictures(walk *w, vk_error *error) {
    const vk_record *expected = &w->sides[GOLDEN].current;
    const vk_record *actual = &w->sides[RUN].current;
    while (!w->difference->found) {
        if (!vk_side_advance(&w->sides[GOLDEN], error) || !vk_side_advance(&w->sides[RUN], error) ||
            !skip_transitions(w, error))
            return false;
        if (!expected->present && !actual->present)
            return true;
        if (!expected->present || !actual->present)
            return judge_the_rest(w, error);
        if (both_show_the_same(w))
            take_match(w);
        else
            report_other_picture(w);
    }
    return true;
}

static bool open_sides(walk *w, vk_error *error) {
    const vk_comparison *how = w->how;
    if (!vk_cursor_open(&w->sides[GOLDEN].cursor, how->expected, error) ||
        !vk_cursor_open(&w->sides[RUN].cursor, how->actual, error))
        return false;
    bool has_timeline = w->sides[GOLDEN].cursor.snapshot.version > 1;
    if (!has_timeline)
        vk_remark(w->caveats, "the snapshot is of version 1, which has no picture shorter than 10 "
                              "ms; --update adds them");
    for (vk_timed_side *s = w->sides; s < w->sides + SIDES; s++) {
        s->cursor.section = has_timeline ? VK_COMPARE_TIMED : VK_COMPARE_DISPLAY;
        s->cursor.module = how->module;
        s->cursor.board = how->board;
        if (!vk_cursor_next(&s->cursor, error))
            return false;
    }
    w->loop = VK_MAX(vk_side_module(&w->sides[GOLDEN])->loop_period,
                     vk_side_module(&w->sides[RUN])->loop_period);
    return true;
}

static void compare_key_reads(walk *w) {
    const vk_stored_module *expected = vk_side_module(&w->sides[GOLDEN]);
    const vk_stored_module *actual = vk_side_module(&w->sides[RUN]);
    vk_time began = w->sides[RUN].first.start;
    /* One read at start-up is no polling. */
    bool stops = expected->last_read > expected->until / 2 + w->sides[GOLDEN].first.start / 2 &&
                 actual->last_read - began < (actual->until - began) / 8;
    if (!expected->reads_keys || (actual->reads_keys && !stops))
        return;
    *w->difference = (vk_difference){.found = true,
                                     .summary = {"the keys are never read"},
                                     .expected = {"key reads, at any rate"},
                                     .actual = {"none"}};
    if (actual->reads_keys) {
        APPEND(w->difference->summary, " after %s", vk_picture_time(actual->last_read).text);
        APPEND(w->difference->actual, " after the start-up");
    }
}

bool vk_compare_timed(const vk_comparison *how, vk_difference *difference, vk_remarks *caveats,
                      vk_error *error) {
    walk w = {how, .drifts = {{.direction = 1}, {.direction = -1}}, .difference = difference,
              .caveats = caveats};
    bool ok = open_sides(&w, error) && compare_pictures(&w, error) &&
              vk_compares_every_module(how, &w.sides[GOLDEN].cursor.snapshot, error);
    if (ok && !difference->found)
        compare_key_reads(&w);
    if (w.passed_over && !difference->found)
        vk_remark(caveats, "passed over %" PRIu64 " half-written picture%s that only one side has",
                  w.passed_over, vk_plural(w.passed_over));
    for (vk_timed_side *s = w.sides; s < w.sides + SIDES; s++)
        vk_cursor_close(&s->cursor);
    return ok;
}

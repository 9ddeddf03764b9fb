/* The level `timed`: the same pictures, each for as long as in the golden. When the first picture
 * comes does not matter. docs/goldens.md gives the rules in full. */
#include "sim/base/units.h"
#include "sim/output/golden/allowance.h"
#include "sim/output/golden/compare.h"
#include "sim/output/timeline/wording.h"

#include <inttypes.h>

#define APPEND(string, ...) vk_append((string).text, sizeof(string).text, __VA_ARGS__)

/* A slow bus leaves a half-written picture up for long enough to be in the timeline. */
#define LONGEST_HALF_WRITTEN (40 * VK_MS)
#define LONGEST_TRANSITION (250 * VK_MS)

enum { GOLDEN, RUN, SIDES };

typedef struct {
    vk_cursor cursor; /* its record is the picture after `current` */
    vk_record current;
    vk_picture before;    /* `current` */
    vk_shown first, last; /* of the pictures that both sides have */
    vk_time skipped;      /* the length of the transition since `last` */
} side;

typedef struct {
    const vk_comparison *how;
    side sides[SIDES];
    uint64_t matched;
    vk_time unsure;  /* how far the bus alone may have moved the start of the last match */
    vk_time polling; /* how far another rate of key polling may move any picture */
    vk_difference *difference;
    vk_remarks *caveats;
} walk;

static vk_time length_of(const vk_shown *shown) {
    return shown->end - shown->start;
}

static const vk_stored_module *stored(const side *s) {
    return &s->cursor.snapshot.modules[s->cursor.module];
}

static bool advance(side *s, vk_error *error) {
    const vk_record *next = &s->cursor.record;
    s->before = s->current.shown.picture;
    s->current = *next;
    if (next->present && !vk_cursor_next(&s->cursor, error))
        return false;
    /* A snapshot of version 1 does not say when its run ended. */
    vk_time until = stored(s)->until;
    s->current.shown.end = next->present ? next->shown.start : VK_MAX(until, next->shown.start);
    return true;
}

static bool is_transition(const side *s) {
    const vk_shown *shown = &s->current.shown;
    const vk_picture *after = &s->cursor.record.shown.picture;
    uint8_t brightness = shown->picture.brightness;
    return s->cursor.record.present && !vk_picture_same(&s->before, after) &&
           (shown->blur || length_of(shown) < LONGEST_HALF_WRITTEN) &&
           s->skipped + length_of(shown) <= LONGEST_TRANSITION &&
           (!brightness || brightness == s->before.brightness || brightness == after->brightness) &&
           vk_picture_within(&shown->picture, &s->before, after);
}

static bool both_show_the_same(const walk *w) {
    const vk_record *expected = &w->sides[GOLDEN].current;
    const vk_record *actual = &w->sides[RUN].current;
    return expected->present && actual->present &&
           vk_picture_same(&expected->shown.picture, &actual->shown.picture);
}

static bool skip_transitions(walk *w, vk_error *error) {
    while (!both_show_the_same(w)) {
        side *s = &w->sides[RUN];
        side *golden = &w->sides[GOLDEN];
        /* A short picture that the other side shows next is one that both have. */
        bool awaited =
            vk_picture_same(&s->current.shown.picture, &golden->cursor.record.shown.picture);
        if (is_transition(golden) && (awaited || !is_transition(s)))
            s = golden;
        if (!is_transition(s))
            break;
        s->skipped += length_of(&s->current.shown);
        if (!advance(s, error))
            return false;
    }
    return true;
}

static vk_stretch stretch_between(const vk_shown *from, const vk_shown *to) {
    return (vk_stretch){to->start - from->start, VK_MAX(to->writing - from->writing, 0)};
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

/* Short pictures can each be within the tolerance while the whole runs slow or fast. */
static void check_pace(walk *w, vk_time unsure, vk_time expected_last, vk_time actual_last) {
    const side *golden = &w->sides[GOLDEN];
    const side *run = &w->sides[RUN];
    vk_stretch expected = stretch_between(&golden->first, &golden->current.shown);
    vk_stretch actual = stretch_between(&run->first, &run->current.shown);
    vk_time allowed = vk_allowance(w->how->tolerance, expected.length, unsure) +
                      vk_bus_allowance(expected, actual, w->matched);
    if (w->how->tolerance.kind == VK_TOLERANCE_TIME ||
        llabs(actual.length - expected.length) <= allowed)
        return;
    report_length(w, expected_last, actual_last, VK_NEVER);
    APPEND(w->difference->summary,
           ", and pictures 1 to %" PRIu64 " together last %s against %s; the tolerance is %s",
           w->matched, vk_picture_time(actual.length).text, vk_picture_time(expected.length).text,
           vk_picture_time(allowed).text);
}

/* Both sides have come to the same picture, which ends the one before it. */
static void take_match(walk *w) {
    side *golden = &w->sides[GOLDEN];
    side *run = &w->sides[RUN];
    vk_stretch expected = stretch_between(&golden->last, &golden->current.shown);
    vk_stretch actual = stretch_between(&run->last, &run->current.shown);
    if (!w->matched) {
        golden->first = golden->current.shown;
        run->first = run->current.shown;
        actual.length = expected.length; /* the dark start may have any length */
    }
    vk_time end_unsure =
        VK_MAX(vk_bus_allowance(expected, actual, 1), VK_MAX(golden->skipped, run->skipped));
    vk_time unsure = VK_MAX(w->unsure, end_unsure) + w->polling;
    vk_time allowed = vk_allowance(w->how->tolerance, expected.length, unsure);
    if (llabs(actual.length - expected.length) > allowed)
        report_length(w, expected.length, actual.length, allowed);
    else
        check_pace(w, unsure, expected.length, actual.length);
    for (side *s = w->sides; s < w->sides + SIDES; s++) {
        s->last = s->current.shown;
        s->skipped = 0;
    }
    w->unsure = end_unsure;
    w->matched++;
}

static bool shows_next(const side *s, const vk_picture *picture) {
    return s->cursor.record.present && vk_picture_same(&s->cursor.record.shown.picture, picture);
}

static void report_other_picture(walk *w) {
    const side *golden = &w->sides[GOLDEN];
    const side *run = &w->sides[RUN];
    const vk_shown *expected = &golden->current.shown;
    const vk_shown *actual = &run->current.shown;
    vk_difference *difference = w->difference;
    *difference = vk_difference_of_pictures(&golden->current, &run->current, w->how->board);
    bool extra = shows_next(run, &expected->picture) || (shows_next(run, &golden->last.picture) &&
                                                         !shows_next(golden, &run->last.picture));
    if (!golden->current.present || (run->current.present && extra)) {
        APPEND(difference->summary, "%s is not in the golden; it lasts %s",
               name_of(w, w->matched + 1, actual).text, vk_picture_time(length_of(actual)).text);
    } else if (!run->current.present || shows_next(golden, &actual->picture)) {
        APPEND(difference->summary, "%s is missing; the golden's lasts %s",
               name_of(w, w->matched + 1, expected).text,
               vk_picture_time(length_of(expected)).text);
    } else {
        APPEND(difference->summary, "picture %" PRIu64 " differs", w->matched + 1);
        vk_name_picture_difference(difference, w->how->board);
    }
}

/* One side has no more pictures. The other's are excused if they only fell past its end. */
static bool judge_the_rest(walk *w, vk_error *error) {
    bool run_ended = !w->sides[RUN].current.present;
    side *shorter = &w->sides[run_ended ? RUN : GOLDEN];
    side *longer = &w->sides[run_ended ? GOLDEN : RUN];
    vk_time due = longer->current.shown.start - longer->last.start;
    vk_time allowed =
        vk_allowance(w->how->tolerance, due, VK_MAX(w->unsure, longer->skipped) + w->polling);
    vk_time end = shorter->last.end;
    uint64_t left = 0;
    report_other_picture(w);
    if (!w->matched || length_of(&shorter->last) > due + allowed)
        return true;
    vk_time other_end = 0;
    for (; longer->current.present; left++) {
        other_end = longer->current.shown.end;
        if (!advance(longer, error))
            return false;
    }
    vk_time overhang = other_end - longer->last.start - length_of(&shorter->last);
    bool began_later = end + allowed >= other_end && overhang <= end - shorter->first.start;
    if (overhang > allowed && !began_later)
        return true;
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
        if (!advance(&w->sides[GOLDEN], error) || !advance(&w->sides[RUN], error) ||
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
    for (side *s = w->sides; s < w->sides + SIDES; s++) {
        s->cursor.section = has_timeline ? VK_COMPARE_TIMED : VK_COMPARE_DISPLAY;
        s->cursor.module = how->module;
        s->cursor.board = how->board;
        if (!vk_cursor_next(&s->cursor, error))
            return false;
    }
    w->polling = vk_polling_allowance(stored(&w->sides[GOLDEN])->poll_period,
                                      stored(&w->sides[RUN])->poll_period);
    return true;
}

bool vk_compare_timed(const vk_comparison *how, vk_difference *difference, vk_remarks *caveats,
                      vk_error *error) {
    walk w = {.how = how, .difference = difference, .caveats = caveats};
    bool ok = open_sides(&w, error) && compare_pictures(&w, error) &&
              vk_compares_every_module(how, &w.sides[GOLDEN].cursor.snapshot, error);
    if (ok && !difference->found && stored(&w.sides[GOLDEN])->reads_keys &&
        !stored(&w.sides[RUN])->reads_keys)
        *difference = (vk_difference){.found = true,
                                      .summary = {"the keys are never read"},
                                      .expected = {"key reads, at any rate"},
                                      .actual = {"none"}};
    for (side *s = w.sides; s < w.sides + SIDES; s++)
        vk_cursor_close(&s->cursor);
    return ok;
}

#include "sim/output/golden/timed_side.h"

/* With the bus idle, a longer state is a step of an animation. */
#define LONGEST_PAUSE (20 * VK_MS)

/* A longer one is a blink. */
#define LONGEST_REDRAW (40 * VK_MS)

/* Of all half-written pictures in a row. Many very short ones are in the timeline as one blur. */
#define LONGEST_TRANSITION (120 * VK_MS)
#define LONGEST_BLURRED_TRANSITION (250 * VK_MS)

bool vk_side_shows_next(const vk_timed_side *side, const vk_picture *picture) {
    const vk_record *next = &side->cursor.record;
    return next->present && vk_picture_same(&next->shown.picture, picture);
}

static bool step(vk_timed_side *side, vk_error *error) {
    const vk_record *next = &side->cursor.record;
    side->before = side->current.shown.picture;
    side->current = *next;
    if (next->present && !vk_cursor_next(&side->cursor, error))
        return false;
    /* A snapshot of version 1 does not say when its run ended. */
    vk_time until = VK_MAX(vk_side_module(side)->until, next->shown.start);
    side->current.shown.end = next->present ? next->shown.start : until;
    return true;
}

static bool is_between_neighbours(const vk_timed_side *side) {
    const vk_picture *picture = &side->current.shown.picture;
    const vk_picture *after = &side->cursor.record.shown.picture;
    uint8_t level = picture->brightness;
    return side->cursor.record.present && vk_picture_within(picture, &side->before, after) &&
           (!level || level == side->before.brightness || level == after->brightness);
}

/* Whether the host was writing for nearly all of the current picture. */
static bool is_busy(const vk_timed_side *side) {
    const vk_shown *shown = &side->current.shown;
    return side->cursor.record.shown.busy - shown->busy >= vk_shown_length(shown) / 4 * 3;
}

bool vk_side_advance(vk_timed_side *side, vk_error *error) {
    bool ok = step(side, error);
    while (ok && vk_picture_same(&side->before, &side->last.picture) &&
           vk_side_shows_next(side, &side->before) && is_between_neighbours(side) &&
           is_busy(side) && vk_shown_length(&side->current.shown) < LONGEST_REDRAW) {
        ok = step(side, error);
        side->last.end = side->current.shown.end;
        ok = ok && step(side, error);
    }
    return ok;
}

bool vk_side_is_half_written(const vk_timed_side *side) {
    const vk_shown *shown = &side->current.shown;
    vk_time length = vk_shown_length(shown);
    if (!is_between_neighbours(side) || vk_side_shows_next(side, &side->before))
        return false;
    if (shown->blur)
        return side->skipped + length <= LONGEST_BLURRED_TRANSITION;
    return (length < LONGEST_PAUSE || is_busy(side)) &&
           side->skipped + length <= LONGEST_TRANSITION;
}

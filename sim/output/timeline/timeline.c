#include "sim/output/timeline/timeline.h"

bool vk_picture_within(const vk_picture *picture, const vk_picture *a, const vk_picture *b) {
    unsigned others = 0;
    for (unsigned grid = 0; grid < VK_MAX_GRIDS; grid++)
        others |= picture->rows[grid] & ~(unsigned)(a->rows[grid] | b->rows[grid]);
    return !others;
}

static bool lights_more(const vk_picture *picture, const vk_picture *other) {
    return !vk_picture_within(picture, other, other);
}

/* A short pause between two frames is a part of the writing, as is a delay between digits. */
static vk_time busy_until(const vk_timeline *timeline, vk_time time) {
    const vk_frame *frame = &timeline->sim->frame;
    if (frame->kind != VK_EXPECT_DATA || frame->start < timeline->last_write)
        return timeline->busy;
    bool goes_on = frame->start - timeline->last_write < VK_VISIBLE;
    return timeline->busy + time -
           (goes_on ? timeline->last_write + timeline->reading : frame->start);
}

static void take_frame(void *context, const vk_sim *sim) {
    vk_timeline *timeline = context;
    if (sim->frame.kind == VK_EXPECT_READ) {
        timeline->busy += sim->now - sim->frame.start;
        timeline->reading += sim->now - sim->frame.start;
    }
    if (sim->frame.kind != VK_EXPECT_DATA)
        return;
    timeline->busy = busy_until(timeline, sim->now);
    timeline->last_write = sim->now;
    timeline->reading = 0;
}

static void change_picture(vk_timeline *timeline, const vk_shown *next) {
    if (vk_picture_same(&next->picture, &timeline->picture.picture))
        return;
    timeline->picture.end = next->start;
    if (timeline->has_picture)
        timeline->show(timeline->context, &timeline->picture);
    timeline->picture = *next;
    timeline->has_picture = true;
}

/* `seen` is a picture up to its `end`. A new count of the short states begins there. */
static void accept(vk_timeline *timeline, vk_shown seen) {
    vk_shown *blur = &timeline->blur;
    seen.start = VK_MAX(seen.start, blur->start);
    if (seen.start - blur->start >= VK_BLINK)
        change_picture(timeline, blur);
    change_picture(timeline, &seen);
    *blur = (vk_shown){.start = seen.end, .busy = timeline->busy, .blur = true};
    timeline->leader.start = timeline->peak.start = seen.end;
    timeline->lead = 0;
}

/* A flash that a blur follows is a part of that blur. */
static void judge_flash(vk_timeline *timeline, const vk_shown *next) {
    vk_shown flash = timeline->flash;
    if (!flash.picture.brightness)
        return;
    timeline->flash.picture = (vk_picture){.brightness = 0};
    if (next->start - flash.end < VK_BLINK &&
        !vk_picture_within(&flash.picture, &timeline->picture.picture, &next->picture))
        accept(timeline, flash);
}

static void accept_loop(vk_timeline *timeline, vk_shown repeated) {
    repeated.end = timeline->state.end;
    judge_flash(timeline, &repeated);
    accept(timeline, repeated);
    timeline->in_loop = true;
}

static void add_to_blur(vk_picture *blur, const vk_picture *picture) {
    for (unsigned grid = 0; grid < VK_MAX_GRIDS; grid++)
        blur->rows[grid] |= picture->rows[grid];
    blur->brightness = VK_MAX(blur->brightness, picture->brightness);
    blur->grids = VK_MAX(blur->grids, picture->grids);
}

/* A majority vote (Boyer-Moore), weighted by time. Dark cannot win: short pulses of light on a
 * dark display are seen, as a dim picture. */
static void vote(vk_timeline *timeline) {
    const vk_shown *state = &timeline->state;
    vk_time length = state->end - state->start;
    timeline->lead +=
        vk_picture_same(&state->picture, &timeline->leader.picture) ? length : -length;
    if (timeline->lead < 0) {
        timeline->leader = *state;
        timeline->lead = -timeline->lead;
    }
    if (timeline->lead >= VK_VISIBLE && timeline->leader.picture.brightness)
        accept_loop(timeline, timeline->leader);
}

/* A loop that clears and redraws may show its whole picture only for a moment each time.
 * That picture is still what a person sees, unless another is lit for three quarters of the time.
 */
static void note_peak(vk_timeline *timeline) {
    const vk_shown *state = &timeline->state;
    vk_time span = state->end - timeline->peak.start;
    bool outshone = timeline->leader.picture.brightness && 2 * timeline->lead > span &&
                    !vk_picture_same(&timeline->leader.picture, &state->picture);
    if (!vk_picture_same(&state->picture, &timeline->peak.picture))
        timeline->peak = *state;
    else if (span >= VK_VISIBLE && !outshone)
        accept_loop(timeline, timeline->peak);
}

static void end_steady_state(vk_timeline *timeline) {
    judge_flash(timeline, &timeline->state);
    accept(timeline, timeline->state);
    timeline->peak.picture = (vk_picture){.brightness = 0};
    timeline->in_loop = false;
}

static void end_short_state(vk_timeline *timeline, const vk_picture *next) {
    const vk_shown *state = &timeline->state;
    if (state->end - state->start >= vk_chip_cycle_time(&timeline->sim->chip)) {
        judge_flash(timeline, state);
        timeline->flash = *state;
    }
    add_to_blur(&timeline->blur.picture, &state->picture);
    vote(timeline);
    if (timeline->state_adds && lights_more(&state->picture, next))
        note_peak(timeline);
}

static void take_state(void *context, vk_time time, const vk_picture *picture) {
    vk_timeline *timeline = context;
    vk_shown *state = &timeline->state;
    state->end = time;
    if (time - state->start >= VK_VISIBLE)
        end_steady_state(timeline);
    else
        end_short_state(timeline, picture);
    timeline->state_adds = lights_more(picture, &state->picture);
    state->picture = *picture;
    state->start = time;
    state->busy = timeline->sim->chip.bus.open ? busy_until(timeline, time) : timeline->busy;
}

void vk_timeline_attach(vk_timeline *timeline, vk_sim *sim, vk_show_picture *show, void *context) {
    *timeline =
        (vk_timeline){.sim = sim,
                      .show = show,
                      .context = context,
                      .observer = {.context = timeline, .frame = take_frame, .picture = take_state},
                      .state.start = sim->now,
                      .blur = {.start = sim->now, .blur = true},
                      .last_write = VK_LONG_AGO};
    vk_sim_observe(sim, &timeline->observer);
}

void vk_timeline_finish(const vk_timeline *timeline, bool only_steady, vk_show_picture *show,
                        void *context) {
    vk_timeline rest = *timeline;
    vk_shown *state = &rest.state;
    rest.show = show;
    rest.context = context;
    state->end = rest.sim->now;
    bool brief = state->end - state->start < VK_VISIBLE;
    bool half_drawn = rest.in_loop && !lights_more(&state->picture, &rest.picture.picture);
    bool blurs = state->end - rest.blur.start >= VK_BLINK;
    if (brief && only_steady && blurs)
        change_picture(&rest, &rest.blur);
    else if (!brief || blurs || !(half_drawn || (only_steady && rest.has_picture)))
        end_steady_state(&rest);
    rest.picture.end = state->end;
    if (rest.has_picture)
        show(context, &rest.picture);
}

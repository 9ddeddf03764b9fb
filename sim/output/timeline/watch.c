#include "sim/output/timeline/watch.h"

void vk_digest_add(vk_digest *digest, const vk_shown *shown) {
    if (digest->count < VK_FIRST_PICTURES)
        digest->first[digest->count] = *shown;
    digest->last[digest->count++ % VK_LAST_PICTURES] = *shown;
}

/* 0 if the picture is up at some moment of the span. */
static vk_time distance(const vk_expectation *expectation, const vk_shown *shown) {
    if (shown->start > expectation->to)
        return shown->start - expectation->to;
    return shown->end > expectation->from ? 0 : expectation->from - shown->end + 1;
}

static void check_expectations(vk_watch *watch, const vk_shown *shown) {
    vk_digits_text text = vk_picture_text(&shown->picture, &watch->module->board);
    for (size_t i = 0; i < watch->test->expectations.count; i++) {
        const vk_expectation *expectation = &watch->test->expectations.at[i];
        vk_outcome *outcome = &watch->outcomes[i];
        if (outcome->met || expectation->module != watch->index)
            continue;
        vk_time away = distance(expectation, shown);
        if (!away) {
            outcome->instead = *shown;
            outcome->pictures_in_span++;
        }
        if (shown->blur || !vk_text_looks_like(text.text, expectation->text.text))
            continue;
        outcome->met = !away;
        if (outcome->nearest.start == VK_NEVER || away < distance(expectation, &outcome->nearest))
            outcome->nearest = *shown;
    }
}

/* The timeline leaves out the dark time at the start, but an expectation may be about it. */
static void check_dark_start(vk_watch *watch, vk_time until) {
    if (until > watch->module->sim.start)
        check_expectations(watch, &(vk_shown){.start = watch->module->sim.start, .end = until});
}

static void take_picture(void *context, const vk_shown *shown) {
    vk_watch *watch = context;
    if (watch->outcomes && !watch->digest.count)
        check_dark_start(watch, shown->start);
    if (watch->outcomes)
        check_expectations(watch, shown);
    vk_digest_add(&watch->digest, shown);
    if (watch->listener)
        watch->listener(watch->context, watch->index, shown);
}

static bool prepare_outcomes(vk_watch *watch, vk_error *error) {
    size_t count = watch->test->expectations.count;
    if (!watch->module->board.digit_count)
        return VK_FAIL(error, "--expect needs a board with digits; try --board digits");
    if (watch->module->setup.timeless)
        return VK_FAIL(error, "--expect needs times, and this file has none; give --sample-rate");
    watch->outcomes = calloc(count, sizeof *watch->outcomes);
    for (size_t i = 0; watch->outcomes && i < count; i++)
        watch->outcomes[i].instead.start = watch->outcomes[i].nearest.start = VK_NEVER;
    return watch->outcomes || VK_NO_MEMORY(error);
}

bool vk_watches_attach(vk_watches *watches, vk_circuit *circuit, vk_error *error) {
    const vk_test_setup *test = &circuit->settings.test;
    watches->count = circuit->modules.count;
    for (unsigned i = 0; i < watches->count; i++) {
        vk_watch *watch = &watches->at[i];
        *watch = (vk_watch){.module = circuit->modules.at[i], .index = i, .test = test};
        vk_timeline_attach(&watch->timeline, &circuit->modules.at[i]->sim, take_picture, watch);
    }
    for (size_t i = 0; i < test->expectations.count; i++) {
        unsigned module = test->expectations.at[i].module;
        if (module >= watches->count)
            return VK_FAIL(error, "--expect names module %u, and this run has %zu", module + 1,
                           watches->count);
        if (!watches->at[module].outcomes && !prepare_outcomes(&watches->at[module], error))
            return vk_circuit_fail_in(circuit, module, error);
    }
    return true;
}

void vk_watches_finish(vk_watches *watches) {
    for (vk_watch *watch = watches->at; watch < watches->at + watches->count; watch++) {
        vk_time end = watch->module->sim.now;
        vk_timeline_finish(&watch->timeline, false, take_picture, watch);
        if (!watch->outcomes)
            continue;
        if (!watch->digest.count)
            check_dark_start(watch, end);
        /* The last picture is still up at the last instant. */
        vk_shown last = watch->timeline.state;
        if (watch->digest.count)
            last = watch->digest.last[(watch->digest.count - 1) % VK_LAST_PICTURES];
        last.start = end;
        last.end = end + 1;
        check_expectations(watch, &last);
    }
}

void vk_watches_close(vk_watches *watches) {
    for (size_t i = 0; i < watches->count; i++)
        free(watches->at[i].outcomes);
    watches->count = 0;
}

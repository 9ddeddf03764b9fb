#include "bench/lockstep/pair.h"

#include "bench/lockstep/model.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Static_assert((int)LS_RAM_BYTES == (int)VK_MAX_RAM, "socket.sv has ports for 16 bytes of RAM");

_Static_assert((int)LS_STB == VK_STB && (int)LS_CLK == VK_CLK && (int)LS_DATA == VK_DIO,
               "both number the pins alike");

ls_build_name ls_build_of(const vk_part *part, unsigned variant) {
    variant &= part->variants;
    const char *parameter = variant == VK_VARIANT_LITERAL ? "-literal" : "-strict_ack";
    ls_build_name name;
    snprintf(name.text, sizeof name.text, "%s%s", part->name, variant ? parameter : "");
    return name;
}

ls_pair *ls_pair_open(const vk_part *part, unsigned variant, const char *build, uint32_t seed) {
    ls_pair *pair = ls_rtl_exists(build) ? calloc(1, sizeof *pair) : NULL;
    if (!pair)
        return NULL;
    pair->part = part;
    pair->variant = variant;
    pair->rtl = ls_rtl_open(build, seed);
    pair->rtl_levels = ls_rtl_levels(pair->rtl);
    return pair;
}

void ls_pair_close(ls_pair *pair) {
    ls_rtl_close(pair->rtl);
    free(pair);
}

static bool same_levels(const ls_levels *a, const ls_levels *b) {
    return a->seg == b->seg && a->grid == b->grid && a->pull == b->pull && a->line == b->line;
}

static void compare_pins(ls_pair *pair, ls_levels model, const char *cause) {
    pair->now.model = model;
    pair->now.rtl = *pair->rtl_levels;
    pair->cause = cause;
    pair->history[pair->moments++ % LS_HISTORY] = pair->now;
    if (!same_levels(&pair->now.model, &pair->now.rtl))
        pair->verdict = LS_PINS_DIFFER;
}

static void take_promise(ls_pair *pair) {
    pair->promise = vk_chip_next_event(&pair->copy);
    /* A caller that steps from event to event would never get past an earlier one. */
    if (ls_pair_agrees(pair) && pair->promise < pair->next_tick)
        pair->verdict = LS_PROMISE_BROKEN;
}

static void compare_after_input(ls_pair *pair, const char *cause) {
    pair->copy = *ls_pair_model(pair);
    vk_chip_run_to(&pair->copy, pair->now.time);
    compare_pins(pair, ls_model_levels(&pair->copy), cause);
    take_promise(pair);

    uint8_t ram[LS_RAM_BYTES];
    ls_rtl_ram(pair->rtl, ram);
    if (ls_pair_agrees(pair) && memcmp(ram, ls_pair_model(pair)->regs.ram, sizeof ram) != 0)
        pair->verdict = LS_RAM_DIFFERS;
}

static void tick(ls_pair *pair) {
    vk_time time = pair->next_tick;
    pair->now.time = time;
    pair->next_tick += pair->period;
    pair->tally.ticks++;
    ls_rtl_tick(pair->rtl);
    vk_chip_run_to(&pair->copy, time);

    ls_levels model = ls_model_levels(&pair->copy);
    bool changed = !same_levels(&model, &pair->now.model);
    if (changed || !same_levels(&model, pair->rtl_levels))
        compare_pins(pair, model, "a tick");
    if (time >= pair->promise)
        take_promise(pair);
    else if (changed && ls_pair_agrees(pair))
        pair->verdict = LS_PROMISE_BROKEN;
}

void ls_pair_run_to(ls_pair *pair, vk_time time) {
    while (ls_pair_agrees(pair) && pair->next_tick <= time)
        tick(pair);
    if (ls_pair_agrees(pair) && time > pair->now.time)
        pair->now.time = time;
}

void ls_pair_skip(ls_pair *pair, uint64_t ticks) {
    if (!ls_pair_agrees(pair))
        return;
    vk_time span = (vk_time)ticks * pair->period;
    pair->now.time += span;
    pair->next_tick += span;
    pair->promise += span;
    pair->tally.skipped += ticks;
}

void ls_pair_power_on(ls_pair *pair, vk_power_on power) {
    if (!ls_pair_agrees(pair))
        return;
    power.variant = pair->variant;
    ls_engine_power_on(&pair->engine, pair->part, power);
    ls_rtl_power_on(pair->rtl, ls_pair_model(pair)->regs.ram, pair->part->grid_is_anode);
    pair->period = VK_SECOND / (power.osc_hz ? power.osc_hz : pair->part->osc_hz);
    pair->next_tick = power.time + pair->period;
    pair->now = (ls_moment){.time = power.time, .host = {true, true, true}};
    compare_after_input(pair, "power-on");
}

static void measure_jump(ls_pair *pair) {
    uint64_t ticks = (uint64_t)((pair->next_tick - ls_pair_model(pair)->next_tick) / pair->period);
    if (ticks > pair->tally.longest_jump)
        pair->tally.longest_jump = ticks;
}

void ls_pair_set_pin(ls_pair *pair, ls_pin pin, bool level) {
    static const char *const causes[LS_HOST_PINS][2] = {{"a fall of STB", "a rise of STB"},
                                                        {"a fall of CLK", "a rise of CLK"},
                                                        {"a fall of data", "a rise of data"}};
    bool missing = pin == LS_STB && !pair->part->bus.has_strobe;
    if (!ls_pair_agrees(pair) || missing || pair->now.host[pin] == level)
        return;
    pair->now.host[pin] = level;
    pair->tally.edges++;
    measure_jump(pair);
    ls_engine_set_pin(&pair->engine, pair->now.time, (vk_pin)pin, level);
    pair->tally.fast_edges = ls_engine_fast_edges(&pair->engine);
    ls_rtl_set_pin(pair->rtl, pin, level);
    compare_after_input(pair, causes[pin][level]);
}

void ls_pair_set_keys(ls_pair *pair, vk_keys keys) {
    if (!ls_pair_agrees(pair) || pair->now.keys == keys)
        return;
    pair->now.keys = keys;
    pair->tally.key_changes++;
    measure_jump(pair);
    ls_engine_set_keys(&pair->engine, pair->now.time, keys);
    ls_rtl_set_keys(pair->rtl, keys);
    compare_after_input(pair, "a change of keys");
}

void ls_pair_adopt_copy(ls_pair *pair) {
    ls_engine_adopt(&pair->engine, pair->now.time, &pair->copy);
}

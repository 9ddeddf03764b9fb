#include "sim/engine/module.h"

#include "sim/engine/causes/causes.h"

bool vk_module_load_board(vk_module *module, vk_error *error) {
    if (!vk_board_load(&module->board, module->setup.board, error))
        return false;
    if (!module->setup.part)
        module->setup.part = module->board.part;
    return true;
}

bool vk_module_fit_board(vk_module *module, vk_error *error) {
    if (!module->setup.part)
        return VK_FAIL(error, "name the chip with --chip, or its module with --board");
    return vk_board_fit(&module->board, module->setup.part, error);
}

bool vk_module_power_on(vk_module *module, vk_sample first, vk_error *error) {
    if (!vk_setup_find_keys(&module->setup, &module->board, error))
        return false;
    vk_tape_free(&module->tape);
    vk_excerpt_free(&module->excerpt);
    vk_excerpt_add(&module->excerpt, &first, 1);
    module->tape_full = false;
    module->host_pins = module->settled_host_pins = first.pins;
    vk_sim_start(&module->sim, &module->setup, &module->board, first);
    vk_checker_start(&module->checker, &module->sim);
    return true;
}

bool vk_module_record(vk_module *module, size_t most_blocks, vk_error *error) {
    module->tape.most_blocks = most_blocks;
    module->tape_full = !vk_tape_attach(&module->tape, &module->sim, &module->checker.findings);
    return !module->tape_full || VK_NO_MEMORY(error);
}

static void feed_chip(vk_module *module, const vk_sample *samples, size_t count) {
    if (module->tape.head && !module->tape_full) {
        size_t taken = vk_tape_feed(&module->tape, samples, count);
        if (taken == count)
            return;
        module->tape_full = true;
        samples += taken;
        count -= taken;
    }
    vk_sim_feed(&module->sim, samples, count);
}

void vk_module_feed(vk_module *module, const vk_sample *samples, size_t count) {
    feed_chip(module, samples, count);
    if (!module->excerpt.closed)
        vk_excerpt_add(&module->excerpt, samples, count);
    if (count > 1)
        vk_excerpt_follow_errors(&module->excerpt, &module->checker.findings, samples, count);
}

bool vk_module_hold(vk_module *module, vk_keys key, bool down, vk_time time) {
    bool ok = vk_setup_hold(&module->setup, key, down, time);
    vk_sim_update_keys(&module->sim);
    return ok;
}

void vk_module_finish(vk_module *module) {
    vk_sim_finish(&module->sim);
    module->bus_hint = vk_find_causes(&module->excerpt, &module->sim, &module->checker);
}

void vk_module_finish_copy(vk_module *copy, const vk_module *module, uint64_t allowed) {
    *copy = *module;
    copy->checker.findings.allowed |= allowed;
    vk_checker_watch_copy(&copy->checker, &copy->sim);
    vk_module_finish(copy);
}

void vk_module_rewind_copy(vk_module *copy, const vk_module *module) {
    vk_playhead start;
    vk_tape_rewind(&module->tape, &start);
    *copy = *module;
    copy->sim = start.sim;
}

void vk_module_replay(vk_module *copy, const vk_module *module) {
    vk_tape_feed_to(&module->tape, &copy->sim, 0, module->tape.count);
    vk_sim_wait(&copy->sim, module->sim.now);
    vk_sim_finish(&copy->sim);
}

void vk_module_close(vk_module *module) {
    vk_tape_free(&module->tape);
    vk_excerpt_free(&module->excerpt);
    vk_setup_free(&module->setup);
}

#include "bench/lockstep/engine.h"

static void end_batch(ls_engine *engine) {
    engine->before = engine->sim;
    engine->fast_edges += engine->fast_in_batch;
    engine->count = engine->fast_in_batch = 0;
}

void ls_engine_power_on(ls_engine *engine, const vk_part *part, vk_power_on power) {
    /* The fast path has a branch for each kind of trace, and the chip must behave alike in both. */
    vk_trace trace = engine->setup.trace == VK_TRACE_WIRE ? VK_TRACE_HOST : VK_TRACE_WIRE;
    engine->setup = (vk_setup){.part = part,
                               .trace = trace,
                               .osc_hz = power.osc_hz,
                               .live = true,
                               .seed = power.seed,
                               .variant = power.variant};
    engine->board.part = part;
    engine->board.diodes = true; /* so that the chip sees exactly the keys that the RTL gets */
    vk_sim_start(&engine->sim, &engine->setup, &engine->board,
                 (vk_sample){power.time, VK_ALL_HIGH});
    end_batch(engine);
}

void ls_engine_set_pin(ls_engine *engine, vk_time time, vk_pin pin, bool level) {
    if (engine->count == LS_BATCH)
        end_batch(engine);
    engine->batch[engine->count++] = (vk_sample){time, vk_pins_with(engine->sim.pins, pin, level)};
    engine->sim = engine->before;
    engine->fast_in_batch = vk_sim_feed(&engine->sim, engine->batch, engine->count);
}

void ls_engine_set_keys(ls_engine *engine, vk_time time, vk_keys keys) {
    vk_sim_wait(&engine->sim, time);
    vk_sim_set_keys(&engine->sim, keys);
    end_batch(engine);
}

void ls_engine_adopt(ls_engine *engine, vk_time time, const vk_chip *chip) {
    vk_sim_wait(&engine->sim, time);
    engine->sim.chip = *chip;
    end_batch(engine);
}

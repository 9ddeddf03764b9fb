/* The C model as users run it: inside the engine's simulator, through vk_sim_feed.
 *
 * The fast path takes whole clocks, so it needs several samples at once. But lock step compares
 * after every edge. So the latest samples are kept, and at each new edge all of them are fed again
 * to a copy of the simulator as it stood before them. */
#ifndef LS_ENGINE_H
#define LS_ENGINE_H

#include "sim/engine/core/sim.h"

enum { LS_BATCH = 40 }; /* samples: more than a byte, and no multiple of one */

typedef struct {
    vk_setup setup;
    vk_board board;
    vk_sim sim;    /* after the last input */
    vk_sim before; /* the same, before the samples below */
    vk_sample batch[LS_BATCH];
    size_t count;
    size_t fast_in_batch;
    uint64_t fast_edges; /* of all batches that have ended */
} ls_engine;

/* Every pin is high. `engine` is zeroed, or has been powered before. */
void ls_engine_power_on(ls_engine *engine, const vk_part *part, vk_power_on power);

void ls_engine_set_pin(ls_engine *engine, vk_time time, vk_pin pin, bool level);
void ls_engine_set_keys(ls_engine *engine, vk_time time, vk_keys keys);

/* Goes on from this chip, which is the engine's own at `time`. */
void ls_engine_adopt(ls_engine *engine, vk_time time, const vk_chip *chip);

static inline uint64_t ls_engine_fast_edges(const ls_engine *engine) {
    return engine->fast_edges + engine->fast_in_batch;
}

#endif

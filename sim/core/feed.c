#include "sim/core/edges.h"

void vk_sim_feed(vk_sim *sim, const vk_sample *samples, size_t count) {
    for (size_t i = 0; i < count; i++)
        vk_sim_step(sim, samples[i]);
}

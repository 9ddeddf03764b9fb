#include "bench/lockstep/stimulus.h"

uint64_t ls_usual_ticks(const vk_part *part) {
    /* VK1650 has the most key logic, and 20,000 ticks between two looks at the keys. */
    return part->keys == VK_KEYS_CODED ? 30000000 : 10000000;
}

void ls_stimulate(ls_pair *pair, uint32_t seed, uint64_t ticks) {
    /* With the name in the seed, relatives that are alike get different traffic. */
    ls_host host = {.pair = pair, .random = (uint64_t)pair->variant << 32 | seed, .pace = VK_US};
    for (const char *letter = pair->part->name; *letter; letter++)
        host.random = host.random * 131 + (uint8_t)*letter;

    ls_pair_power_on(pair, (vk_power_on){.seed = seed});
    ls_sweep_commands(&host);
    ls_sweep_addresses(&host);
    ls_sweep_keys(&host);
    ls_random_traffic(&host, ticks);
}

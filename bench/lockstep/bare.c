/* The tests' stimulus with no options, files or reports, on the builds that are named. `mutate`
 * rebuilds this quickly, since it needs only the engine. */
#include "bench/lockstep/stimulus.h"

#include <string.h>

enum { SAME, DIFFERENT, NO_SUCH_BUILD };

static int run(const char *build, unsigned fraction) {
    for (size_t i = 0; i < 2 * vk_part_count; i++) {
        const vk_part *part = &vk_parts[i / 2];
        unsigned variant = i % 2 ? part->variants : 0;
        if (strcmp(ls_build_of(part, variant).text, build) != 0)
            continue;
        ls_pair *pair = ls_pair_open(part, variant, build, LS_USUAL_SEED);
        if (!pair)
            break;
        ls_stimulate(pair, LS_USUAL_SEED, ls_usual_ticks(part) / fraction);
        bool agrees = ls_pair_agrees(pair);
        ls_pair_close(pair);
        return agrees ? SAME : DIFFERENT;
    }
    return NO_SUCH_BUILD;
}

/* Most differences come early, so the start of every run is tried before the whole of any. */
int main(int argc, char **argv) {
    static const unsigned fractions[] = {8, 1};
    int status = argc > 1 ? SAME : NO_SUCH_BUILD;
    for (size_t pass = 0; pass < sizeof fractions / sizeof fractions[0]; pass++) {
        for (int i = 1; i < argc && status == SAME; i++)
            status = run(argv[i], fractions[pass]);
    }
    return status;
}

/* vksim-lockstep: the runs that the options ask for, and the exit status. */
#include "bench/lockstep/options.h"
#include "bench/lockstep/report.h"
#include "bench/lockstep/speed.h"
#include "bench/lockstep/stimulus.h"

#include <inttypes.h>
#include <time.h>

typedef enum { SAME, DIFFERENT, COULD_NOT_RUN } status;

enum { SOAK_FACTOR = 10 };

static status complain(const vk_error *error, status outcome) {
    fflush(stdout);
    fprintf(stderr, "vksim-lockstep: %s\n", error->text);
    return outcome;
}

static ls_pair *open_pair(const ls_options *options, const vk_part *part, unsigned variant,
                          uint32_t seed, vk_error *error) {
    ls_build_name own = ls_build_of(part, variant);
    const char *build = options->against ? options->against : own.text;
    ls_pair *pair = ls_pair_open(part, variant, build, seed);
    if (!pair)
        vk_error_set(error,
                     "the RTL has no '%s'; give a top of rtl/chips, such as vk1638, or one "
                     "with its parameter, such as vk1640-literal",
                     build);
    return pair;
}

/* Reports on the pair, and closes it. */
static status conclude(const ls_options *options, ls_pair *pair, uint32_t seed) {
    ls_build_name name = ls_build_of(pair->part, pair->variant);
    status outcome = ls_pair_agrees(pair) ? SAME : DIFFERENT;
    if (outcome == SAME) {
        ls_print_tally(name.text, &pair->tally);
    } else {
        vk_error error;
        const char *path = options->vcd ? options->vcd : "lockstep-difference.vcd";
        ls_print_difference(name.text, pair);
        printf("  to see it again, run with --chip %s --seed %" PRIu32 " --ticks %" PRIu64 "\n",
               pair->part->name, seed, pair->tally.ticks + 1);
        if (ls_write_history(pair, path, &error))
            printf("  the pins of both, up to that time, are in %s\n", path);
        else
            complain(&error, outcome);
    }
    ls_pair_close(pair);
    return outcome;
}

static status stimulate(const ls_options *options, const vk_part *part, unsigned variant,
                        uint32_t seed) {
    vk_error error;
    ls_pair *pair = open_pair(options, part, variant, seed, &error);
    if (!pair)
        return complain(&error, COULD_NOT_RUN);
    uint64_t usual = ls_usual_ticks(part) * (options->soak ? SOAK_FACTOR : 1);
    ls_stimulate(pair, seed, options->ticks ? options->ticks : usual);
    return conclude(options, pair, seed);
}

static status stimulate_parts(const ls_options *options) {
    uint32_t seed = options->soak ? (uint32_t)time(NULL) : LS_USUAL_SEED;
    seed = options->has_seed ? options->seed : seed;
    printf("seed %" PRIu32 "\n", seed);
    status outcome = SAME;
    for (const vk_part *part = vk_parts; part < vk_parts + vk_part_count && !outcome; part++) {
        if (options->part && options->part != part)
            continue;
        outcome = stimulate(options, part, 0, seed);
        if (outcome == SAME && ls_variant_of(part) && !options->against)
            outcome = stimulate(options, part, ls_variant_of(part), seed);
    }
    return outcome;
}

static status measure_speeds(void) {
    vk_error error;
    ls_speeds speeds;
    if (!ls_measure_speeds(&speeds, &error))
        return complain(&error, DIFFERENT);
    printf("model %.9f\nrtl %.9f\n", speeds.model, speeds.rtl);
    return SAME;
}

int main(int argc, char **argv) {
    vk_error error;
    ls_options options = {0};
    status outcome = SAME;
    if (!ls_parse_options(&options, argc, argv, &error))
        outcome = complain(&error, COULD_NOT_RUN);
    else if (options.help)
        ls_print_help(stdout);
    else if (options.speed)
        outcome = measure_speeds();
    else
        outcome = stimulate_parts(&options);
    return (int)outcome;
}

/* vksim-lockstep: the runs that the options ask for, and the exit status. */
#include "bench/lockstep/options.h"
#include "bench/lockstep/report.h"
#include "bench/lockstep/speed.h"
#include "bench/lockstep/stimulus.h"
#include "bench/lockstep/waveform.h"
#include "sim/waveform/run.h"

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
        if (options->file)
            printf("  the RAM was filled with --seed %" PRIu32 "\n", seed);
        else
            printf("  to see it again, run with --chip %s --seed %" PRIu32 " --ticks %" PRIu64 "\n",
                   pair->part->name, seed, pair->tally.ticks + 1);
        if (ls_write_history(pair, &options->guard, path, &error))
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
    /* Otherwise the test would pass without the code that users run. */
    bool misses_fast_path =
        ls_pair_agrees(pair) && !options->ticks && pair->tally.fast_edges < pair->tally.edges / 4;
    status outcome = conclude(options, pair, seed);
    if (misses_fast_path)
        return complain(&(vk_error){"fewer than a quarter of the edges took the fast path"},
                        COULD_NOT_RUN);
    return outcome;
}

static bool is_selected(const ls_options *options, const vk_part *part, unsigned variant) {
    const vk_setup *setup = &options->setup;
    if (setup->part && setup->part != part)
        return false;
    return setup->variant ? setup->variant & variant : !(options->against && variant);
}

static status stimulate_parts(const ls_options *options) {
    uint32_t seed = options->soak ? (uint32_t)time(NULL) : LS_USUAL_SEED;
    if (vk_setup_has(&options->setup, "seed"))
        seed = options->setup.seed;
    const vk_part *only = options->setup.part;
    if (only && options->setup.variant && !(options->setup.variant & only->variants)) {
        vk_error error;
        vk_error_set(&error, "%s has no such variant", only->name);
        return complain(&error, COULD_NOT_RUN);
    }
    printf("seed %" PRIu32 "\n", seed);
    status outcome = SAME;
    for (const vk_part *part = vk_parts; part < vk_parts + vk_part_count; part++) {
        unsigned variant = part->variants;
        if (outcome == SAME && is_selected(options, part, 0))
            outcome = stimulate(options, part, 0, seed);
        if (outcome == SAME && variant && is_selected(options, part, variant))
            outcome = stimulate(options, part, variant, seed);
    }
    return outcome;
}

static void print_choices(const vk_source *source, const vk_module *module) {
    const vk_part *part = module->setup.part;
    if (source->chip_guessed)
        printf("chose --chip %s from the traffic\n", part->name);
    for (vk_pin pin = vk_first_pin(part); pin < VK_PINS && source->pins_guessed; pin++)
        printf("chose '%s' for %s\n", module->signal[pin].text, vk_pin_name(pin));
}

static status check_file(const ls_options *options) {
    vk_error error;
    vk_run *run = vk_run_open(options->file, &options->setup, &error);
    if (!run)
        return complain(&error, COULD_NOT_RUN);
    const vk_module *module = run->circuit.modules.at[0];
    const vk_setup *setup = &module->setup;
    print_choices(&run->source, module);
    ls_pair *pair = open_pair(options, setup->part, setup->variant, setup->seed, &error);
    bool played = pair && ls_play_waveform(pair, &run->source, setup, &module->board, &error);
    if (played && *run->source.wave.warning.text)
        fprintf(stderr, "vksim-lockstep: warning: %s\n", run->source.wave.warning.text);
    vk_run_close(run);
    if (played)
        return conclude(options, pair, options->setup.seed);
    if (pair)
        ls_pair_close(pair);
    return complain(&error, COULD_NOT_RUN);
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
    if (!ls_parse_options(&options, argv + (argc > 0), &error))
        outcome = complain(&error, COULD_NOT_RUN);
    else if (options.help)
        ls_print_help(stdout);
    else if (options.speed)
        outcome = measure_speeds();
    else if (options.file)
        outcome = check_file(&options);
    else
        outcome = stimulate_parts(&options);
    vk_setup_free(&options.setup);
    vk_guard_free(&options.guard);
    return (int)outcome;
}

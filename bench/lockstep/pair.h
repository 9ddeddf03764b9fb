/* The C model and the RTL side by side: the same inputs go to both, and their pins are compared
 * after every oscillator tick and every change of an input.
 *
 * The model gets the inputs and nothing else, as in a user's run, so it jumps over each stretch
 * between two bytes. Its pins are read from a copy, which is taken afresh at every input and
 * brought forward by vk_chip_run_to: in one jump to that input, then a tick at a time.
 *
 * After the first difference, every call does nothing. */
#ifndef LS_PAIR_H
#define LS_PAIR_H

#include "bench/lockstep/engine.h"
#include "bench/lockstep/rtl.h"

enum { LS_HISTORY = 4096 };

typedef enum { LS_SAME, LS_PINS_DIFFER, LS_RAM_DIFFERS, LS_PROMISE_BROKEN } ls_verdict;

typedef struct {
    vk_time time;
    vk_keys keys;
    bool host[LS_HOST_PINS];
    ls_levels model, rtl;
} ls_moment;

typedef struct {
    uint64_t ticks, edges, key_changes;
    uint64_t fast_edges;            /* that the model took through the engine's fast path */
    uint64_t longest_jump, skipped; /* in ticks */
} ls_tally;

typedef struct {
    const vk_part *part;
    unsigned variant;
    ls_engine engine;
    vk_chip copy;
    ls_rtl *rtl;
    const ls_levels *rtl_levels;
    vk_time period, next_tick; /* the bench's own, so that it does not rely on the model's */
    vk_time promise;           /* by vk_chip_next_event: no output changes before then */
    ls_moment now;
    ls_verdict verdict;
    const char *cause; /* the last thing done to both chips */
    ls_tally tally;
    uint64_t moments;              /* in which something changed */
    ls_moment history[LS_HISTORY]; /* a ring of the latest of them */
} ls_pair;

typedef struct {
    char text[32];
} ls_build_name;

ls_build_name ls_build_of(const vk_part *part, unsigned variant);

/* Pairs a model with a build of the RTL; NULL if that is missing. ls_pair_power_on comes next. */
ls_pair *ls_pair_open(const vk_part *part, unsigned variant, const char *build, uint32_t seed);
void ls_pair_close(ls_pair *pair);

/* May be called again, for a power cycle. The variant is the pair's, whatever `power` says. */
void ls_pair_power_on(ls_pair *pair, vk_power_on power);

/* Ticks at `time` itself are included. */
void ls_pair_run_to(ls_pair *pair, vk_time time);

/* Lets `ticks` pass for the model alone. They must bring the RTL back to the state that it is in.
 */
void ls_pair_skip(ls_pair *pair, uint64_t ticks);

/* These two act at the present time. A pin that keeps its level, or is missing, is ignored. */
void ls_pair_set_pin(ls_pair *pair, ls_pin pin, bool level);
void ls_pair_set_keys(ls_pair *pair, vk_keys keys);

/* Carries on from the copy, so that the state left by many small jumps is tested too. */
void ls_pair_adopt_copy(ls_pair *pair);

/* As of the last input. */
static inline const vk_chip *ls_pair_model(const ls_pair *pair) {
    return &pair->engine.sim.chip;
}

static inline bool ls_pair_agrees(const ls_pair *pair) {
    return pair->verdict == LS_SAME;
}

#endif

/* What a report needs of one module's timeline: its two ends, and how each expectation fared. */
#ifndef VK_WATCH_H
#define VK_WATCH_H

#include "sim/engine/circuit.h"
#include "sim/output/timeline/timeline.h"

enum { VK_FIRST_PICTURES = 6, VK_LAST_PICTURES = 3 };

typedef struct {
    uint64_t count;
    vk_shown first[VK_FIRST_PICTURES];
    vk_shown last[VK_LAST_PICTURES]; /* picture number n is at n % VK_LAST_PICTURES, from 0 */
} vk_digest;

void vk_digest_add(vk_digest *digest, const vk_shown *shown);

/* Of one expectation. Times are VK_NEVER where there was no such picture. */
typedef struct {
    bool met;
    vk_shown instead; /* the last picture in its span */
    uint64_t pictures_in_span;
    vk_shown nearest; /* the picture that has the text, and is nearest to its span */
} vk_outcome;

typedef struct {
    const vk_module *module;
    unsigned index; /* of the module */
    const vk_test_setup *test;
    vk_timeline timeline;
    vk_digest digest;
    vk_outcome *outcomes; /* one for each of the test's expectations; unused for other modules */

    /* If this is set, it gets every picture too. */
    void (*listener)(void *context, unsigned module, const vk_shown *shown);
    void *context;
} vk_watch;

/* One for each module of a circuit. */
typedef struct {
    size_t count;
    vk_watch at[VK_MAX_MODULES];
} vk_watches;

/* Fails if an expectation cannot be checked on this circuit. Close the watches whether or not
 * this succeeds. */
bool vk_watches_attach(vk_watches *watches, vk_circuit *circuit, vk_error *error);

/* Once, after the run. */
void vk_watches_finish(vk_watches *watches);

/* Safe on zeroed watches. */
void vk_watches_close(vk_watches *watches);

#endif

/* A chip on a board, with the rules watching: samples of the host's pins in, findings out.
 * It is a plain struct, so a copy is a checkpoint. */
#ifndef VK_SIM_H
#define VK_SIM_H

#include "sim/engine/core/frame.h"
#include "sim/engine/core/setup.h"
#include "sim/engine/rules/watch.h"

/* Any hook may be NULL. `pins` and `outputs` slow the run, since they need every event. */
typedef struct vk_observer {
    void *context;
    void (*frame)(void *context, const vk_sim *sim);
    void (*byte)(void *context, const vk_sim *sim);
    void (*picture)(void *context, vk_time time, const vk_picture *picture);
    void (*pins)(void *context, const vk_sim *sim);
    void (*outputs)(void *context, vk_time time, vk_outputs outputs);
    void (*finding)(void *context, vk_finding *finding, vk_place place);
    struct vk_observer *next;
} vk_observer;

struct vk_sim {
    vk_chip chip;
    vk_time now;
    vk_time alarm;   /* the next thing that happens with no help from the host */
    uint32_t pins;   /* as the host sets them */
    uint32_t levels; /* as the chip's inputs see them, before its own pull */
    bool host_trace; /* `pins` is the host's drive alone, not the shared wire */
    bool traced;     /* an observer wants every pin */
    bool stepped;    /* an observer wants every output */
    bool last_pull;  /* before CLK last fell */
    uint8_t reply;   /* the key bits seen so far, the latest highest */
    vk_timing_watch timing;
    vk_frame frame;

    const vk_setup *setup;
    const vk_board *board;
    vk_observer *observers;
    vk_time start, next_key;
    vk_time rising[VK_PINS]; /* when each released line reaches the threshold, or VK_NEVER */
    unsigned lost_pulses;
    bool any_rose; /* under "rc", a line has been released from low */
    vk_keys keys;  /* that are really down; the chip may see more */
    vk_outputs outputs;
    bool control_known, mode_known; /* false at first under "warm" */
    uint64_t frame_count;
    uint64_t edges[VK_PINS]; /* until the first frame */
    vk_bus_watch bus;
    vk_display_watch display;
    vk_findings findings;
};

/* `setup` is bound to `board`, and both outlive the run. `first` is the state, not an edge. */
void vk_sim_start(vk_sim *sim, const vk_setup *setup, const vk_board *board, vk_sample first);

/* The observer is at once told how things stand. */
void vk_sim_observe(vk_sim *sim, vk_observer *observer);

/* For a copy, which would otherwise report to the original's observers. */
void vk_sim_detach(vk_sim *sim);

/* The plain path, for one sample. Time must not run backwards. */
void vk_sim_step(vk_sim *sim, vk_sample sample);

/* Does what vk_sim_step would do with each. */
void vk_sim_feed(vk_sim *sim, const vk_sample *samples, size_t count);

void vk_sim_wait(vk_sim *sim, vk_time until);

/* Call it after changing the setup's presses. */
void vk_sim_update_keys(vk_sim *sim);

/* What live firmware gets when it reads the data line now. */
bool vk_sim_read(vk_sim *sim);

/* Applies the rules that judge the end. To go on afterwards, finish a copy. */
void vk_sim_finish(vk_sim *sim);

bool vk_sim_failed(const vk_sim *sim);

/* The level of the shared data line. */
static inline bool vk_sim_wire(const vk_sim *sim) {
    return vk_pin_is(sim->levels, VK_DIO, VK_PIN_HIGH) && !(sim->host_trace && sim->chip.bus.pull);
}

/* For the rules. */

/* The clock that last rose. */
static inline vk_place vk_sim_place(const vk_sim *sim) {
    return (vk_place){sim->now, sim->frame.number, (int64_t)sim->frame.clocks - 1};
}

static inline vk_place vk_sim_frame_place(const vk_sim *sim) {
    return (vk_place){sim->now, sim->frame.number, -1};
}

/* Counts a case. Returns its entry, or NULL if the rule is waived. */
vk_finding *vk_sim_count(vk_sim *sim, vk_rule rule, vk_severity severity, vk_place place);

/* Counts a case, and describes the first. */
#define VK_REPORT(sim, rule, place, ...)                                                           \
    do {                                                                                           \
        vk_finding *found = vk_sim_count(sim, rule, vk_rules[rule].severity, place);               \
        if (found && found->count == 1)                                                            \
            vk_finding_describe(found, __VA_ARGS__);                                               \
    } while (0)

#define VK_NOTIFY(sim, hook, ...)                                                                  \
    for (const vk_observer *each = (sim)->observers; each; each = each->next) {                    \
        if (each->hook)                                                                            \
            each->hook(each->context, __VA_ARGS__);                                                \
    }

#endif

/* One chip on its board: samples of the host's pins in; frames, pictures and replies out.
 * It knows no rules. It is a plain struct, so a copy is a checkpoint. */
#ifndef VK_SIM_H
#define VK_SIM_H

#include "sim/engine/core/frame.h"
#include "sim/engine/core/observer.h"
#include "sim/engine/core/setup.h"

/* The datasheets' 10 kohm and 100 pF take a little longer than this to reach the threshold. */
#define VK_LEAST_RISE_TIME VK_US

struct vk_sim {
    const vk_setup *setup;
    const vk_board *board;
    vk_chip chip;

    /* Time */
    vk_time start, now;
    vk_time alarm;    /* the next thing that happens with no help from the host */
    vk_time next_key; /* when a press next begins or ends */

    /* Lines */
    vk_pins pins;               /* as the host sets them */
    vk_pins levels;             /* as the chip's inputs see them, before its own pull */
    bool host_trace;            /* `pins` is the host's output alone, not the shared wire */
    bool pulled_before_fall;    /* the chip pulled DIO low before CLK last fell */
    bool pulled_before_change;  /* it did so after the change before this one */
    vk_time clk_rose, clk_fell; /* inside this frame or the last one; VK_LONG_AGO if not yet */
    vk_time data_moved;
    vk_time rising[VK_PINS]; /* when each released line reaches the threshold, or VK_NEVER */
    vk_time rise_time;       /* the setup's, as far as it applies to this chip */
    bool any_rose;           /* with "rc", a line has been released from low */
    vk_time released_at;     /* DIO was released for a stop that may still be lost; or VK_NEVER */
    bool in_gap, had_gap;    /* of the recording */
    bool out_of_step; /* on two wires: the real chip may be inside a frame that was not seen to open
                       */
    uint64_t edges[VK_PINS]; /* counted until the first frame ends */

    /* Traffic */
    vk_frame frame;
    uint64_t frame_count;
    uint8_t reply; /* the key bits seen so far, the latest highest */

    /* Display and keys */
    vk_picture picture;
    vk_outputs outputs;             /* as last told to the observers */
    vk_keys keys;                   /* that are really down; the chip may see more */
    bool control_known, mode_known; /* false at first with "warm" */

    /* Observers */
    vk_observer *observers;
    bool traced;                   /* one of them needs every edge */
    vk_time step_from, step_until; /* between these, one needs every change of SEG and GRID */
};

/* `board` is fitted to the chip. It and `setup` must outlive the run. `first` gives the levels at
 * the start, which are not edges. */
void vk_sim_start(vk_sim *sim, const vk_setup *setup, const vk_board *board, vk_sample first);

/* The observer is told the present pins, outputs and picture at once. */
void vk_sim_observe(vk_sim *sim, vk_observer *observer);
void vk_sim_unobserve(vk_sim *sim, const vk_observer *observer);

/* Removes all observers. A copy needs this, or it would report to those of the original. */
void vk_sim_detach(vk_sim *sim);

/* The plain path, for one sample. Time must not run backwards. */
void vk_sim_step(vk_sim *sim, vk_sample sample);

/* Does what vk_sim_step would do with each. Returns how many took the fast path. */
size_t vk_sim_feed(vk_sim *sim, const vk_sample *samples, size_t count);

/* Moves time on to `alarm`, and does what is due then. */
void vk_sim_run_to_alarm(vk_sim *sim);

static inline void vk_sim_wait(vk_sim *sim, vk_time until) {
    while (sim->alarm <= until)
        vk_sim_run_to_alarm(sim);
    sim->now = VK_MAX(sim->now, until);
}

/* Call it after changing the setup's presses. */
void vk_sim_update_keys(vk_sim *sim);

/* Holds exactly these keys, until the setup's next press begins or ends. */
void vk_sim_set_keys(vk_sim *sim, vk_keys keys);

/* What firmware gets when it reads the data line now. */
bool vk_sim_read(vk_sim *sim);

/* Ends the run. To go on afterwards, finish a copy. */
void vk_sim_finish(vk_sim *sim);

/* Whether nothing can have come before the first sample. */
static inline bool vk_sim_saw_power_on(const vk_sim *sim) {
    const vk_setup *setup = sim->setup;
    return setup->live || (setup->has_power_on && setup->power_on >= sim->start && !setup->warm);
}

/* The level of the shared data line. */
static inline bool vk_sim_wire(const vk_sim *sim) {
    return vk_pin_is(sim->levels, VK_DIO, VK_PIN_HIGH) && !(sim->host_trace && sim->chip.bus.pull);
}

/* Whether CLK is low before one of the key bits. */
static inline bool vk_sim_awaits_key_bit(const vk_sim *sim) {
    const vk_bus *bus = &sim->chip.bus;
    return bus->replying && !bus->clk && bus->bits < VK_BYTE_BITS &&
           sim->frame.total_bytes <= sim->chip.part->key_bytes;
}

/* For this long after CLK falls, the data line still shows the bit before. */
static inline vk_time vk_sim_output_delay(const vk_sim *sim) {
    const vk_limits *limits = sim->chip.part->limits;
    bool acknowledges = sim->chip.bus.pull && !vk_sim_awaits_key_bit(sim);
    return (acknowledges ? limits->pull_delay_ns : limits->release_delay_ns) * VK_NS;
}

#endif

/* The simulator's inner parts. Only the files of this folder include it. */
#ifndef VK_CORE_EDGES_H
#define VK_CORE_EDGES_H

#include "sim/engine/core/sim.h"

#define VK_NOTIFY(sim, hook, ...)                                                                  \
    for (const vk_observer *each = (sim)->observers; each; each = each->next) {                    \
        if (each->hook)                                                                            \
            each->hook(each->context, __VA_ARGS__);                                                \
    }

static inline void vk_sim_tell(const vk_sim *sim, vk_event event) {
    VK_NOTIFY(sim, event, sim, &event)
}

/* A key bit, as the host's side of the wire shows it. In a recording of the wire, that is what
 * the real chip sent. Otherwise it is what the model sends. */
static inline void vk_sim_take_key_bit(vk_sim *sim) {
    const vk_bus *bus = &sim->chip.bus;
    bool level = sim->host_trace || sim->chip.part->split_data ? !bus->pull : bus->host_data;
    sim->reply = (uint8_t)(sim->reply >> 1 | (unsigned)level << 7);
}

/* edges.c: brings the chip's inputs to `levels`, one edge at a time. */
void vk_sim_apply(vk_sim *sim, vk_pins levels);

/* edges.c: the eighth bit is in the bus's shift register. */
void vk_sim_take_byte(vk_sim *sim);

/* edges.c: hands the frame to the observers. */
void vk_sim_end_frame(vk_sim *sim, bool cut);

/* edges.c: a release of DIO that was held back turns out to be a stop. Safe if none is held. */
void vk_sim_take_held_stop(vk_sim *sim);

/* gap.c: true if `pins` is in a gap of the recording, or ends one. It then has no edges. */
bool vk_gap_takes_sample(vk_sim *sim);

/* gap.c: for the first byte while `out_of_step`. True if the frame is now dropped. */
bool vk_gap_drops_false_frame(vk_sim *sim, uint8_t command);

/* lines.c: the host's pins have changed, on a board with "rc". */
void vk_lines_drive(vk_sim *sim, vk_pins pins_before);

/* lines.c: the lines that reach the threshold now become high. */
void vk_lines_arrive(vk_sim *sim);

/* sim.c: after a change of RAM or of a display setting. */
void vk_sim_regs_changed(vk_sim *sim, const vk_regs *before);

/* sim.c: after anything that may have changed the outputs or what is due next. */
void vk_sim_reschedule(vk_sim *sim);

#endif

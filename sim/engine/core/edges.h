/* The simulator's inner parts: edges at the chip's inputs, and the slow lines that lead to them. */
#ifndef VK_CORE_EDGES_H
#define VK_CORE_EDGES_H

#include "sim/engine/core/sim.h"

/* edges.c: brings the chip's inputs to `levels`, in the order that a working host uses. */
void vk_sim_apply(vk_sim *sim, uint32_t levels);

/* edges.c: the eighth bit is in the bus's shift register. */
void vk_sim_take_byte(vk_sim *sim);

/* edges.c: hands the frame to the observers. */
void vk_sim_end_frame(vk_sim *sim, bool cut);

/* lines.c: the host's pins have changed, on a board with "rc". */
void vk_lines_drive(vk_sim *sim);

/* lines.c: the lines that reach the threshold now do so. */
void vk_lines_arrive(vk_sim *sim);

/* lines.c: reports a line that is needed while it is still rising. */
void vk_lines_late(vk_sim *sim, vk_pin pin, const char *when);

/* sim.c: after anything that may have changed the outputs or what is due next. */
void vk_sim_reschedule(vk_sim *sim);

#endif

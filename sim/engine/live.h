/* A chip that a running program drives: the library's caller, a demo, a sketch or an AVR. */
#ifndef VK_LIVE_H
#define VK_LIVE_H

#include "sim/engine/tape.h"

typedef struct {
    vk_setup setup;
    vk_board board;
    vk_sim sim;
    vk_tape tape; /* if `taped` */
    bool taped;
    const char *board_text; /* a board file to use in place of the setup's, or NULL */
    bool tape_full;         /* memory ran out, and the run went on without it */
} vk_live;

/* Powers the chip at time 0, with every pin released. `setup` is filled and the rest zeroed. */
bool vk_live_start(vk_live *live, vk_error *error);

void vk_live_put(vk_live *live, vk_sample sample);

/* What the host gets from a pin. */
bool vk_live_read(vk_live *live, vk_time time, vk_pin pin);

/* From now on. */
bool vk_live_hold(vk_live *live, vk_keys key, bool down);

void vk_live_close(vk_live *live);

/* A program that can be run a stretch at a time. */
typedef struct vk_firmware {
    /* Runs to `until` or a little past it, unless it halts. False if it cannot go on. */
    bool (*run)(struct vk_firmware *firmware, vk_error *error);
    vk_live *live;
    vk_time until; /* an observer may lower it during the run */
    bool halted;
    vk_error failure; /* once there is one, every later run gives it again */
} vk_firmware;

/* Brings the firmware and its chip to `until`. */
bool vk_firmware_run(vk_firmware *firmware, vk_time until, vk_error *error);

/* Runs on to the end of a frame that is under way, if that comes soon. False if the firmware has
 * failed, now or before. */
bool vk_firmware_end_frame(vk_firmware *firmware, vk_error *error);

#endif

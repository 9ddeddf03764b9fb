/* A program that drives a circuit, and the loop that runs it. It knows nothing of any processor,
 * file format or window. */
#ifndef VK_FIRMWARE_H
#define VK_FIRMWARE_H

#include "sim/engine/circuit.h"

typedef struct vk_firmware {
    /* Filled by the processor. Both functions return false if the program cannot go on. */
    vk_circuit *circuit;
    bool (*start)(struct vk_firmware *firmware, vk_error *error); /* may be NULL */
    bool (*run)(struct vk_firmware *firmware,
                vk_error *error); /* to `until`, or a little past it */

    vk_time until; /* an observer may lower it during the run */
    bool halted;
    vk_error failure; /* once there is one, every later run gives it again */
} vk_firmware;

/* Runs what comes before the program's main loop, which may already move pins. So observers go on
 * the circuit first. */
bool vk_firmware_start(vk_firmware *firmware, vk_error *error);

/* Brings the firmware and its circuit to `until`. */
bool vk_firmware_run(vk_firmware *firmware, vk_time until, vk_error *error);

/* Runs on to the end of a frame that is under way, if that comes soon. False if the firmware has
 * failed, now or before. */
bool vk_firmware_end_frame(vk_firmware *firmware, vk_error *error);

/* A whole run, up to the end of a frame. If `length` is VK_NEVER, it lasts 2 s, or long enough
 * for every press, every expectation and `keep_at`, and ends early if the program halts. At
 * `keep_at`, which may be VK_NEVER, it calls vk_circuit_keep_chips. */
bool vk_firmware_play(vk_firmware *firmware, vk_time length, vk_time keep_at, vk_error *error);

#endif

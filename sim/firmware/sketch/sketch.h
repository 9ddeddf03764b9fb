/* Runs a sketch that was compiled, with the Arduino layer, into a shared object. It runs on a
 * thread of its own, in turns with the caller. */
#ifndef VK_SKETCH_H
#define VK_SKETCH_H

#include "sim/firmware/firmware.h"
#include "sim/firmware/sketch/boards.h"

/* `circuit` is powered, and `object` is the open file of the build. NULL on failure. The sketch's
 * thread is never joined and its destructors must not run, so leave the process with _exit. */
vk_firmware *vk_sketch_load(int object, const vk_host_board *board, vk_circuit *circuit,
                            vk_error *error);

#endif

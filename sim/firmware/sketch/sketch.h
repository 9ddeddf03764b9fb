/* Runs a sketch that was compiled, with the Arduino layer, into a shared object. It runs on a
 * thread of its own, in turns with the caller, and there can be only one in a process. */
#ifndef VK_SKETCH_H
#define VK_SKETCH_H

#include "sim/firmware/firmware.h"
#include "sim/firmware/wiring.h"

/* `circuit` is powered, and `object` is the open file from vk_sketch_build. The sketch's thread is
 * never joined and its destructors must not run, so leave the process with _exit. */
bool vk_sketch_load(int object, vk_circuit *circuit, vk_time call_time, vk_firmware **firmware,
                    vk_wiring **wiring, vk_error *error);

#endif

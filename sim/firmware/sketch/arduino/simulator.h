/* The interface between the Arduino layer and vksim-sketch, the program that loads it.
 * Sketches do not include this file. */
#ifndef VK_ARDUINO_SIMULATOR_H
#define VK_ARDUINO_SIMULATOR_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef enum { VK_SKETCH_LOW, VK_SKETCH_HIGH, VK_SKETCH_RELEASED } vk_sketch_level;

/* These three functions take no simulated time.
 * An unconnected pin reads the level that the sketch drives. If it is not driven, it reads high. */
void vk_sketch_drive(unsigned pin, vk_sketch_level level);
int vk_sketch_sense(unsigned pin);
uint64_t vk_sketch_now(void); /* in nanoseconds */

void vk_sketch_call(void); /* advances simulated time by the duration of one pin call */
void vk_sketch_wait(uint64_t nanoseconds);
__attribute__((noreturn)) void vk_sketch_halt(void);

/* The Arduino layer defines this function. It calls setup(), then calls loop() forever. */
void vk_sketch_main(void);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif

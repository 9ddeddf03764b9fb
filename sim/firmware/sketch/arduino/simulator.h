/* What the Arduino layer asks of vksim-sketch, which loads it. Sketches do not include this. */
#ifndef VK_ARDUINO_SIMULATOR_H
#define VK_ARDUINO_SIMULATOR_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef enum { VK_SKETCH_LOW, VK_SKETCH_HIGH, VK_SKETCH_RELEASED } vk_sketch_level;

/* These take no time. A pin that is joined to nothing reads as it is driven, or high. */
void vk_sketch_drive(unsigned pin, vk_sketch_level level);
int vk_sketch_sense(unsigned pin);
uint64_t vk_sketch_now(void); /* in nanoseconds */

void vk_sketch_call(void); /* lets the time of one pin call pass */
void vk_sketch_wait(uint64_t nanoseconds);
__attribute__((noreturn)) void vk_sketch_halt(void);

/* The layer's own: setup(), then loop() for ever. */
void vk_sketch_main(void);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif

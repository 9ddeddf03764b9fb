/* The interface between the Arduino layer and vksim-sketch, the program that loads it.
 * Sketches do not include this file. Times are in nanoseconds. */
#ifndef VK_ARDUINO_SIMULATOR_H
#define VK_ARDUINO_SIMULATOR_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef enum {
    VK_SKETCH_LOW,
    VK_SKETCH_HIGH,
    VK_SKETCH_RELEASED,
    VK_SKETCH_PULLED_UP,
    VK_SKETCH_PULLED_DOWN
} vk_sketch_level;

enum { VK_SKETCH_ON_LOW = 1, VK_SKETCH_ON_HIGH = 2, VK_SKETCH_ON_FALL = 4, VK_SKETCH_ON_RISE = 8 };

/* Only these two take simulated time. Interrupt handlers run within them. */
void vk_sketch_call(void); /* the time of one pin call */
void vk_sketch_wait(uint64_t nanoseconds);

uint64_t vk_sketch_now(void);
uint64_t vk_sketch_clock(void); /* the same, when the sketch itself asks */

void vk_sketch_drive(unsigned pin, vk_sketch_level level);
int vk_sketch_sense(unsigned pin);
int vk_sketch_read(unsigned pin); /* the same, when the sketch itself asks */

/* As a share of the reference, which is the supply if it is 0 V. */
double vk_sketch_measure(unsigned pin, double reference_volts);

/* `causes` has VK_SKETCH_ON_ bits, or is 0 to detach. */
void vk_sketch_attach(unsigned pin, void (*handler)(void), unsigned causes);
void vk_sketch_allow_interrupts(bool allowed);

void vk_sketch_move_i2c(unsigned scl, unsigned sda);
void vk_sketch_note_address(unsigned address, bool answered);
void vk_sketch_note_covered_nack(void);
void vk_sketch_note_spi(unsigned mosi, unsigned miso);

void vk_sketch_open_serial(void);
void vk_sketch_print(uint8_t byte);
int vk_sketch_receive(uint64_t byte_time); /* the next byte that has come, or -1 */

void vk_sketch_end_loop(void);
__attribute__((noreturn)) void vk_sketch_exit(int status);

/* The Arduino layer defines this function. It calls setup(), then calls loop() forever. */
void vk_sketch_main(void);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif

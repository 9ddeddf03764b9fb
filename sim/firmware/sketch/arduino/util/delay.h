/* The busy-wait delay functions of avr-libc. */
#ifndef VK_ARDUINO_DELAY_H
#define VK_ARDUINO_DELAY_H

#include "../simulator.h"

#define _delay_us(time) vk_sketch_wait((uint64_t)((time)*1e3))
#define _delay_ms(time) vk_sketch_wait((uint64_t)((time)*1e6))

#endif

/* The state of each pin, which the core and SPI share. Sketches do not include this file. */
#ifndef VK_ARDUINO_PIN_TABLE_H
#define VK_ARDUINO_PIN_TABLE_H

#include "simulator.h"

struct vk_arduino_pin {
    bool output = false, latch = false, open_drain = false;
    bool is_spi = false, spi_level = false; /* SPI sets the level in place of the latch */
    vk_sketch_level pull = VK_SKETCH_RELEASED;
};

vk_arduino_pin &vk_arduino_pin_at(uint8_t pin);

/* Passes the pin's state on to the simulator. It takes no time. */
void vk_arduino_drive(uint8_t number);

#endif

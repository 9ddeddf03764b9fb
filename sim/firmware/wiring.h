/* Connects a processor's pins to a circuit. A line has the number of the pin that drives it. */
#ifndef VK_WIRING_H
#define VK_WIRING_H

#include "sim/firmware/origins.h"

enum { VK_MCU_PINS = 96, VK_NO_PIN = -1 };

typedef struct {
    vk_pin_state state;  /* as the program has set it */
    vk_pin_state passed; /* as the circuit was last told */
    uint64_t changes;
    int line;              /* that it is on, or VK_NO_PIN; another pin's if it only listens */
    bool through_resistor; /* as A in dio=A+B, so its high is weak */
} vk_mcu_pin;

typedef struct {
    /* Filled by the processor. */
    vk_circuit *circuit;
    const void *processor;
    int (*find)(const void *processor, const char *name); /* VK_NO_PIN if there is none */
    vk_short_string (*name)(int pin);
    const char *examples; /* of names */
    vk_describe_origin *describe;

    vk_mcu_pin pins[VK_MCU_PINS];
    int drivers[VK_MAX_MODULES * VK_PINS]; /* the pins that drive a line */
    unsigned driver_count;
    bool changed; /* one of those has a state to pass on */
    vk_origins origins;
} vk_wiring;

/* An Arduino pin, as 7, D7 or A0, which is 14. VK_NO_PIN if it is none, or past the last. */
int vk_arduino_pin(const char *name, unsigned last_digital, unsigned last_analog);

/* Takes the pins from the modules' setups. With none given, an I2C-like chip goes on `scl` and
 * `sda`. Any other stays unconnected, so that the run can tell which pins moved. */
bool vk_wiring_connect(vk_wiring *wiring, int scl, int sda, vk_error *error);

/* The circuit learns of it at the next vk_wiring_drive. */
void vk_wiring_set(vk_wiring *wiring, int pin, vk_pin_state state);

/* Drives the lines whose pins have changed. More changes may follow at the same instant. */
void vk_wiring_drive(vk_wiring *wiring, const vk_origin *origin);

/* No more changes come at this instant. */
void vk_wiring_settle(vk_wiring *wiring);

/* Both of those. */
void vk_wiring_flush(vk_wiring *wiring, const vk_origin *origin);

static inline bool vk_wiring_is_connected(const vk_wiring *wiring, int pin) {
    return pin != VK_NO_PIN && wiring->pins[pin].line != VK_NO_PIN;
}

/* The program samples a connected pin, which the rules judge. */
bool vk_wiring_read(vk_wiring *wiring, int pin, const vk_origin *origin);

/* The level of a connected pin that the program does not look at. */
bool vk_wiring_level(vk_wiring *wiring, int pin, vk_time time);

/* wiring_advice.c. After the circuit has finished: remarks on what may be wrong with the pins.
 * Fails if a module got no frame and no error explains that. */
bool vk_wiring_conclude(vk_wiring *wiring, const char *name, vk_error *error);

#endif

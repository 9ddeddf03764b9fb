/* Joins a processor's pins to a chip, and remembers which code moved them. */
#ifndef VK_WIRING_H
#define VK_WIRING_H

#include "sim/engine/live.h"
#include "sim/firmware/elf/debug_info.h"

enum { VK_MCU_PINS = 96, VK_NO_PIN = -1, VK_CALL_DEPTH = 10, VK_RECENT_CALLS = 512 };

/* Code addresses, innermost first. */
typedef struct {
    vk_time time;
    unsigned depth;
    uint32_t addresses[VK_CALL_DEPTH];
} vk_calls;

typedef struct {
    /* Filled by the processor. */
    vk_live *live;
    const void *processor;
    int (*find)(const void *processor, const char *name); /* VK_NO_PIN if there is none */
    vk_short_string (*name)(int pin);
    const char *examples; /* of names */
    vk_debug_info *debug; /* or NULL */

    int pin[VK_PINS];
    int listener; /* a second pin on the data line, or VK_NO_PIN */
    uint8_t flags[VK_MCU_PINS];
    uint64_t changes[VK_MCU_PINS];

    vk_calls recent[VK_RECENT_CALLS];
    size_t next_recent;
    bool new_finding;
    vk_time traced[VK_RULES][VK_SEVERITIES]; /* 1 + the time of the case that `origin` tells of */
    vk_observer observer;
} vk_wiring;

/* An Arduino pin, as 7, D7 or A0, which is 14. VK_NO_PIN if it is none, or past the last. */
int vk_arduino_pin(const char *name, unsigned last_digital, unsigned last_analog);

/* Takes the pins from the setup. With none given, an I2C-like chip goes on `scl` and `sda`, and any
 * other stays unwired, so that the run can tell which pins moved. */
bool vk_wiring_join(vk_wiring *wiring, int scl, int sda, vk_error *error);

/* `flags` is 0, VK_PIN_HIGH or VK_PIN_FLOATING. The chip sees it at the next flush. */
void vk_wiring_set(vk_wiring *wiring, int pin, uint32_t flags);

/* Whether a flush has anything to pass on. */
bool vk_wiring_changed(const vk_wiring *wiring);
void vk_wiring_flush(vk_wiring *wiring, const vk_calls *calls);

bool vk_wiring_is_joined(const vk_wiring *wiring, int pin);

/* The level of a joined pin. With `calls`, the firmware is taking it as a sample, which is judged.
 */
bool vk_wiring_read(vk_wiring *wiring, int pin, vk_time time, const vk_calls *calls);

/* What may be wrong with the pins of a run that went badly, or "". */
vk_string vk_wiring_advice(const vk_wiring *wiring);

/* After the simulation has finished. Fails if no frame came and no error explains that. */
bool vk_wiring_conclude(vk_wiring *wiring, const char *name, vk_error *error);

#endif

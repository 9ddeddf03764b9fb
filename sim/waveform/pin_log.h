/* The opening of what a running program does to its pins, kept as a waveform. The pins and the chip
 * of a display are then found in it as they are in a file. */
#ifndef VK_PIN_LOG_H
#define VK_PIN_LOG_H

#include "sim/waveform/source.h"

typedef struct {
    vk_short_string name;
    unsigned changes; /* that are in the log */
    bool left_out;    /* of the searches, since it is known to serve something else */
} vk_logged_pin;

typedef struct {
    vk_logged_pin *pins;
    uint32_t pin_count;
    vk_changes changes;
} vk_pin_log;

typedef struct {
    uint32_t pin[VK_PINS]; /* VK_NO_LINE for an STB that is not needed */
    const vk_part *part;   /* NULL if no display was found */
    bool convincing;
    vk_string also_fits;          /* other chips that fit as well */
    const vk_part *doubtful_chip; /* one with another bus that fits nearly as well, or NULL */
} vk_found_display;

/* Every pin is released at first. The caller then names the pins. False if memory runs out. */
bool vk_pin_log_open(vk_pin_log *log, uint32_t pin_count);

void vk_pin_log_add(vk_pin_log *log, vk_time time, uint32_t pin, vk_pin_state state);

/* Finds what the module lacks: its pins if it is not connected, and else only its chip. `part` is
 * the chip that the user named, or NULL. */
vk_found_display vk_pin_log_find(const vk_pin_log *log, const vk_module *module,
                                 const vk_part *part);

/* Adds a note if pins that no module uses carry frames. The circuit's lines are the log's pins. */
void vk_pin_log_look_for_other_modules(const vk_pin_log *log, vk_circuit *circuit);

void vk_pin_log_close(vk_pin_log *log);

#endif

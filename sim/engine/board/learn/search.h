/* Finds the wirings that fit the sightings. In each, the digits share seven segment pins, and each
 * digit has a common pin of its own. Pins count from 0. */
#ifndef VK_LEARN_SEARCH_H
#define VK_LEARN_SEARCH_H

#include "sim/engine/board/learn/sighting.h"

enum { VK_SEARCH_STEPS = 4000000 };

typedef enum { VK_MARK_POINT, VK_MARK_COLON, VK_MARK_KINDS } vk_mark_kind;

typedef struct {
    uint8_t grid, seg;
} vk_led_pins;

/* A point or a colon. */
typedef struct {
    vk_when when; /* 0 if no text has it */
    bool is_wired;
    bool is_loose; /* it is not on the digit's pins, so only `when` identifies it */
    vk_led_pins pins;
} vk_mark;

typedef struct {
    bool anode; /* SEG pins are the commons, and GRID pins the segments */
    unsigned digit_count;
    vk_spelling texts[VK_MAX_SIGHTINGS]; /* padded to all digits */
    uint8_t common[VK_MAX_LEARNED_DIGITS];
    uint8_t segment[VK_POINT + 1];
    bool has_point_pin;
    vk_mark marks[VK_MAX_LEARNED_DIGITS][VK_MARK_KINDS];
    uint16_t taken[VK_MAX_GRIDS]; /* SEG masks of all these LEDs */
    unsigned lamp_count;          /* of the other LEDs that were lit */
    unsigned surprises;           /* how many things about it are unusual */
} vk_panel_wiring;

/* Masks of the pins that any fitting wiring uses. */
typedef struct {
    bool fits;
    uint16_t common[VK_MAX_LEARNED_DIGITS];
    uint16_t segment[VK_POINT + 1];
} vk_pin_choices;

typedef struct {
    bool found;
    bool gave_up; /* after VK_SEARCH_STEPS, so other wirings may fit too */
    vk_panel_wiring best;
    vk_pin_choices choices[2]; /* by `anode` */
} vk_search_result;

void vk_search_wirings(const vk_panel_leds *leds, const vk_spelling *texts, unsigned text_count,
                       vk_search_result *result);

static inline vk_led_pins vk_pins_of(bool anode, unsigned common, unsigned segment_pin) {
    return (vk_led_pins){(uint8_t)(anode ? segment_pin : common),
                         (uint8_t)(anode ? common : segment_pin)};
}

#endif

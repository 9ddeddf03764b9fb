/* The evidence in the form that the search needs: texts as digits, and registers as lit LEDs. */
#ifndef VK_LEARN_SIGHTING_H
#define VK_LEARN_SIGHTING_H

#include "sim/engine/board/learn/learn.h"

/* One bit for each sighting: those in which something is lit. */
typedef uint8_t vk_when;

typedef struct {
    unsigned count;
    char letters[VK_MAX_LEARNED_DIGITS];
    uint16_t points, colons; /* one bit for each digit */
} vk_spelling;

typedef struct {
    vk_when lit[VK_MAX_GRIDS][VK_MAX_SEGS];
    uint16_t usable[VK_MAX_GRIDS]; /* SEG masks: the pins exist, and never show power-on noise */
} vk_panel_leds;

bool vk_spell(const char *text, vk_spelling *spelling, vk_error *error);

/* With blank digits added on one side, up to `count`. */
vk_spelling vk_spelling_padded(const vk_spelling *spelling, unsigned count, bool on_left);

/* As vk_picture_text would give it. */
vk_digits_text vk_spelling_text(const vk_spelling *spelling);

vk_panel_leds vk_panel_leds_of(const vk_evidence *evidence);

/* How many usable LEDs are lit in any of these sightings. */
unsigned vk_panel_lit_count(const vk_panel_leds *leds, vk_when when);

#endif

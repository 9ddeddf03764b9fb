/* Plays an excerpt on a fresh chip, with its lines read in some way, and says how much sense that
 * makes. */
#ifndef VK_READING_H
#define VK_READING_H

#include "sim/engine/causes/excerpt.h"

/* A zeroed reading is the plain one. */
typedef struct {
    vk_pin swapped[2];   /* these two are exchanged */
    vk_pins inverted;    /* VK_PIN_HIGH for each such pin */
    vk_time deglitch;    /* shorter pulses are dropped */
    const vk_part *part; /* another chip, or NULL */
} vk_reading;

typedef struct {
    unsigned good_bytes; /* in whole frames that a correct driver could send */
    unsigned bad_bytes;  /* in other frames */
    bool varied;         /* the good frames have more than one command */
    uint8_t last_good_command;
    vk_rule_set fired; /* at any severity */
} vk_sense;

/* Changes the samples in place. */
void vk_apply_reading(vk_reading reading, vk_sample *samples, size_t count);

/* `like` gives the board and the settings. If memory runs out, nothing makes sense. */
vk_sense vk_try_reading(const vk_excerpt *excerpt, const vk_sim *like, vk_reading reading);

/* Counts the frame that has just ended. */
void vk_sense_take_frame(vk_sense *sense, const vk_sim *sim);

/* Wrong lines give a good frame now and then, but not several different ones and little else. */
static inline bool vk_makes_sense(vk_sense sense) {
    return sense.varied && sense.good_bytes >= 3 * sense.bad_bytes;
}

#endif

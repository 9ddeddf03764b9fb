/* Works out the board of an unknown panel from texts that it showed.
 *
 *   sighting.c   a text, and the LEDs that were lit with it
 *   search.c     every wiring that fits the sightings, and the most usual of them
 *   choice.c     the usual order, where a wiring leaves a choice
 *   guesses.c    what those wirings disagree on, in words
 *   learn.c      the board file, and the check that it shows the texts */
#ifndef VK_LEARN_H
#define VK_LEARN_H

#include "sim/engine/board/font.h"

enum {
    VK_MAX_SIGHTINGS = 8,
    VK_MAX_LEARNED_DIGITS = 16,
    VK_MAX_GUESSES = 64 /* more than one for each digit, point, colon and segment */
};

/* What a person read on the panel, and the chip's registers at that moment. */
typedef struct {
    const char *text;
    vk_regs regs;
} vk_sighting;

typedef struct {
    const vk_part *part;
    bool warm; /* RAM that was never written is dark, and not noise */
    unsigned count;
    vk_sighting sightings[VK_MAX_SIGHTINGS];
} vk_evidence;

typedef struct {
    unsigned count;
    vk_string at[VK_MAX_GUESSES];
} vk_guesses;

typedef struct {
    char file[32768];   /* the board file; 256 lamps and every guess fit */
    vk_string summary;  /* "4 common-cathode digits, 1 colon, 2 lamps" */
    vk_guesses guesses; /* sentences; the last ones say what would settle the rest */
} vk_learned;

/* Fails if the text has a character that no digit can show, or too many digits. */
bool vk_learn_check_text(const char *text, vk_error *error);

/* On success, the file loads and shows each text. */
bool vk_learn(const vk_evidence *evidence, vk_learned *learned, vk_error *error);

#endif

/* The inner parts of source.c and conclusion.c. */
#ifndef VK_GUESS_H
#define VK_GUESS_H

#include "sim/engine/causes/reading.h"
#include "sim/waveform/merger.h"
#include "sim/waveform/source.h"

enum { VK_MAX_CANDIDATES = 24 };

/* The lines that may be one pin, the likeliest first. */
typedef struct {
    uint32_t at[VK_MAX_CANDIDATES];
    unsigned count;
} vk_candidates;

/* pin_names.c */
bool vk_line_named(const vk_wave *wave, const char *name, uint32_t *line, vk_error *error);
vk_candidates vk_lines_usually_named(const vk_wave *wave, vk_pin pin);
vk_string vk_line_name(const vk_wave *wave, uint32_t line);
vk_string vk_signal_list(const vk_wave *wave);

/* pin_guess.c */
typedef struct {
    uint32_t line[VK_PINS];
    uint32_t rival[VK_PINS]; /* the next best choice */
    int points, rival_points;
    bool found, tied;
    bool convincing; /* most of its frames begin with a usual command */
} vk_pin_guess;

/* The lines that move in `changes`. False if there are too many to try. */
bool vk_lines_moving(const vk_changes *changes, vk_candidates *moving);

/* Tries the bus of the reading's part, or else each bus. It does not exchange lines. */
vk_pin_guess vk_guess_pins(const vk_changes *changes, const vk_candidates choices[VK_PINS],
                           vk_reading reading);

/* chip_guess.c */
typedef struct {
    const vk_part *part;  /* NULL if no chip finds a frame */
    const vk_part *rival; /* another that is just as likely, or NULL */
    const vk_part *doubt; /* one with another bus that fits nearly as well, or NULL */
    bool faultless;
    bool makes_sense; /* as in vk_makes_sense */
    vk_string also_fits;
} vk_chip_guess;

vk_chip_guess vk_guess_chip(const vk_source *source, const uint32_t line[VK_PINS],
                            const vk_setup *setup, vk_reading reading);

/* pin_choice.c: fills in the source's `line`, and reads the opening. */
bool vk_choose_pins(vk_source *source, const vk_setup *setup, vk_error *error);

/* source.c: reads until the opening has this many changes. */
enum { VK_OPENING = 16384 };
bool vk_read_opening(vk_source *source, size_t count, vk_error *error);

/* The reading that the user has asked for. */
static inline vk_reading vk_given_reading(const vk_setup *setup) {
    return (vk_reading){.inverted = setup->inverted, .deglitch = setup->hints.deglitch};
}

/* A guess must not fail on a fault that the run can name. So where the given reading makes no
 * sense, these are tried too. Returns false past the last. */
bool vk_other_reading(const vk_setup *setup, unsigned index, vk_reading *reading);

/* Guesses that try those readings. The chip is guessed on the source's `line`. */
vk_pin_guess vk_guess_pins_in_any_reading(const vk_source *source, const vk_setup *setup,
                                          const vk_candidates choices[VK_PINS]);
vk_chip_guess vk_guess_chip_in_any_reading(const vk_source *source, const vk_setup *setup);

/* advice.c */

/* "stb=A,clk=B,dio=C" after `prefix`, quoted for a shell where it needs that. */
vk_string vk_pins_argument(const vk_wave *wave, const char *prefix, const uint32_t line[VK_PINS]);

/* Guesses the pins and the chip again from the opening, and ignores the user's choice of them.
 * Returns advice if the guess has no errors and differs from what is in use, or else "".
 * `line` holds the pins in use, and may be NULL. */
vk_string vk_fresh_advice(const vk_source *source, const vk_setup *setup, const uint32_t *line);

/* other_modules.c: adds a note if lines that no module uses carry frames. */
void vk_look_for_other_modules(const vk_source *source, vk_circuit *circuit);

/* rate_guess.c: one sample, or 0 if the time stamps do not tell. */
vk_time vk_guess_resolution(const vk_changes *changes);

/* read_ahead.c */
bool vk_read_ahead_start(vk_source *source, vk_error *error);
void vk_read_ahead_stop(vk_source *source);

#endif

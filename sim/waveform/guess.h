/* The inner parts of source.c. */
#ifndef VK_GUESS_H
#define VK_GUESS_H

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
    uint32_t rival[VK_PINS];
    bool found, tied;
} vk_pin_guess;

/* The lines that move in `changes`. False if there are too many to try. */
bool vk_lines_moving(const vk_changes *changes, vk_candidates *moving);

/* `part` may be NULL. */
vk_pin_guess vk_guess_pins(const vk_changes *changes, const vk_candidates choices[VK_PINS],
                           const vk_part *part);

/* chip_guess.c */
typedef struct {
    const vk_part *part;  /* NULL if no chip finds a frame */
    const vk_part *rival; /* another that is just as likely, or NULL */
    bool faultless;
    vk_string also_fits;
} vk_chip_guess;

vk_chip_guess vk_guess_chip(const vk_source *source, const uint32_t line[VK_PINS],
                            const vk_setup *setup);

/* rate_guess.c: one sample, or 0 if the time stamps do not tell. */
vk_time vk_guess_resolution(const vk_changes *changes);

/* read_ahead.c */
bool vk_read_ahead_start(vk_source *source, vk_error *error);
void vk_read_ahead_stop(vk_source *source);

#endif

/* A waveform file as samples of a chip's pins. What the user leaves out (the pins, the chip, the
 * sample rate) is worked out from the file's opening, which is kept in memory so that a pipe needs
 * no second pass. */
#ifndef VK_SOURCE_H
#define VK_SOURCE_H

#include "sim/engine/core/setup.h"

#define VK_NO_LINE UINT32_MAX

typedef VK_ARRAY(vk_change) vk_changes;
typedef struct vk_read_ahead vk_read_ahead;

typedef struct {
    vk_wave wave;
    vk_changes opening;
    bool opening_is_all;
    uint32_t line[VK_PINS]; /* VK_NO_LINE for an STB that is not needed */
    vk_string signal[VK_PINS];
    bool pins_guessed, chip_guessed, rate_guessed;
    vk_string also_fits; /* other chips that fit as well as the chosen one */
    vk_sample first;     /* the pins when the recording begins */
    vk_time end;         /* of what has been read */
    double progress;     /* 0 to 1, or 0 if unknown */
    vk_read_ahead *pump;
} vk_source;

/* Loads the board, and completes and binds the setup. Close it whether or not this succeeds. */
bool vk_source_open(vk_source *source, const char *path, vk_setup *setup, vk_board *board,
                    vk_error *error);

/* The samples stay valid until the next call. A count of 0 is the end. */
bool vk_source_read(vk_source *source, const vk_sample **samples, size_t *count, vk_error *error);

/* Other options that make better sense of the file's opening, or "". Call it after the end. */
vk_string vk_source_advice(const vk_source *source, const vk_setup *setup);

void vk_source_close(vk_source *source);

#endif

/* A waveform file as samples of a circuit's lines. What the user leaves out (the pins, the chip,
 * the sample rate) is worked out from the file's opening. That is kept in memory, so that a pipe
 * needs no second pass. */
#ifndef VK_SOURCE_H
#define VK_SOURCE_H

#include "sim/engine/circuit.h"
#include "sim/waveform/formats/wave.h"

typedef VK_ARRAY(vk_change) vk_changes;
typedef struct vk_read_ahead vk_read_ahead;

typedef struct {
    vk_wave wave;
    vk_changes opening;
    bool opening_is_all;

    /* The file's line for each line of the circuit. With one module these are STB, CLK and DIO, and
     * an STB that is not needed is VK_NO_LINE. */
    uint32_t line[VK_SAMPLE_LINES];
    unsigned line_count;
    bool lines_are_the_files; /* for a program's pins, in place of those two */
    vk_pins inverted;         /* VK_PIN_HIGH for each line of the circuit that is read inverted */

    bool pins_guessed, chip_guessed, rate_guessed;
    vk_string also_fits;          /* other chips that fit as well as the chosen one */
    const vk_part *doubtful_chip; /* one with another bus that fits nearly as well, or NULL */
    vk_string doubtful_pins;      /* another choice that does so, or "" */
    vk_sample first;              /* the lines when the recording begins */
    vk_time end;                  /* of what has been read */
    double progress;              /* 0 to 1, or 0 if unknown */
    uint64_t dropped_pulses;      /* by "deglitch", in what has been read */
    vk_read_ahead *reader;
} vk_source;

/* Connects a circuit that has just been built to the file's signals, and powers it on. Close the
 * source whether or not this succeeds. */
bool vk_source_open(vk_source *source, const char *path, vk_circuit *circuit, vk_error *error);

/* The samples stay valid until the next call. A count of 0 is the end. */
bool vk_source_read(vk_source *source, const vk_sample **samples, size_t *count, vk_error *error);

void vk_source_close(vk_source *source);

#endif

/* The values of the settings, for one chip or for a whole circuit. sim/engine/settings.h reads
 * them from text. A zeroed setup has every default. */
#ifndef VK_SETUP_H
#define VK_SETUP_H

#include "sim/base/array.h"
#include "sim/engine/board/board.h"
#include "sim/engine/core/pins.h"
#include "sim/engine/core/test_setup.h"

#define VK_NO_PULL_UP VK_TIME_LIMIT /* a rise time that no run outlasts */

typedef enum { VK_TRACE_AUTO, VK_TRACE_HOST, VK_TRACE_WIRE } vk_trace;

typedef struct {
    vk_short_string name;
    vk_keys key; /* set by vk_setup_find_keys */
    vk_time from, to;
} vk_press;

/* What the user says about a file; 0 where they say nothing. */
typedef struct {
    double sample_rate;
    double threshold;
    bool has_threshold;
    vk_time time_step; /* of the file's time stamps */
    vk_time deglitch;  /* shorter pulses are dropped */
} vk_wave_hints;

/* A setting as the user wrote it. */
typedef struct {
    const char *name;
    char *value;
} vk_setting;

typedef struct {
    const vk_part *part;       /* NULL until it is given or chosen */
    const char *board;         /* a name or a path, or NULL */
    vk_string signal[VK_PINS]; /* from "pins"; empty where none is given */
    VK_ARRAY(vk_press) presses;
    unsigned module_count; /* how often "module" was given */
    vk_wave_hints hints;
    vk_trace trace;
    vk_pins inverted;     /* VK_PIN_HIGH for each pin that is read inverted */
    vk_time rise_time;    /* of a released line; 0 without "rc", and VK_NO_PULL_UP with "none" */
    double supply, logic; /* volts of the chip and of the host's high level; 0 if not given */
    vk_time power_on;
    bool has_power_on;
    bool warm, strict;
    bool slow_corner; /* "osc" is "slow" */
    uint32_t osc_hz, seed;
    unsigned variant;
    uint64_t allowed; /* one bit per rule */
    vk_test_setup test;

    /* These come from the recording and the circuit, not from the user. */
    vk_time resolution; /* one sample; 0 if times are exact */
    bool timeless;      /* the file has no real time axis */
    bool live;          /* a running program drives the pins, from power-on */
    bool shares_clock;  /* another chip is on the same CLK line */
    bool crossed;       /* another chip has this one's CLK as its DIO, and its DIO as CLK */

    VK_ARRAY(vk_setting) given;
} vk_setup;

/* Looks up the key of each press, on a board that has been fitted to its chip. */
bool vk_setup_find_keys(vk_setup *setup, const vk_board *board, vk_error *error);

/* The keys held at `time`. `next` is when a press next begins or ends, or VK_NEVER. */
vk_keys vk_setup_keys_at(const vk_setup *setup, vk_time time, vk_time *next);

/* Holds a key from `time` on, or releases it. False if memory runs out. */
bool vk_setup_hold(vk_setup *setup, vk_keys key, bool down, vk_time time);

void vk_setup_free(vk_setup *setup);

#endif

/* The settings of a run. The command line, the library and snapshots all give them as text, by
 * the same names. */
#ifndef VK_SETUP_H
#define VK_SETUP_H

#include "sim/engine/board/board.h"
#include "sim/engine/core/pins.h"
#include "sim/waveform/formats/wave.h"

typedef enum { VK_TRACE_AUTO, VK_TRACE_HOST, VK_TRACE_WIRE } vk_trace;

typedef struct {
    vk_short_string name;
    vk_keys key; /* set by vk_setup_bind */
    vk_time from, to;
} vk_press;

typedef struct {
    const char *name;
    char *value;
} vk_setting;

typedef struct {
    const vk_part *part;       /* NULL until it is given or chosen */
    const char *board;         /* a name or a path, or NULL */
    vk_string signal[VK_PINS]; /* from "pins"; empty where none is given */
    VK_ARRAY(vk_press) presses;
    vk_wave_hints hints;
    vk_trace trace;
    vk_time rise_time; /* of a released line; 0 without "rc" */
    vk_time power_on;
    bool has_power_on;
    bool warm, strict;
    uint32_t osc_hz, seed;
    unsigned variant;
    uint64_t allowed; /* a bit a rule */

    /* Of the recording. */
    vk_time resolution; /* one sample; 0 if times are exact */
    bool timeless;

    VK_ARRAY(vk_setting) given;
} vk_setup;

typedef struct {
    const char *name;
    const char *value; /* how help names it; NULL for a switch */
    const char *help;
    bool of_file; /* it describes one recording, not the hardware or the verdict */
} vk_setting_info;

extern const vk_setting_info vk_settings[];
extern const size_t vk_setting_count;

/* A zeroed setup has every default. A switch takes "yes" or "no". */
bool vk_setup_set(vk_setup *setup, const char *name, const char *value, vk_error *error);

bool vk_setup_has(const vk_setup *setup, const char *name);

/* Gives `setup` each setting that `other` was given. */
bool vk_setup_merge(vk_setup *setup, const vk_setup *other, vk_error *error);

/* Fits the board to `part`, which must be set by now, and finds the keys to press. */
bool vk_setup_bind(vk_setup *setup, vk_board *board, vk_error *error);

/* For live runs: loads the board, takes its chip unless one is given, and binds. */
bool vk_setup_hardware(vk_setup *setup, vk_board *board, vk_error *error);

/* The keys held at `time`. `next` is when a press next begins or ends, or VK_NEVER. */
vk_keys vk_setup_keys_at(const vk_setup *setup, vk_time time, vk_time *next);

/* Holds a key from `time` on, or lets it go. */
bool vk_setup_hold(vk_setup *setup, vk_keys key, bool down, vk_time time);

void vk_setup_free(vk_setup *setup);

#endif

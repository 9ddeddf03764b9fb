/* A waveform file of any format, as a list of signals and a stream of timed changes. */
#ifndef VK_WAVE_H
#define VK_WAVE_H

#include "sim/base/array.h"
#include "sim/base/file_guard.h"
#include "sim/base/input.h"
#include "sim/base/units.h"
#include "sim/engine/core/setup.h"

enum {
    VK_MAX_SIGNALS = 1000000,
    VK_MAX_LINES = 16 << 20,   /* bits of all signals together */
    VK_MAX_VECTOR_BITS = 4096, /* of a wider vector, the rest is not read */
    VK_MAX_CHANNELS = 1024,    /* in an analyser's or oscilloscope's file */
    VK_MAX_NAME_BYTES = 256 << 20,
    VK_BATCH = 4096 /* a reader stops once it has this many changes */
};

typedef enum {
    VK_LOW,
    VK_HIGH,
    VK_FLOATING,
    VK_UNKNOWN,
    VK_WEAK_HIGH,
    VK_UNRECORDED, /* the recording has a gap, until the line's next change */
    VK_NO_LEVEL
} vk_level;

/* A line is one bit of one signal. A change may repeat the line's level. */
typedef struct {
    vk_time time;
    uint32_t line;
    uint32_t level;
} vk_change;

typedef struct {
    size_t count;
    vk_change at[VK_BATCH + VK_MAX_VECTOR_BITS];
} vk_batch;

typedef struct {
    char *path;
    const char *name; /* the tail of `path` */
    uint32_t width;
    uint32_t first_line; /* of the rightmost bit; names of one net share their lines */
    uint32_t line_count; /* 0 for a real number or a string */
    int32_t right_index; /* as declared: 0 in [7:0] */
    bool ascending;      /* declared as [0:7] */
} vk_signal;

typedef struct vk_wave vk_wave;

struct vk_wave {
    vk_input input;
    vk_wave_hints hints;
    const char *format;
    VK_ARRAY(vk_signal) signals;
    size_t name_bytes;
    uint32_t line_count;
    uint8_t *watched;   /* one flag per line, all set at first. Clearing one is permanent, and saves
                           time. */
    double sample_rate; /* 0 if the file does not state one */
    bool sampled;       /* by an instrument, so edges are known to one sample */
    bool timeless;      /* the file's time axis is arbitrary */
    bool started;
    vk_time start, end;   /* of what has been read */
    double progress;      /* 0 to 1, or 0 if unknown */
    vk_string warning;    /* the file is damaged, but what it holds was read */
    vk_string remark;     /* a sentence on how an undamaged file was read, or "" */
    vk_string thresholds; /* a sentence on the thresholds found for voltages, or "" */
    bool (*read)(vk_wave *wave, vk_batch *batch, vk_error *error);
    void (*release)(void *reader);
    void *reader;
};

/* As VK_FAIL, with the file's name in front. */
#define VK_WAVE_FAIL(wave, error, ...)                                                             \
    (vk_error_set(error, __VA_ARGS__), VK_FAIL_IN(error, "%s", (wave)->input.name.text))

/* Close it whether or not this succeeds. */
bool vk_wave_open(vk_wave *wave, const char *path, const vk_wave_hints *hints, vk_error *error);
void vk_wave_close(vk_wave *wave);

/* Whether the file or folder opens as a waveform, with no hints. */
bool vk_is_waveform(const char *path);

/* Notes the file as an input, or the files of a folder that is one waveform. */
bool vk_guard_waveform(vk_file_guard *guard, const char *path, vk_error *error);

/* Changes come in order of time. An empty batch is the end. */
bool vk_wave_read(vk_wave *wave, vk_batch *batch, vk_error *error);

#endif

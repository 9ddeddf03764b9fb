/* Times that count from long ago, such as from 1970. They do not fit in a vk_time, so the axis is
 * moved: its 0 becomes the whole second in which the recording begins. */
#ifndef VK_TIME_AXIS_H
#define VK_TIME_AXIS_H

#include "sim/waveform/formats/wave.h"

typedef struct {
    /* The file counts in steps of factor * 10^unit picoseconds. */
    uint64_t factor;
    int unit;
    char point; /* the decimal point */
    bool moved;
    int64_t first_second; /* where the moved axis begins, before `factor` is applied */
} vk_time_axis;

/* An axis whose step is `step` * 10^unit picoseconds. The step must not be 0. */
vk_time_axis vk_time_axis_of(uint64_t step, int unit, char point);

/* Converts a number that is out of range, or any number once the axis has moved. vk_scan_decimal
 * must accept `text`. The first time of a wave moves the axis. Returns false past the limit. */
bool vk_time_axis_far(vk_time_axis *axis, vk_wave *wave, const char *text, vk_time *time);

#endif

/* A progress line on standard error, for long runs. It is shown only on a terminal. */
#ifndef VK_PROGRESS_H
#define VK_PROGRESS_H

#include "sim/base/units.h"

typedef struct {
    const char *name;
    double next; /* the wall-clock time of the next update */
    bool enabled, shown;
} vk_progress;

/* Seconds, from some fixed moment. */
double vk_wall_clock(void);

vk_progress vk_progress_start(const char *name, bool wanted);

/* `share` is the fraction that is done, or 0 if the total is not known. */
void vk_progress_show(vk_progress *progress, double share, vk_time reached);

void vk_progress_end(vk_progress *progress);

#endif

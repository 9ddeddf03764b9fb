/* A line on standard error that shows how far a long run has come. Only a terminal gets it. */
#ifndef VK_PROGRESS_H
#define VK_PROGRESS_H

#include "sim/base/units.h"

typedef struct {
    const char *name;
    double next; /* on the wall clock */
    bool enabled, shown;
} vk_progress;

/* Seconds, from some fixed moment. */
double vk_wall_clock(void);

vk_progress vk_progress_start(const char *name, bool wanted);

/* `share` is 0 where the size is not known. */
void vk_progress_show(vk_progress *progress, double share, vk_time reached);

void vk_progress_end(vk_progress *progress);

#endif

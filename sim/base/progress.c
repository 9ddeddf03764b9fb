#include "sim/base/progress.h"

#include <time.h>
#include <unistd.h>

/* In seconds. A run that ends before the first update shows no progress line. */
static const double first_update = 0.5, update_interval = 0.1;

/* Returns to the start of the line and erases it. */
#define CLEAR_LINE "\r\033[K"

double vk_wall_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

vk_progress vk_progress_start(const char *name, bool wanted) {
    return (vk_progress){.name = name,
                         .next = vk_wall_clock() + first_update,
                         .enabled = wanted && isatty(STDERR_FILENO)};
}

void vk_progress_show(vk_progress *progress, double share, vk_time reached) {
    if (!progress->enabled || vk_wall_clock() < progress->next)
        return;
    progress->next = vk_wall_clock() + update_interval;
    progress->shown = true;
    fprintf(stderr, CLEAR_LINE "%.50s: at %s", vk_base_name(progress->name),
            vk_time_text(reached).text);
    if (share > 0)
        fprintf(stderr, ", %.0f%%", 100 * share);
}

void vk_progress_end(vk_progress *progress) {
    if (progress->shown)
        fputs(CLEAR_LINE, stderr);
    progress->shown = false;
}

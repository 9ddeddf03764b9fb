#include "sim/base/progress.h"

#include <time.h>
#include <unistd.h>

double vk_wall_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

vk_progress vk_progress_start(const char *name, bool wanted) {
    return (vk_progress){name, vk_wall_clock() + 0.5, wanted && isatty(STDERR_FILENO), false};
}

void vk_progress_show(vk_progress *progress, double share, vk_time reached) {
    if (!progress->enabled || vk_wall_clock() < progress->next)
        return;
    progress->next = vk_wall_clock() + 0.1;
    progress->shown = true;
    fprintf(stderr, "\r\033[K%.50s: at %s", vk_base_name(progress->name),
            vk_time_text(reached).text);
    if (share > 0)
        fprintf(stderr, ", %.0f%%", 100 * share);
}

void vk_progress_end(vk_progress *progress) {
    if (progress->shown)
        fputs("\r\033[K", stderr);
    progress->shown = false;
}

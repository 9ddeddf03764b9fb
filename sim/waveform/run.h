/* One waveform file through one simulator, from the opening to the verdict. */
#ifndef VK_RUN_H
#define VK_RUN_H

#include "sim/engine/core/sim.h"
#include "sim/waveform/source.h"

typedef struct {
    vk_setup setup;
    vk_board board;
    vk_source source;
    vk_sim sim;
    vk_string advice;      /* other options that would explain the errors, or "" */
    bool show_progress;    /* on standard error, if the run turns out long */
    vk_time snapshot_time; /* VK_NEVER, or when to take `snapshot` */
    vk_chip snapshot;
} vk_run;

/* Works on a copy of `settings`. NULL on failure. Observers go on `sim` next. */
vk_run *vk_run_open(const char *path, const vk_setup *settings, vk_error *error);

/* Plays the whole file. It fails if no frame is found and no error explains that. */
bool vk_run_play(vk_run *run, vk_error *error);

/* The end of vk_run_play, for those who feed the simulator themselves. */
bool vk_run_conclude(vk_run *run, vk_error *error);

void vk_run_close(vk_run *run);

#endif

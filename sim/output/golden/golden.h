/* A run against its golden, which is a snapshot or another waveform. */
#ifndef VK_GOLDEN_H
#define VK_GOLDEN_H

#include "sim/output/golden/compare.h"
#include "sim/waveform/run.h"

typedef struct {
    const char *path;
    vk_comparison how;
    bool update;
} vk_golden;

/* `compare` and `tolerance` are as the user gives them, or NULL. */
bool vk_golden_configure(vk_golden *golden, const char *compare, const char *tolerance,
                         vk_error *error);

/* Adds to `setup` the snapshot's settings that it lacks. Those that describe a recording come
 * only with `same_file`. A missing golden is an error, unless it is about to be written. */
bool vk_golden_settings(const vk_golden *golden, vk_setup *setup, bool same_file, vk_error *error);

/* Opens a waveform with the golden's settings. If it is the file that the golden is named after,
 * those that describe a recording are tried too. NULL on failure. */
vk_run *vk_golden_open_run(const vk_golden *golden, const char *path, const vk_setup *settings,
                           vk_error *error);

bool vk_golden_attach(const vk_golden *golden, vk_recorder *recorder, vk_sim *sim, vk_error *error);

/* Compares what was recorded, or writes it as the golden. */
bool vk_golden_judge(const vk_golden *golden, const vk_recorder *recorder, const vk_sim *sim,
                     vk_difference *difference, vk_error *error);

#endif

/* One waveform file through one circuit, from the opening to the verdict. */
#ifndef VK_RUN_H
#define VK_RUN_H

#include "sim/engine/waveform_player.h"
#include "sim/waveform/source.h"

typedef struct {
    vk_circuit circuit; /* must stay first: vk_waveform_files finds the run from its address */
    vk_source source;
    bool show_progress; /* on standard error, if the run turns out long */
    vk_time keep_at;    /* when to call vk_circuit_keep_chips, or VK_NEVER */
} vk_run;

extern const vk_waveform_player vk_waveform_files;

/* Works on a copy of `settings`. NULL on failure. Observers go on the modules next. */
vk_run *vk_run_open(const char *path, const vk_setup *settings, vk_error *error);

/* Plays the whole file. It fails if a module gets no frame, and no error explains that. */
bool vk_run_play(vk_run *run, vk_error *error);

/* Is told how far a run has come. `share` is 0 where the size is not known. False stops it. */
typedef bool vk_loading(void *context, const char *name, double share, vk_time reached);

/* A vk_loading whose context is a vk_progress. */
bool vk_loading_on_terminal(void *progress, const char *name, double share, vk_time reached);

/* As vk_run_play, with the caller's own display of progress. */
bool vk_run_load(vk_run *run, vk_loading *loading, void *context, vk_error *error);

static inline const char *vk_run_name(const vk_run *run) {
    return run->source.wave.input.name.text;
}

void vk_run_close(vk_run *run);

#endif

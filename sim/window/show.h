/* What the window shows: a waveform file, a demo, or the user's firmware. */
#ifndef VK_SHOW_H
#define VK_SHOW_H

#include "sim/waveform/run.h"
#include "sim/window/demo/demo.h"

#include <sys/stat.h>

/* How a watched program is built again. `build` shows the new firmware, or else keeps the old. */
typedef struct {
    void *context;
    bool (*has_changed)(void *context);
    bool (*build)(void *context, vk_error *error);
} vk_rebuilding;

typedef struct {
    vk_string title, about;
    vk_circuit *circuit;
    size_t selected;       /* the module that the panels and the keyboard are for */
    const vk_tape *tape;   /* of that module */
    vk_firmware *firmware; /* NULL for a file */
    vk_demo *demo;         /* if the firmware is one */
    unsigned version;      /* counts the changes of circuit */
    bool watching;
    vk_rebuilding rebuilding;

    /* Of files. */
    const vk_setup *settings; /* or NULL */
    vk_run *run;
    char *path;
    struct stat loaded, latest;
} vk_show;

/* Plays an open run onto a new tape, and takes it over. On failure the show stays as it was, and
 * the run is closed. */
bool vk_show_run(vk_show *show, vk_run *run, const char *path, vk_loading *loading, void *context,
                 vk_error *error);
bool vk_show_file(vk_show *show, const char *path, vk_loading *loading, void *context,
                  vk_error *error);

/* True once for each change of a watched file, when its writer has come to rest. */
bool vk_show_file_changed(vk_show *show);

/* Firmware that has not yet run. Its circuit is recorded from now on. */
bool vk_show_firmware(vk_show *show, vk_firmware *firmware, const char *title, vk_error *error);

/* One that was just started. */
bool vk_show_demo(vk_show *show, vk_demo *demo, vk_error *error);

void vk_show_select(vk_show *show, size_t module);

static inline vk_module *vk_show_module(const vk_show *show) {
    return show->circuit->modules.at[show->selected];
}

void vk_show_close(vk_show *show);

#endif

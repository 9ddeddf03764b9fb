/* What the window shows: a waveform file, a demo, or the user's firmware. */
#ifndef VK_SHOW_H
#define VK_SHOW_H

#include "sim/waveform/run.h"
#include "sim/window/demo/demo.h"

#include <sys/stat.h>

/* `share` is 0 where the size is not known. False gives up. */
typedef bool vk_loading(void *context, const char *name, double share, vk_time reached);

typedef struct {
    vk_string title, about;
    const vk_tape *tape;
    vk_firmware *firmware; /* NULL for a file */
    vk_demo *demo;         /* if the firmware is one */
    unsigned takes;        /* counts the changes of tape */

    /* Of files. */
    const vk_setup *settings; /* or NULL */
    vk_run *run;
    vk_tape *file_tape;
    char *path;
    bool watching;
    struct stat loaded, seen;
} vk_show;

/* Plays an open run onto a new tape, and takes it over. On failure the show stays as it was, and
 * the run is closed. */
bool vk_show_run(vk_show *show, vk_run *run, const char *path, vk_loading *loading, void *context,
                 vk_error *error);
bool vk_show_file(vk_show *show, const char *path, vk_loading *loading, void *context,
                  vk_error *error);

/* True once for each change of a watched file, when its writer has come to rest. */
bool vk_show_file_changed(vk_show *show);

/* Firmware can be shown if its chip is taped, from before it first runs. */
bool vk_show_tape(vk_live *live, vk_error *error);
void vk_show_firmware(vk_show *show, vk_firmware *firmware, const char *title);

/* One that was just started. */
bool vk_show_demo(vk_show *show, vk_demo *demo, vk_error *error);

void vk_show_close(vk_show *show);

#endif

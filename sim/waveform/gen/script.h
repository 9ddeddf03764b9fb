/* Scripts for `vksim gen`: one step per line. docs/cli.md lists the steps. */
#ifndef VK_SCRIPT_H
#define VK_SCRIPT_H

#include "sim/engine/board/board.h"
#include "sim/waveform/gen/host.h"

enum { VK_SCRIPT_FORMAT = 1 };

typedef struct {
    vk_host host;
    const vk_board *board;
    unsigned brightness; /* for the next picture */
} vk_script;

bool vk_script_step(vk_script *script, const char *step_name, const char *argument,
                    vk_error *error);

bool vk_script_run(vk_script *script, const char *path, vk_error *error);

#endif

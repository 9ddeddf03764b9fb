/* What `vksim sketch` and `vksim avr` share: everything but the processor. */
#ifndef VK_CLI_FIRMWARE_H
#define VK_CLI_FIRMWARE_H

#include "sim/firmware/wiring.h"
#include "tools/cli/viewing.h"

typedef struct vk_bench {
    vk_output_options wanted;
    vk_viewing viewing;
    vk_live live;

    /* Sets `firmware` and `wiring`, on the chip in `live`. */
    bool (*load)(struct vk_bench *bench, const vk_command_line *line, vk_error *error);
    vk_firmware *firmware;
    vk_wiring *wiring;
} vk_bench;

/* A vk_command_handler, whose context is the bench. */
int vk_run_firmware(vk_command_line *line, void *bench);

#endif

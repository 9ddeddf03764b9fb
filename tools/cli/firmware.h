/* What `vksim sketch` and `vksim avr` share: everything but the processor. */
#ifndef VK_CLI_FIRMWARE_H
#define VK_CLI_FIRMWARE_H

#include "sim/firmware/wiring.h"
#include "tools/cli/programs.h"
#include "tools/cli/viewing.h"

typedef struct vk_firmware_command {
    const char *name; /* of the command */
    vk_output_options outputs;
    vk_viewing viewing;
    vk_circuit circuit;

    /* Sets `firmware` and `wiring`, on the powered circuit. The program does not start yet. */
    bool (*load)(struct vk_firmware_command *command, vk_command_line *line, vk_error *error);
    void *context; /* for `load` */
    vk_firmware *firmware;
    vk_wiring *wiring;
} vk_firmware_command;

/* A vk_command_handler, whose context is a vk_firmware_command. */
vk_status vk_run_firmware(vk_command_line *line, void *context, vk_error *error);

#endif

/* The commands of `vksim`. Each takes what follows its name, and returns the exit status. */
#ifndef VK_COMMANDS_H
#define VK_COMMANDS_H

#include "sim/waveform/run.h"
#include "tools/cli/outputs.h"

int vk_command_run(char **arguments);
int vk_command_check(char **arguments);
int vk_command_decode(char **arguments);
int vk_command_info(char **arguments);
int vk_command_gen(char **arguments);
int vk_command_learn(char **arguments);
int vk_command_chips(char **arguments);
int vk_command_boards(char **arguments);
int vk_command_explain(char **arguments);

/* run.c: opens a waveform with the settings of its golden, if it has one. NULL on failure. */
vk_run *vk_open_with_golden(const char *path, const vk_setup *settings, const vk_golden *golden,
                            vk_error *error);

/* folder.c: `check` on the folder that is the line's operand. */
vk_status vk_check_folder(vk_command_line *line, vk_output_options *outputs, vk_error *error);

#endif

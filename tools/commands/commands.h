/* The commands of `vksim`. Each takes what follows its name, and returns the exit status. */
#ifndef VK_COMMANDS_H
#define VK_COMMANDS_H

#include "sim/waveform/run.h"
#include "tools/cli/outputs.h"
#include "tools/cli/programs.h"

int vk_command_run(char **arguments);
int vk_command_check(char **arguments);
int vk_command_timeline(char **arguments);
int vk_command_decode(char **arguments);
int vk_command_info(char **arguments);
int vk_command_gen(char **arguments);
int vk_command_learn(char **arguments);
int vk_command_chips(char **arguments);
int vk_command_boards(char **arguments);
int vk_command_explain(char **arguments);

/* input.c: runs the line's operand, which is a waveform, a program or a snapshot that names one.
 * It is a vk_command_handler, whose context is a vk_output_options. */
vk_status vk_run_input(vk_command_line *line, void *context, vk_error *error);

/* Opens a waveform with the settings of its golden, if it has one. NULL on failure. */
vk_run *vk_open_with_golden(const char *path, const vk_setup *settings, const vk_golden *golden,
                            vk_error *error);

/* The program that runs the input which these settings name, or NULL for a waveform. */
const vk_program *vk_program_of_snapshot(const vk_setup *stored, const vk_setup *given);

typedef struct {
    const char *shard, *only;
    bool list;
} vk_folder_options;

/* folder/folder.c: `check` on the folder that is the line's operand. */
vk_status vk_check_folder(vk_command_line *line, vk_output_options *outputs,
                          const vk_folder_options *options, vk_error *error);

#endif

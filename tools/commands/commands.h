/* The commands of `vksim`. Each takes what follows its name, and returns the exit status. */
#ifndef VK_COMMANDS_H
#define VK_COMMANDS_H

#include "tools/cli/outputs.h"

int vk_command_run(char **arguments);
int vk_command_check(char **arguments);
int vk_command_decode(char **arguments);
int vk_command_info(char **arguments);
int vk_command_gen(char **arguments);
int vk_command_chips(char **arguments);
int vk_command_boards(char **arguments);
int vk_command_explain(char **arguments);

int vk_check_folder(const char *folder, const vk_setup *settings, const vk_output_options *wanted);

#endif

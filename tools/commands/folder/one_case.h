/* Runs one case of a folder. Several threads may do so at once. */
#ifndef VK_ONE_CASE_H
#define VK_ONE_CASE_H

#include "tools/cli/outputs.h"
#include "tools/commands/folder/cases.h"

typedef struct {
    vk_case test;
    char *json; /* to be freed; NULL without --json */
} vk_case_outcome;

/* The VK_FOR_ bits of the command line's settings that this case takes. */
unsigned vk_settings_of_case(const vk_folder_case *one);

void vk_run_case(const vk_folder_case *one, const vk_setup *settings,
                 const vk_output_options *outputs, vk_case_outcome *outcome);

/* program_case.c: firmware has a process of its own, which reports as in vk_print_case. */
bool vk_run_program_case(const vk_folder_case *one, const vk_setup *settings, bool update,
                         vk_case_outcome *outcome, vk_error *error);

#endif

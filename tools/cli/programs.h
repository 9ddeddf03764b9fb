/* The other vksim programs: which one runs an input, and how to hand over to it. */
#ifndef VK_PROGRAMS_H
#define VK_PROGRAMS_H

#include "sim/base/error.h"

typedef struct {
    const char *command; /* as `vksim` names it */
    const char *file;    /* of its program */
    const char *needs;   /* to be built */
    unsigned settings;   /* for one that runs firmware, its VK_FOR_ bit */
} vk_program;

/* NULL for a command that `vksim` runs itself. */
const vk_program *vk_program_of_command(const char *command);

/* The program that runs this firmware, or NULL if the input is no firmware. */
const vk_program *vk_program_of_input(const char *path);

/* To be freed. NULL, with an error, if it was not built. */
char *vk_program_path(const vk_program *program, vk_error *error);

/* Replaces this process. It sets `arguments[0]`, and returns only on failure. */
void vk_hand_over(const vk_program *program, char **arguments, vk_error *error);

/* A file in the folder of the running program; to be freed. */
char *vk_beside_program(const char *name);

#endif

/* Command lines and their help, for every vksim program. */
#ifndef VK_OPTIONS_H
#define VK_OPTIONS_H

#include "sim/output/junit.h"

enum { VK_MAX_OPERANDS = 64 };

typedef struct {
    const char *name;
    const char *value; /* how help names it; NULL for a switch */
    const char *help;
    const char **text;
    bool *flag;
} vk_option;

typedef struct {
    const char *usage; /* after "vksim " */
    const char *about;
    const char *examples;
    const char *settings;        /* the names of those it takes, or "*" for all */
    const vk_option *options[2]; /* tables that end in a zeroed row */
    unsigned least, most;        /* operands */

    /* Results. */
    vk_setup setup;
    const char *operands[VK_MAX_OPERANDS];
    unsigned count;
} vk_command_line;

/* The settings that apply to live firmware. */
#define VK_LIVE_SETTINGS "chip board pins press power-on rc osc seed variant strict allow"

typedef int vk_command_handler(vk_command_line *line, void *context);

/* Parses what follows the command's name, then acts, or prints help or the usage error. Returns
 * the exit status. */
int vk_with_options(vk_command_line *line, char **arguments, vk_command_handler *action,
                    void *context);

/* Prints the error and returns VK_NOT_RUN. */
int vk_complain(const vk_error *error);

/* Turns `status` into VK_NOT_RUN if standard output could not be written. */
int vk_flush_output(int status);

/* A file in the folder of the running program; to be freed. */
char *vk_beside_program(const char *name);

#endif

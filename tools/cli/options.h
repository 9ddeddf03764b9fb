/* Command lines and their help, for every vksim program. */
#ifndef VK_OPTIONS_H
#define VK_OPTIONS_H

#include "sim/output/junit.h"

enum { VK_MAX_OPERANDS = 64 };

/* The values of a repeatable option. Past its size, each new one replaces the last. */
typedef struct {
    const char *at[VK_MAX_MODULES + 1];
    size_t count;
} vk_text_list;

typedef enum { VK_NO_FILE, VK_INPUT_FILE, VK_OUTPUT_FILE } vk_file_use;

typedef struct {
    const char *name;
    const char *value; /* how help names it; NULL for a switch */
    const char *help;  /* NULL for one that only vksim itself gives to its other programs */

    /* One of these three gets the value. */
    const char **text;
    bool *flag;
    vk_text_list *list;

    vk_file_use file; /* if `text` names a file, the guard is told of it */
} vk_option;

typedef struct {
    const char *usage; /* after "vksim " */
    const char *about;
    const char *examples;
    unsigned settings;           /* the VK_FOR_ bits of those that it takes, or 0 */
    const vk_option *options[2]; /* tables that end in a zeroed row */
    unsigned least, most;        /* operands */
    bool takes_snapshot;         /* as its operand, which the handler then guards */

    /* Results. */
    char **arguments; /* as given */
    vk_setup setup;
    const char *operands[VK_MAX_OPERANDS];
    unsigned count;
    vk_file_guard guard; /* knows the operands, the boards and the options' files */
} vk_command_line;

/* With VK_NOT_RUN it sets `error`, unless it has already said everything. */
typedef vk_status vk_command_handler(vk_command_line *line, void *context, vk_error *error);

/* Parses what follows the command's name, then calls the handler, or prints help or the usage
 * error. Returns the exit status. */
int vk_with_options(vk_command_line *line, char **arguments, vk_command_handler *handler,
                    void *context);

#endif

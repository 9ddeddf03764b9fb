/* The command line of vksim-lockstep: the settings of `vksim run`, and a few of its own. */
#ifndef LS_OPTIONS_H
#define LS_OPTIONS_H

#include "sim/engine/settings.h"

#include <stdio.h>

typedef struct {
    vk_setup setup;
    const char *file;    /* NULL for the built-in stimulus */
    const char *against; /* a build of the RTL, or NULL for the part's own */
    const char *vcd;
    uint64_t ticks; /* 0: the usual number */
    bool soak, speed, help;
    vk_file_guard guard;
} ls_options;

/* `options` starts zeroed. Free its setup and its guard whether or not this succeeds. */
bool ls_parse_options(ls_options *options, char **arguments, vk_error *error);

void ls_print_help(FILE *out);

#endif

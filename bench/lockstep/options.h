/* The command line of vksim-lockstep. */
#ifndef LS_OPTIONS_H
#define LS_OPTIONS_H

#include "models/part.h"
#include "sim/base/error.h"

#include <stdio.h>

typedef struct {
    const vk_part *part;
    uint32_t seed;
    bool has_seed;
    const char *against; /* a build of the RTL, or NULL for the part's own */
    const char *vcd;
    uint64_t ticks; /* 0: the usual number */
    bool soak, speed, help;
} ls_options;

bool ls_parse_options(ls_options *options, int argc, char **argv, vk_error *error);
void ls_print_help(FILE *out);

#endif

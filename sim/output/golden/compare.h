/* Finds the first difference between two snapshots. */
#ifndef VK_COMPARE_H
#define VK_COMPARE_H

#include "sim/output/difference.h"
#include "sim/output/golden/snapshot.h"

typedef struct {
    vk_section section;
    bool timed;
    vk_time tolerance;
    const vk_board *board;
    size_t module, module_count; /* which module is compared, from 0, and how many the run has */
} vk_comparison;

/* A file by its path or, with none, a scratch file. */
typedef struct {
    const char *path;
    FILE *scratch;
} vk_side;

bool vk_compare(const vk_comparison *how, vk_side expected, vk_side actual,
                vk_difference *difference, vk_error *error);

#endif

/* One side of a comparison: the records of one section of a snapshot, one at a time. */
#ifndef VK_CURSOR_H
#define VK_CURSOR_H

#include "sim/output/golden/snapshot.h"

/* A file by its path or, with none, a scratch file. */
typedef struct {
    const char *path;
    FILE *scratch;
} vk_side;

typedef struct {
    /* Set by the caller. */
    vk_compare_level section;
    size_t module;
    vk_pin pin; /* edges of the other pins are skipped */
    const vk_board *board;

    vk_snapshot snapshot;
    vk_record record;
} vk_cursor;

/* Close the cursor whether or not this succeeds. */
bool vk_cursor_open(vk_cursor *cursor, vk_side file, vk_error *error);

/* Past the end, the record is not `present`, and keeps the last picture and time. */
bool vk_cursor_next(vk_cursor *cursor, vk_error *error);

void vk_cursor_close(vk_cursor *cursor);

#endif

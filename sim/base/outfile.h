/* A file that is written beside its target and renamed when whole, so a failure loses nothing. */
#ifndef VK_OUTFILE_H
#define VK_OUTFILE_H

#include "sim/base/error.h"

#include <stdio.h>

typedef struct {
    FILE *stream;
    char *target;
    char *temporary; /* NULL for "-", a pipe or a device, which are written directly */
} vk_outfile;

bool vk_outfile_open(vk_outfile *file, const char *path, vk_error *error);
bool vk_outfile_commit(vk_outfile *file, vk_error *error);

/* Safe on a zeroed or committed file. */
void vk_outfile_discard(vk_outfile *file);

/* TMPDIR, or /tmp. */
const char *vk_scratch_folder(void);

/* A nameless scratch file in TMPDIR. */
FILE *vk_scratch_file(vk_error *error);

/* Appends all of `from`, from its start, to `to`. */
bool vk_copy_stream(FILE *from, FILE *to);

#endif

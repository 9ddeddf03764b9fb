/* The one way to write a file. It has no name until it is whole, and then takes the place of its
 * target in one step. So neither a failure nor a signal loses the old file or leaves a new one. */
#ifndef VK_OUTFILE_H
#define VK_OUTFILE_H

#include "sim/base/file_guard.h"

#include <stdio.h>

typedef struct {
    FILE *stream;
    char *name;         /* as the user wrote it */
    char *target;       /* after any links; NULL for "-", /dev/stdout, a pipe or a device */
    bool beside_target; /* the stream is on the target's file system */
    bool owns_signals;
} vk_outfile;

/* Fails if the file could not be written. It changes nothing, so it can come before a long run. */
bool vk_outfile_check(const char *path, vk_error *error);

/* Fails if the guard knows the file as an input. */
bool vk_outfile_open(vk_outfile *file, const vk_file_guard *guard, const char *path,
                     vk_error *error);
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

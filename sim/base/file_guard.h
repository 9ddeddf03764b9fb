/* Knows which files a run reads and writes, so that no output can replace an input or another
 * output. Files are told apart by what they are, not by their names, so links do not fool it.
 * Pipes, devices and folders are never refused.
 *
 * vk_outfile_open needs a guard, so every output passes through one. */
#ifndef VK_FILE_GUARD_H
#define VK_FILE_GUARD_H

#include "sim/base/error.h"

typedef struct {
    void *files;       /* a tree of <search.h> */
    bool owns_signals; /* set by a program; a library must leave signals alone */
} vk_file_guard;

/* Notes a file that is read; "-" is standard input. Fails if it is an output too. Even then,
 * vk_outfile_open refuses it from now on. */
bool vk_guard_input(vk_file_guard *guard, const char *path, vk_error *error);

/* Notes a file that will be written. Fails if it is an input, or another output. */
bool vk_guard_output(vk_file_guard *guard, const char *path, vk_error *error);

/* Fails if the file is an input. It changes nothing, so several threads may call it at once. */
bool vk_guard_allows_writing(const vk_file_guard *guard, const char *path, vk_error *error);

/* Safe on a zeroed guard. */
void vk_guard_free(vk_file_guard *guard);

/* Whether both paths lead to one file or folder, which exists. */
bool vk_same_file(const char *a, const char *b);

/* The file that a write to `path` reaches, through any links, even if it does not exist yet.
 * To be freed; NULL if memory runs out. */
char *vk_final_path(const char *path);

#endif

/* Paths, lists of them, and the few operations on files that a build needs. */
#ifndef VK_PROJECT_FILES_H
#define VK_PROJECT_FILES_H

#include "sim/base/array.h"
#include "sim/base/text.h"

#include <limits.h>

typedef struct {
    char text[PATH_MAX];
} vk_path;

/* A list of texts, which it owns. It remembers a lack of memory, so one check at the end will do.
 */
typedef struct {
    char **at;
    size_t count, capacity;
    bool failed;
} vk_texts;

vk_path vk_path_of(const char *format, ...) VK_PRINTF(1, 2);

/* With no links or dots; "" if there is no such file. */
vk_path vk_real_path(const char *path);

/* The folder that holds an absolute path. */
vk_path vk_parent(const char *path);

/* From the current folder if it is inside that, and else as it is. */
vk_path vk_short_path(const char *path);

bool vk_is_folder(const char *path);
bool vk_is_file(const char *path);
bool vk_is_inside(const char *path, const char *folder);

/* Whether the name ends in a dot and one of the space-separated `extensions`. */
bool vk_has_extension(const char *name, const char *extensions);

void vk_texts_add(vk_texts *texts, const char *format, ...) VK_PRINTF(2, 3);
bool vk_texts_have(const vk_texts *texts, const char *text);
void vk_texts_free(vk_texts *texts);

/* The paths of what a folder holds, in the order of their names, without hidden ones. */
vk_texts vk_list_folder(const char *folder);

/* Adds the files with these extensions, down to `depth` levels of subfolders. It stops when the
 * list has more than `most`. */
void vk_find_files(vk_texts *files, const char *folder, const char *extensions, unsigned depth,
                   size_t most);

/* The text of a file, to be freed. Fails if it has more than `most` bytes. */
char *vk_read_text(const char *path, size_t most, vk_error *error);

/* Makes the folders above it too. */
bool vk_make_folder(const char *path);

/* Links are removed, and never followed. */
void vk_remove_tree(const char *path);

#endif

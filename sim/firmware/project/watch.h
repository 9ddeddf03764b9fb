/* Tells when a file of a build has been saved. */
#ifndef VK_PROJECT_WATCH_H
#define VK_PROJECT_WATCH_H

#include "sim/firmware/project/files.h"

typedef struct {
    vk_texts paths;
    vk_texts built, latest; /* the version of each: at the last build, and at the last look */
} vk_watched_files;

/* Adds those that are new. */
void vk_watch_files(vk_watched_files *watched, const vk_texts *paths);

/* True once for each change, when the editor has come to rest. */
bool vk_watched_files_changed(vk_watched_files *watched);

void vk_watched_files_close(vk_watched_files *watched);

#endif

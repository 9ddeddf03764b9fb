/* Folders for builds that later runs can use again, in $XDG_CACHE_HOME/vksim or ~/.cache/vksim. */
#ifndef VK_CACHE_H
#define VK_CACHE_H

#include "sim/firmware/project/files.h"

typedef struct {
    vk_path folder;
    int lock;
    bool is_temporary; /* there is no cache that can be written */
} vk_cache_entry;

/* Gives the folder for this key, once no other run holds it. Of each kind, only the most recently
 * used are kept. Call it while termination is held. */
bool vk_cache_open(vk_cache_entry *entry, const char *kind, const vk_texts *key, vk_error *error);

/* Lets other runs use it. It stays, unless it is temporary or is pruned. */
void vk_cache_unlock(vk_cache_entry *entry);

void vk_cache_close(vk_cache_entry *entry);

/* A text that changes whenever the file does, or the list of a folder's source files. */
vk_short_string vk_file_version(const char *path);

#endif

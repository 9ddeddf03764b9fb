#include "sim/firmware/project/watch.h"

#include "sim/firmware/project/cache.h"

void vk_watch_files(vk_watched_files *watched, const vk_texts *paths) {
    for (size_t i = 0; i < paths->count; i++) {
        if (vk_texts_have(&watched->paths, paths->at[i]))
            continue;
        vk_texts_add(&watched->paths, "%s", paths->at[i]);
        vk_texts_add(&watched->built, "%s", vk_file_version(paths->at[i]).text);
    }
}

static vk_texts versions_of(const vk_texts *paths) {
    vk_texts versions = {.count = 0};
    for (size_t i = 0; i < paths->count; i++)
        vk_texts_add(&versions, "%s", vk_file_version(paths->at[i]).text);
    return versions;
}

static bool are_equal(const vk_texts *a, const vk_texts *b) {
    bool equal = a->count == b->count;
    for (size_t i = 0; equal && i < a->count; i++)
        equal = strcmp(a->at[i], b->at[i]) == 0;
    return equal;
}

bool vk_watched_files_changed(vk_watched_files *watched) {
    vk_texts now = versions_of(&watched->paths);
    bool changed = are_equal(&now, &watched->latest) && !are_equal(&now, &watched->built);
    vk_texts *kept = changed ? &watched->built : &watched->latest;
    vk_texts_free(kept);
    *kept = now;
    return changed;
}

void vk_watched_files_close(vk_watched_files *watched) {
    vk_texts_free(&watched->paths);
    vk_texts_free(&watched->built);
    vk_texts_free(&watched->latest);
}

#include "sim/firmware/project/cache.h"

#include "sim/base/outfile.h"
#include "sim/base/termination.h"
#include "sim/firmware/project/project.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { KEPT_OF_EACH_KIND = 64, POLL_MICROSECONDS = 10000 };

static vk_path cache_folder(void) {
    const char *cache = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    if (cache && *cache == '/')
        return vk_path_of("%s/vksim", cache);
    return home && *home == '/' ? vk_path_of("%s/.cache/vksim", home) : (vk_path){""};
}

/* FNV-1a, over the texts with their NULs. */
static uint64_t hash_of(const vk_texts *key) {
    uint64_t hash = 0xCBF29CE484222325;
    for (size_t i = 0; i < key->count; i++) {
        for (size_t at = 0, size = strlen(key->at[i]) + 1; at < size; at++)
            hash = (hash ^ (uint8_t)key->at[i][at]) * 0x100000001B3;
    }
    return hash;
}

static int open_lock(const char *folder) {
    return open(vk_path_of("%s/lock", folder).text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
}

static void prune(const char *cache, const char *kind) {
    vk_texts entries = vk_list_folder(cache);
    const char *oldest = NULL;
    time_t oldest_use = 0;
    size_t count = 0;
    for (size_t i = 0; i < entries.count; i++) {
        struct stat status;
        if (!vk_starts_with(vk_base_name(entries.at[i]), kind) ||
            stat(vk_path_of("%s/lock", entries.at[i]).text, &status) != 0)
            continue;
        if (!count++ || status.st_mtime < oldest_use) {
            oldest = entries.at[i];
            oldest_use = status.st_mtime;
        }
    }
    int lock = count > KEPT_OF_EACH_KIND ? open_lock(oldest) : -1;
    if (lock >= 0 && flock(lock, LOCK_EX | LOCK_NB) == 0)
        vk_remove_tree(oldest);
    if (lock >= 0)
        close(lock);
    vk_texts_free(&entries);
}

/* Another run may prune the folder while this one waits, which leaves the lock with no name. */
static bool lock_folder(vk_cache_entry *entry) {
    while (!vk_termination_pending()) {
        struct stat status;
        entry->lock = vk_make_folder(entry->folder.text) ? open_lock(entry->folder.text) : -1;
        if (entry->lock < 0)
            return false;
        bool locked = flock(entry->lock, LOCK_EX | LOCK_NB) == 0;
        bool is_busy = !locked && errno == EWOULDBLOCK;
        if (locked && fstat(entry->lock, &status) == 0 && status.st_nlink)
            return futimens(entry->lock, NULL) == 0;
        vk_cache_unlock(entry);
        if (!locked && !is_busy)
            return false;
        usleep(POLL_MICROSECONDS);
    }
    return false;
}

bool vk_cache_open(vk_cache_entry *entry, const char *kind, const vk_texts *key, vk_error *error) {
    vk_path cache = cache_folder();
    *entry = (vk_cache_entry){vk_path_of("%s/%s-%016" PRIx64, cache.text, kind, hash_of(key)), -1,
                              false};
    if (key->failed)
        return VK_NO_MEMORY(error);
    /* arduino-builder takes these characters in its own folders' names as syntax. */
    if (*cache.text && !strpbrk(cache.text, "\"'{},\\") && lock_folder(entry)) {
        prune(cache.text, kind);
        return true;
    }
    vk_cache_unlock(entry);
    entry->folder = vk_path_of("%s/vksim-%s-XXXXXX", vk_real_path(vk_scratch_folder()).text, kind);
    entry->is_temporary = vk_is_folder(vk_scratch_folder()) && mkdtemp(entry->folder.text);
    return entry->is_temporary ||
           VK_FAIL(error, "cannot make a folder in %s: %s; set TMPDIR to a writable folder",
                   vk_scratch_folder(), strerror(errno));
}

void vk_cache_unlock(vk_cache_entry *entry) {
    if (entry->lock >= 0)
        close(entry->lock);
    entry->lock = -1;
}

void vk_cache_close(vk_cache_entry *entry) {
    vk_cache_unlock(entry);
    if (entry->is_temporary)
        vk_remove_tree(entry->folder.text);
    entry->is_temporary = false;
}

/* A run's outputs and an editor's backups do not count. */
static vk_short_string folder_version(const char *folder) {
    vk_texts sources = {.count = 0};
    vk_find_files(&sources, folder,
                  VK_TAB_EXTENSIONS " " VK_SOURCE_EXTENSIONS " " VK_HEADER_EXTENSIONS, 0, SIZE_MAX);
    for (size_t i = 0, count = sources.count; i < count; i++) /* a link may be pointed elsewhere */
        vk_texts_add(&sources, "%s", vk_real_path(sources.at[i]).text);
    vk_short_string version = vk_format_short("%016" PRIx64, hash_of(&sources));
    vk_texts_free(&sources);
    return version;
}

vk_short_string vk_file_version(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0)
        return vk_format_short("absent");
    if (S_ISDIR(status.st_mode))
        return folder_version(path);
    return vk_format_short("%jx-%jx-%jx.%lx", (uintmax_t)status.st_ino, (uintmax_t)status.st_size,
                           (uintmax_t)status.st_ctim.tv_sec, (unsigned long)status.st_ctim.tv_nsec);
}

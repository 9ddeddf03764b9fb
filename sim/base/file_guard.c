#include "sim/base/file_guard.h"

#include "sim/base/text.h"

#include <limits.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40 }; /* as Linux follows */

typedef struct {
    char *identity;    /* "device:inode", or the final path of a file that does not exist */
    char *output_name; /* as the user wrote it; NULL if it is no output */
    char *input_path;  /* its final path; NULL if it is no input, or standard input */
    bool is_input;
} guarded_file;

/* `name` in the folder of `path`. NULL if memory runs out. */
static char *beside(const char *path, const char *name) {
    char *joined = NULL;
    int folder_length = *name == '/' ? 0 : (int)(vk_base_name(path) - path);
    return asprintf(&joined, "%.*s%s", folder_length, path, name) < 0 ? NULL : joined;
}

static char *follow_links(const char *path) {
    char *current = strdup(path);
    char target[PATH_MAX];
    for (int links = 0; current && links < MOST_LINKS; links++) {
        ssize_t length = readlink(current, target, sizeof target - 1);
        if (length < 0)
            break;
        target[length] = 0;
        char *next = beside(current, target);
        free(current);
        current = next;
    }
    return current;
}

char *vk_final_path(const char *path) {
    char *followed = follow_links(path);
    char *folder = followed ? beside(followed, ".") : NULL;
    char *real_folder = folder ? realpath(folder, NULL) : NULL;
    char *final = NULL;
    if (real_folder && asprintf(&final, "%s/%s", real_folder, vk_base_name(followed)) >= 0)
        free(followed);
    else
        final = followed;
    free(real_folder);
    free(folder);
    return final;
}

bool vk_same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

/* Sets `*identity` to NULL for something that is not a plain file. False if memory runs out. */
static bool identify(const char *path, char **identity) {
    struct stat status;
    bool is_standard_input = strcmp(path, "-") == 0;
    bool exists = (is_standard_input ? fstat(STDIN_FILENO, &status) : stat(path, &status)) == 0;
    *identity = NULL;
    if (exists ? !S_ISREG(status.st_mode) : is_standard_input)
        return true;
    if (exists)
        *identity = strdup(
            vk_format_short("%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino).text);
    else
        *identity = vk_final_path(path);
    return *identity;
}

static int by_identity(const void *a, const void *b) {
    return strcmp(((const guarded_file *)a)->identity, ((const guarded_file *)b)->identity);
}

static void free_file(void *entry) {
    guarded_file *file = entry;
    if (file) {
        free(file->identity);
        free(file->output_name);
        free(file->input_path);
    }
    free(file);
}

/* Sets `*file` to the path's entry, which may be new, or to NULL if it needs no guard. */
static bool find_or_add(vk_file_guard *guard, const char *path, guarded_file **file,
                        vk_error *error) {
    guarded_file *fresh = calloc(1, sizeof *fresh);
    bool ok = fresh && identify(path, &fresh->identity);
    *file = NULL;
    if (ok && fresh->identity) {
        guarded_file **slot = tsearch(fresh, &guard->files, by_identity);
        ok = slot;
        *file = slot ? *slot : NULL;
    }
    if (*file != fresh)
        free_file(fresh);
    return ok || VK_NO_MEMORY(error);
}

static bool refuse_input(const char *output, vk_error *error) {
    return VK_FAIL(error, "%s: is an input too; name another file for the output", output);
}

bool vk_guard_input(vk_file_guard *guard, const char *path, vk_error *error) {
    guarded_file *file = NULL;
    if (!find_or_add(guard, path, &file, error))
        return false;
    if (!file)
        return true;
    file->is_input = true;
    if (!file->input_path && strcmp(path, "-") != 0)
        file->input_path = vk_final_path(path);
    return !file->output_name || refuse_input(file->output_name, error);
}

bool vk_guard_output(vk_file_guard *guard, const char *path, vk_error *error) {
    guarded_file *file = NULL;
    if (strcmp(path, "-") == 0)
        return true;
    if (!find_or_add(guard, path, &file, error))
        return false;
    if (!file)
        return true;
    if (file->is_input)
        return refuse_input(path, error);
    if (file->output_name) {
        file->is_input = true; /* so that neither of the two is written */
        return VK_FAIL(error, "%s: two outputs would go to this file; give each its own", path);
    }
    file->output_name = strdup(path);
    return file->output_name || VK_NO_MEMORY(error);
}

/* If an input has been deleted, a new file may have got its inode. */
static bool is_still_an_input(const guarded_file *file) {
    char *identity = NULL;
    if (!file->input_path || !identify(file->input_path, &identity))
        return file->is_input;
    bool same = identity && strcmp(identity, file->identity) == 0;
    free(identity);
    return same;
}

bool vk_guard_allows_writing(const vk_file_guard *guard, const char *path, vk_error *error) {
    guarded_file key = {.identity = NULL};
    if (strcmp(path, "-") == 0)
        return true;
    if (!identify(path, &key.identity))
        return VK_NO_MEMORY(error);
    guarded_file **found = key.identity ? tfind(&key, &guard->files, by_identity) : NULL;
    free(key.identity);
    return !found || !is_still_an_input(*found) || refuse_input(path, error);
}

void vk_guard_free(vk_file_guard *guard) {
    tdestroy(guard->files, free_file);
    guard->files = NULL;
}

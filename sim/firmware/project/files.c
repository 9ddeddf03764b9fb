#include "sim/firmware/project/files.h"

#include <dirent.h>
#include <errno.h>
#include <ftw.h>
#include <stdarg.h>
#include <sys/stat.h>

vk_path vk_path_of(const char *format, ...) {
    vk_path path;
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(path.text, sizeof path.text, format, arguments) >= (int)sizeof path.text)
        *path.text = 0; /* a path that is cut short could name another file */
    va_end(arguments);
    return path;
}

vk_path vk_real_path(const char *path) {
    vk_path real;
    if (!realpath(path, real.text))
        *real.text = 0;
    return real;
}

vk_path vk_parent(const char *path) {
    const char *slash = strrchr(path, '/');
    return vk_path_of("%.*s", slash && slash != path ? (int)(slash - path) : 1, slash ? path : ".");
}

bool vk_is_inside(const char *path, const char *folder) {
    size_t length = strlen(folder);
    return length && strncmp(path, folder, length) == 0 && path[length] == '/';
}

vk_path vk_short_path(const char *path) {
    vk_path here = vk_real_path(".");
    return vk_path_of("%s", vk_is_inside(path, here.text) ? path + strlen(here.text) + 1 : path);
}

bool vk_is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool vk_is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool vk_has_extension(const char *name, const char *extensions) {
    const char *dot = strrchr(vk_base_name(name), '.');
    return dot && dot[1] && vk_is_one_of(dot + 1, extensions);
}

void vk_texts_add(vk_texts *texts, const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    bool made = vasprintf(&text, format, arguments) >= 0;
    va_end(arguments);
    if (made && VK_PUSH(*texts, text))
        return;
    if (made)
        free(text);
    texts->failed = true;
}

bool vk_texts_have(const vk_texts *texts, const char *text) {
    for (size_t i = 0; i < texts->count; i++) {
        if (strcmp(texts->at[i], text) == 0)
            return true;
    }
    return false;
}

void vk_texts_free(vk_texts *texts) {
    for (size_t i = 0; i < texts->count; i++)
        free(texts->at[i]);
    free(texts->at);
    *texts = (vk_texts){.count = 0};
}

static int by_text(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

vk_texts vk_list_folder(const char *folder) {
    vk_texts paths = {.count = 0};
    DIR *stream = opendir(folder);
    for (const struct dirent *entry; stream && (entry = readdir(stream));) {
        if (*entry->d_name != '.')
            vk_texts_add(&paths, "%s/%s", folder, entry->d_name);
    }
    if (stream)
        closedir(stream);
    if (paths.count)
        qsort(paths.at, paths.count, sizeof *paths.at, by_text);
    return paths;
}

/* NOLINTNEXTLINE(misc-no-recursion): `depth` bounds it */
void vk_find_files(vk_texts *files, const char *folder, const char *extensions, unsigned depth,
                   size_t most) {
    vk_texts paths = vk_list_folder(folder);
    for (size_t i = 0; i < paths.count && files->count <= most; i++) {
        if (vk_has_extension(paths.at[i], extensions) && vk_is_file(paths.at[i]))
            vk_texts_add(files, "%s", paths.at[i]);
        else if (depth && vk_is_folder(paths.at[i]))
            vk_find_files(files, paths.at[i], extensions, depth - 1, most);
    }
    files->failed |= paths.failed;
    vk_texts_free(&paths);
}

char *vk_read_text(const char *path, size_t most, vk_error *error) {
    struct stat status;
    FILE *stream = fopen(path, "rbe");
    char *text = NULL;
    if (!stream || fstat(fileno(stream), &status) != 0)
        vk_error_set(error, "%s: cannot open: %s", path, strerror(errno));
    else if ((uint64_t)status.st_size > most)
        vk_error_set(error, "%s: is larger than %zu MiB, which is the most", path, most >> 20);
    else if ((text = calloc((size_t)status.st_size + 1, 1)))
        text[fread(text, 1, (size_t)status.st_size, stream)] = 0;
    else
        (void)VK_NO_MEMORY(error);
    if (stream)
        fclose(stream);
    return text;
}

bool vk_make_folder(const char *path) {
    vk_path part = vk_path_of("%s", path);
    for (char *slash = part.text; *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = 0;
        mkdir(part.text, 0777);
        *slash = '/';
    }
    return mkdir(path, 0777) == 0 || (errno == EEXIST && vk_is_folder(path));
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

void vk_remove_tree(const char *path) {
    const int open_folders = 16;
    nftw(path, remove_entry, open_folders, FTW_DEPTH | FTW_PHYS);
}

#include "sim/base/outfile.h"

#include "sim/base/termination.h"
#include "sim/base/units.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_ATTEMPTS = 100 };

static FILE *stream_of(int descriptor, const char *mode) {
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, mode);
    if (descriptor >= 0 && !stream)
        close(descriptor);
    return stream;
}

static FILE *open_nameless(const char *folder, mode_t mode) {
    return stream_of(open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, mode), "w+b");
}

/* The descriptor that a name such as /dev/stdout stands for, or -1. The shell has opened that file,
 * perhaps to append to it, so it must not be replaced. */
static int named_descriptor(const char *path) {
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    uint64_t number = 0;
    if (strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    for (size_t i = 0; i < VK_COUNT(folders); i++) {
        if (vk_starts_with(path, folders[i]) &&
            vk_parse_count(path + strlen(folders[i]), INT_MAX, &number))
            return (int)number;
    }
    return -1;
}

static bool is_written_directly(const char *path) {
    struct stat status;
    return strcmp(path, "-") == 0 || named_descriptor(path) >= 0 ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
}

static FILE *open_directly(const char *path) {
    int descriptor = named_descriptor(path);
    if (strcmp(path, "-") == 0)
        return stdout;
    return descriptor < 0 ? fopen(path, "wbe")
                          : stream_of(fcntl(descriptor, F_DUPFD_CLOEXEC, 0), "wb");
}

/* To be freed; NULL if memory runs out. */
static char *folder_of(const char *path) {
    size_t length = (size_t)(vk_base_name(path) - path);
    return length ? strndup(path, length) : strdup(".");
}

bool vk_outfile_check(const char *path, vk_error *error) {
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return VK_FAIL(error, "%s: cannot write: %s", path, strerror(EISDIR));
    if (is_written_directly(path))
        return true;
    /* Replacing a file needs no right to write to it, but a user who removed that right meant it.
     */
    if (access(path, W_OK) != 0 && (errno != ENOENT || !*path))
        return VK_FAIL(error, "%s: cannot write: %s", path, strerror(errno));
    char *target = vk_final_path(path);
    char *folder = target ? folder_of(target) : NULL;
    bool ok = folder || VK_NO_MEMORY(error);
    if (ok && access(folder, W_OK | X_OK) != 0)
        ok = VK_FAIL(error, "%s: cannot write in its folder: %s", path, strerror(errno));
    free(folder);
    free(target);
    return ok;
}

/* Not every file system has nameless files. On the others, the data waits in a scratch file. */
static void open_for_target(vk_outfile *file, const char *path) {
    vk_error unused;
    file->target = vk_final_path(path);
    char *folder = file->target ? folder_of(file->target) : NULL;
    if (!folder)
        return;
    file->stream = open_nameless(folder, 0666);
    file->beside_target = file->stream;
    if (!file->stream)
        file->stream = vk_scratch_file(&unused);
    free(folder);
}

static bool cannot_write(vk_outfile *file, const char *path, vk_error *error) {
    vk_error_set(error, "%s: cannot write: %s", path, strerror(errno));
    vk_outfile_discard(file);
    return false;
}

bool vk_outfile_open(vk_outfile *file, const vk_file_guard *guard, const char *path,
                     vk_error *error) {
    *file = (vk_outfile){.owns_signals = guard->owns_signals};
    if (!vk_guard_allows_writing(guard, path, error) || !vk_outfile_check(path, error))
        return false;
    file->name = strdup(path);
    if (is_written_directly(path))
        file->stream = open_directly(path);
    else
        open_for_target(file, path);
    return (file->stream && file->name) || cannot_write(file, path, error);
}

static bool copy_to_new_file(FILE *from, const char *path) {
    FILE *to = fopen(path, "wbxe");
    if (!to)
        return false;
    bool ok = vk_copy_stream(from, to);
    ok &= fclose(to) == 0;
    if (!ok)
        unlink(path);
    return ok;
}

/* Fails with EEXIST if the name is taken. */
static bool give_name(const vk_outfile *file, const char *path) {
    vk_short_string self = vk_format_short("/proc/self/fd/%d", fileno(file->stream));
    if (file->beside_target && linkat(AT_FDCWD, self.text, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0)
        return true;
    return copy_to_new_file(file->stream, path);
}

/* A nameless file cannot replace another, so it first gets a temporary name beside the target. */
static bool replace_target(const vk_outfile *file) {
    const char *base = vk_base_name(file->target);
    struct stat old;
    for (unsigned attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        char *temporary = NULL;
        if (asprintf(&temporary, "%.*s.vksim-%ld-%u.tmp", (int)(base - file->target), file->target,
                     (long)getpid(), attempt) < 0)
            return false;
        bool named = give_name(file, temporary);
        if (named && stat(file->target, &old) == 0)
            chmod(temporary, old.st_mode & 0777);
        bool replaced = named && rename(temporary, file->target) == 0;
        int cause = errno;
        if (named && !replaced)
            unlink(temporary);
        free(temporary);
        errno = cause;
        if (named || cause != EEXIST)
            return replaced;
    }
    return false;
}

bool vk_outfile_commit(vk_outfile *file, vk_error *error) {
    bool written = fflush(file->stream) == 0 && !ferror(file->stream);
    if (written && file->target) {
        if (file->owns_signals)
            vk_termination_hold();
        written = replace_target(file);
        if (file->owns_signals)
            vk_termination_release();
    }
    if (!written)
        return cannot_write(file, file->name, error);
    vk_outfile_discard(file);
    return true;
}

void vk_outfile_discard(vk_outfile *file) {
    if (file->stream && file->stream != stdout)
        fclose(file->stream);
    free(file->name);
    free(file->target);
    *file = (vk_outfile){0};
}

const char *vk_scratch_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

FILE *vk_scratch_file(vk_error *error) {
    const char *folder = vk_scratch_folder();
    FILE *stream = open_nameless(folder, 0600);
    if (stream)
        return stream;
    char path[4096];
    snprintf(path, sizeof path, "%s/vksim-XXXXXX", folder);
    int descriptor = mkostemp(path, O_CLOEXEC);
    stream = stream_of(descriptor, "w+b");
    if (!stream)
        vk_error_set(error, "cannot make a scratch file in %s: %s; set TMPDIR to a writable folder",
                     folder, strerror(errno));
    if (descriptor >= 0)
        unlink(path);
    return stream;
}

bool vk_copy_stream(FILE *from, FILE *to) {
    char block[16384];
    if (fflush(from) != 0 || fseek(from, 0, SEEK_SET) != 0)
        return false;
    for (size_t size = 0; (size = fread(block, 1, sizeof block, from)) > 0;) {
        if (fwrite(block, 1, size, to) != size)
            return false;
    }
    return !ferror(from);
}

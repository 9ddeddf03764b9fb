#include "sim/base/outfile.h"

#include "sim/base/termination.h"
#include "sim/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_ATTEMPTS = 100 };

static FILE *open_nameless(const char *folder, mode_t mode) {
    int descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, mode);
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "w+b");
    if (descriptor >= 0 && !stream)
        close(descriptor);
    return stream;
}

/* Not every file system has nameless files. On the others, the data waits in a scratch file. */
static void open_for_target(vk_outfile *file) {
    vk_error unused;
    char *copy = strdup(file->target);
    const char *folder = copy ? dirname(copy) : NULL;
    if (folder && access(folder, W_OK | X_OK) == 0) {
        file->stream = open_nameless(folder, 0666);
        file->beside_target = file->stream;
        if (!file->stream && errno != ENOTDIR)
            file->stream = vk_scratch_file(&unused);
    }
    free(copy);
}

static bool cannot_write(vk_outfile *file, const char *path, vk_error *error) {
    vk_error_set(error, "%s: cannot write: %s", path, strerror(errno));
    vk_outfile_discard(file);
    return false;
}

bool vk_outfile_open(vk_outfile *file, const vk_file_guard *guard, const char *path,
                     vk_error *error) {
    struct stat old;
    *file = (vk_outfile){.owns_signals = guard->owns_signals};
    if (!vk_guard_allows_writing(guard, path, error))
        return false;
    file->name = strdup(path);
    if (strcmp(path, "-") == 0) {
        file->stream = stdout;
    } else if (stat(path, &old) == 0 && !S_ISREG(old.st_mode)) {
        file->stream = fopen(path, "wbe");
    } else if (!*path) {
        errno = ENOENT;
    } else {
        file->target = vk_final_path(path);
        if (file->target)
            open_for_target(file);
    }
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
    stream = descriptor < 0 ? NULL : fdopen(descriptor, "w+b");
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

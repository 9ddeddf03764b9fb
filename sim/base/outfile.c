#include "sim/base/outfile.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static FILE *open_temporary(vk_outfile *file, const struct stat *old) {
    for (unsigned attempt = 0; attempt < 100; attempt++) {
        char *name = NULL;
        if (asprintf(&name, "%s.%ld-%u.tmp", file->target, (long)getpid(), attempt) < 0)
            return NULL;
        FILE *stream = fopen(name, "wbxe");
        if (stream) {
            file->temporary = name;
            if (old)
                fchmod(fileno(stream), old->st_mode & 0777);
            return stream;
        }
        free(name);
        if (errno != EEXIST)
            break;
    }
    return NULL;
}

static bool cannot_write(vk_outfile *file, const char *path, vk_error *error) {
    vk_error_set(error, "%s: cannot write: %s", path, strerror(errno));
    vk_outfile_discard(file);
    return false;
}

bool vk_outfile_open(vk_outfile *file, const char *path, vk_error *error) {
    struct stat old;
    bool to_stdout = strcmp(path, "-") == 0;
    bool exists = !to_stdout && stat(path, &old) == 0;
    bool direct = exists && !S_ISREG(old.st_mode);
    /* A link keeps pointing at its file. */
    *file = (vk_outfile){.target = exists && !direct ? realpath(path, NULL) : strdup(path)};
    if (to_stdout)
        file->stream = stdout;
    else if (direct)
        file->stream = fopen(path, "wbe");
    else if (file->target)
        file->stream = open_temporary(file, exists ? &old : NULL);
    return (file->stream && file->target) || cannot_write(file, path, error);
}

bool vk_outfile_commit(vk_outfile *file, vk_error *error) {
    bool written = fflush(file->stream) == 0 && !ferror(file->stream);
    if (file->stream != stdout)
        written &= fclose(file->stream) == 0;
    file->stream = NULL;
    if (!written || (file->temporary && rename(file->temporary, file->target) != 0))
        return cannot_write(file, file->target, error);
    free(file->temporary);
    free(file->target);
    *file = (vk_outfile){0};
    return true;
}

void vk_outfile_discard(vk_outfile *file) {
    if (file->stream && file->stream != stdout)
        fclose(file->stream);
    if (file->temporary)
        unlink(file->temporary);
    free(file->temporary);
    free(file->target);
    *file = (vk_outfile){0};
}

const char *vk_scratch_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

FILE *vk_scratch_file(vk_error *error) {
    const char *folder = vk_scratch_folder();
    char path[4096];
    snprintf(path, sizeof path, "%s/vksim-XXXXXX", folder);
    int descriptor = mkostemp(path, O_CLOEXEC);
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "w+b");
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

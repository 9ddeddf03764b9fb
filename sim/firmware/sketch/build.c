#include "sim/firmware/sketch/build.h"

#include "sim/base/outfile.h"
#include "sim/base/termination.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { POLL_MICROSECONDS = 2000, OPEN_FOLDERS = 16 };

/* The script gets a process group of its own, so that it can be stopped with all its compilers. */
static int spawn(pid_t *child, const char *script, const char *folder, const char *const *sources,
                 size_t count) {
    posix_spawnattr_t attributes;
    const char **arguments = calloc(count + 3, sizeof *arguments);
    if (!arguments)
        return ENOMEM;
    arguments[0] = script;
    arguments[1] = folder;
    memcpy(arguments + 2, sources, count * sizeof *sources);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    int failure = posix_spawn(child, script, NULL, &attributes, (char **)arguments, environ);
    posix_spawnattr_destroy(&attributes);
    free(arguments);
    return failure;
}

/* The folder can be removed only when nothing writes to it any more. */
static void stop_group(pid_t group) {
    prctl(PR_SET_CHILD_SUBREAPER, 1); /* the script's children then become ours to wait for */
    kill(-group, SIGKILL);
    while (waitpid(-group, NULL, 0) > 0 || errno == EINTR)
        ;
}

static bool succeeds(pid_t child) {
    while (!vk_termination_pending()) {
        int status = 0;
        pid_t ended = waitpid(child, &status, WNOHANG);
        if (ended)
            return ended == child && status == 0;
        usleep(POLL_MICROSECONDS);
    }
    stop_group(child);
    return false;
}

/* The script lists them in the file "inputs", each with a NUL after it. */
static bool guard_inputs(int folder, vk_file_guard *guard, vk_error *error) {
    int descriptor = openat(folder, "inputs", O_RDONLY | O_CLOEXEC);
    FILE *list = descriptor < 0 ? NULL : fdopen(descriptor, "rb");
    char *path = NULL;
    size_t size = 0;
    bool ok = true;
    if (!list)
        return VK_FAIL(error, "the sketch was not run");
    while (getdelim(&path, &size, 0, list) > 0)
        ok &= vk_guard_input(guard, path, error);
    free(path);
    fclose(list);
    return ok;
}

static bool build_in(const char *path, const char *script, const char *const *sources, size_t count,
                     vk_file_guard *guard, int *object, vk_error *error) {
    pid_t child = 0;
    int failure = spawn(&child, script, path, sources, count);
    if (failure)
        return VK_FAIL(error, "cannot run the Arduino layer's compile script: %s",
                       strerror(failure));
    bool built = succeeds(child);
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    bool ok = guard_inputs(folder, guard, error);
    *object = ok && built ? openat(folder, "sketch.so", O_RDONLY | O_CLOEXEC) : -1;
    if (folder >= 0)
        close(folder);
    return ok && (*object >= 0 || VK_FAIL(error, "the sketch was not run"));
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

bool vk_sketch_build(const char *script, const char *const *sources, size_t count,
                     vk_file_guard *guard, int *object, vk_error *error) {
    char folder[PATH_MAX];
    bool ok = false;
    snprintf(folder, sizeof folder, "%s/vksim-sketch-XXXXXX", vk_scratch_folder());
    vk_termination_hold();
    if (mkdtemp(folder)) {
        ok = build_in(folder, script, sources, count, guard, object, error);
        nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    } else {
        vk_error_set(error, "cannot make a folder in %s: %s; set TMPDIR to a writable folder",
                     vk_scratch_folder(), strerror(errno));
    }
    vk_termination_release();
    return ok;
}

#include "sim/firmware/project/build.h"

#include "sim/base/outfile.h"
#include "sim/base/termination.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { POLL_MICROSECONDS = 2000, DEPENDENCY_DEPTH = 20, MOST_DEPENDENCY_FILES = 100000 };

/* The errors are read by their English words. */
static vk_texts tool_environment(const char *folder) {
    vk_texts variables = {.count = 0};
    vk_texts_add(&variables, "TMPDIR=%s", folder);
    vk_texts_add(&variables, "LC_ALL=C");
    for (char **each = environ; *each; each++) {
        if (!vk_starts_with(*each, "TMPDIR=") && !vk_starts_with(*each, "LC_ALL="))
            vk_texts_add(&variables, "%s", *each);
    }
    return variables;
}

/* To be freed, but not its texts. */
static char **ended_by_null(const vk_texts *texts) {
    char **list = texts->failed ? NULL : calloc(texts->count + 1, sizeof *list);
    if (list && texts->count)
        memcpy(list, texts->at, texts->count * sizeof *list);
    return list;
}

/* The tool gets a process group of its own, so that it can be stopped with all its compilers. */
static int spawn(pid_t *child, const vk_texts *arguments, const char *folder) {
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_t actions;
    vk_texts variables = tool_environment(folder);
    char **argument_list = ended_by_null(arguments);
    char **variable_list = ended_by_null(&variables);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, vk_path_of("%s/log", folder).text,
                                     O_WRONLY | O_CREAT | O_TRUNC, 0666);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    int failure = argument_list && *argument_list && variable_list
                      ? posix_spawnp(child, *argument_list, &actions, &attributes, argument_list,
                                     variable_list)
                      : ENOMEM;
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    free(argument_list);
    free(variable_list);
    vk_texts_free(&variables);
    return failure;
}

/* The folder can be removed only when nothing writes to it any more. */
static void stop_group(pid_t group) {
    prctl(PR_SET_CHILD_SUBREAPER, 1); /* the tool's children then become ours to wait for */
    kill(-group, SIGKILL);
    while (waitpid(-group, NULL, 0) > 0 || errno == EINTR)
        ;
}

bool vk_run_tool(const vk_texts *arguments, const char *folder, bool *succeeded, vk_error *error) {
    pid_t child = 0;
    int failure = spawn(&child, arguments, folder);
    if (failure)
        return VK_FAIL(error, "cannot run %s: %s", arguments->count ? arguments->at[0] : "a build",
                       strerror(failure));
    while (!vk_termination_pending()) {
        int status = 0;
        pid_t ended = waitpid(child, &status, WNOHANG);
        *succeeded = ended == child && status == 0;
        if (ended)
            return true;
        usleep(POLL_MICROSECONDS);
    }
    stop_group(child);
    return VK_FAIL(error, "the build was stopped");
}

static void add_input(vk_build *build, const char *path) {
    if (*path && !vk_texts_have(&build->inputs, path))
        vk_texts_add(&build->inputs, "%s", path);
}

void vk_build_add_project(vk_build *build, const vk_project *project) {
    add_input(build, project->settings.text);
    for (size_t i = 0; i < project->tabs.count; i++)
        add_input(build, project->tabs.at[i]);
    for (size_t i = 0; i < project->sources.count; i++)
        add_input(build, project->sources.at[i]);
    for (size_t i = 0; i < project->headers.count; i++)
        add_input(build, vk_real_path(
                             vk_path_of("%s/%s", project->folder.text, project->headers.at[i]).text)
                             .text);
}

/* A .d file separates names with spaces, and escapes a space, # and $ inside a name. */
static void add_names_in(vk_build *build, char *text, const char *scratch) {
    for (char *at = text; *(at += strspn(at, " \n\\"));) {
        char *name = at;
        char *end = at;
        for (; *at && *at != ' ' && *at != '\n'; *end++ = *at++)
            at += (*at == '\\' && (at[1] == ' ' || at[1] == '#')) || (*at == '$' && at[1] == '$');
        at += *at != 0;
        *end = 0;
        vk_path real = vk_real_path(name);
        if (!vk_is_inside(real.text, scratch))
            add_input(build, real.text);
    }
}

void vk_build_add_dependencies(vk_build *build, const char *folder, const char *scratch) {
    vk_texts files = {.count = 0};
    vk_path real_scratch = vk_real_path(scratch);
    vk_error unused;
    vk_find_files(&files, folder, "d", DEPENDENCY_DEPTH, MOST_DEPENDENCY_FILES);
    for (size_t i = 0; i < files.count; i++) {
        char *text = vk_read_text(files.at[i], VK_MAX_SOURCE_BYTES, &unused);
        if (text)
            add_names_in(build, text, real_scratch.text);
        free(text);
    }
    vk_texts_free(&files);
}

void vk_build_add_folders(vk_build *build) {
    for (size_t i = 0, count = build->inputs.count; i < count; i++)
        add_input(build, vk_parent(build->inputs.at[i]).text);
}

bool vk_build_take_program(vk_build *build, const char *path, vk_error *error) {
    FILE *built = fopen(path, "rbe");
    if (!built)
        return VK_FAIL(error, "%s: the build left no program: %s", path, strerror(errno));
    FILE *copy = vk_scratch_file(error);
    bool copied = copy && vk_copy_stream(built, copy) && fflush(copy) == 0;
    if (copied)
        build->program = fcntl(fileno(copy), F_DUPFD_CLOEXEC, 0);
    if (copy && build->program < 0)
        vk_error_set(error, "cannot copy the program to %s: %s", vk_scratch_folder(),
                     strerror(errno));
    if (copy)
        fclose(copy);
    fclose(built);
    return build->program >= 0;
}

void vk_build_close(vk_build *build) {
    if (build->program >= 0)
        close(build->program);
    vk_texts_free(&build->inputs);
    *build = vk_no_build();
}

/* A case whose input is firmware. Another vksim program runs it, and its output is read back. */
#include "sim/base/outfile.h"
#include "sim/firmware/project/files.h"
#include "tools/commands/folder/one_case.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LOG_TAIL = 8192 }; /* bytes of a failed build's messages that are shown */

static bool list_arguments(vk_texts *list, const char *program, const vk_folder_case *one,
                           const vk_setup *settings, bool update) {
    vk_texts_add(list, "%s", program);
    vk_texts_add(list, "--as=case");
    vk_texts_add(list, "--as-name=%s", one->name);
    vk_texts_add(list, "--golden=%s", one->golden);
    if (update)
        vk_texts_add(list, "--update");
    for (size_t i = 0; i < settings->given.count; i++) {
        const vk_setting *setting = &settings->given.at[i];
        if (vk_setting_find(setting->name)->value)
            vk_texts_add(list, "--%s=%s", setting->name, setting->value);
        else
            vk_texts_add(list, "--%s", setting->name);
    }
    vk_texts_add(list, "--");
    vk_texts_add(list, "%s", one->input);
    return !list->failed && VK_PUSH(*list, NULL);
}

static bool run_process(char **arguments, FILE *output, FILE *log, int *status, vk_error *error) {
    posix_spawn_file_actions_t actions;
    pid_t child = 0;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(log), STDERR_FILENO);
    int failure = posix_spawn(&child, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (failure)
        return VK_FAIL(error, "%s: cannot run: %s", arguments[0], strerror(failure));
    while (waitpid(child, status, 0) < 0) {
        if (errno != EINTR)
            return VK_FAIL(error, "%s: cannot wait for it: %s", arguments[0], strerror(errno));
    }
    return true;
}

/* The next text that ends in a NUL. To be freed; NULL if there is none. */
static char *next_part(FILE *output) {
    char *part = NULL;
    size_t size = 0;
    if (getdelim(&part, &size, 0, output) > 0)
        return part;
    free(part);
    return NULL;
}

static bool read_outcome(FILE *output, const vk_folder_case *one, vk_status status,
                         vk_case_outcome *outcome) {
    if (fseek(output, 0, SEEK_SET) != 0)
        return false;
    char *message = next_part(output);
    char *report = next_part(output);
    outcome->json = next_part(output);
    if (outcome->json)
        outcome->test = (vk_case){.name = vk_printable(one->name),
                                  .message = vk_printable(message),
                                  .status = status,
                                  .report = report};
    else
        free(report);
    free(message);
    return outcome->json;
}

/* The error is the log's last line of vksim's own. The log itself becomes the case's report. */
static bool explain_failure(FILE *log, int status, vk_case *test, vk_error *error) {
    static const char prefix[] = "vksim: ";
    char *line = NULL;
    size_t size = 0;
    size_t report_size = 0;
    bool has_more = false;
    if (WIFSIGNALED(status))
        vk_error_set(error, "the program was stopped: %s", strsignal(WTERMSIG(status)));
    else
        vk_error_set(error, "the program ended with status %d and no report", WEXITSTATUS(status));
    FILE *report = fseek(log, -LOG_TAIL, SEEK_END) == 0 || fseek(log, 0, SEEK_SET) == 0
                       ? open_memstream(&test->report, &report_size)
                       : NULL;
    for (unsigned count = 0; report && getline(&line, &size, log) > 0; count++) {
        line[strcspn(line, "\n")] = 0;
        vk_make_printable(line);
        fprintf(report, "%s\n", line);
        has_more = count > 0;
        if (vk_starts_with(line, prefix) && !WIFSIGNALED(status))
            vk_error_set(error, "%s", line + strlen(prefix));
    }
    free(line);
    if (report)
        fclose(report);
    if (!has_more) {
        free(test->report);
        test->report = NULL;
    }
    return false;
}

bool vk_run_program_case(const vk_folder_case *one, const vk_setup *settings, bool update,
                         vk_case_outcome *outcome, vk_error *error) {
    vk_texts arguments = {.count = 0};
    char *program = vk_program_path(one->program, error);
    FILE *output = program ? vk_scratch_file(error) : NULL;
    FILE *log = output ? vk_scratch_file(error) : NULL;
    int status = 0;
    bool ok = log &&
              (list_arguments(&arguments, program, one, settings, update) || VK_NO_MEMORY(error)) &&
              run_process(arguments.at, output, log, &status, error);
    bool has_verdict = ok && WIFEXITED(status) && WEXITSTATUS(status) < VK_NOT_RUN;
    if (ok && !(has_verdict && read_outcome(output, one, (vk_status)WEXITSTATUS(status), outcome)))
        ok = explain_failure(log, status, &outcome->test, error);
    vk_texts_free(&arguments);
    free(program);
    if (output)
        fclose(output);
    if (log)
        fclose(log);
    return ok;
}

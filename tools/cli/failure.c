#include "tools/cli/failure.h"

#include "sim/output/junit.h"

#include <errno.h>

/* Returns the value of --junit, or NULL. The arguments may not have been understood, so every other
 * one is taken to be an input. */
static const char *find_junit(char **arguments, vk_file_guard *guard) {
    const char *junit = NULL;
    vk_error unused;
    for (char **at = arguments; *at; at++) {
        const char *equals = **at == '-' ? strchr(*at, '=') : NULL;
        if (strcmp(*at, "--junit") == 0 && at[1])
            junit = *++at;
        else if (vk_starts_with(*at, "--junit="))
            junit = *at + strlen("--junit=");
        else
            vk_guard_input(guard, equals ? equals + 1 : *at, &unused);
    }
    return junit;
}

void vk_fail_command(char **arguments, vk_file_guard *guard, const char *name,
                     const vk_error *error) {
    const char *junit = find_junit(arguments, guard);
    vk_case test = {.report = NULL};
    vk_error failure;
    fflush(stdout);
    fprintf(stderr, "vksim: %s\n", error->text);
    vk_case_of_error(&test, name, error);
    vk_case_set_folder(&test, name);
    /* A run that stops early has not found all of its inputs, such as a sketch's other files. So
     * only something that is clearly a report may be replaced. */
    if (!junit || strcmp(junit, "-") == 0 || !vk_junit_may_replace(junit) ||
        !vk_guard_allows_writing(guard, junit, &failure))
        return;
    if (!vk_write_junit(guard, junit, &test, 1, &failure) && strcmp(failure.text, error->text) != 0)
        fprintf(stderr, "vksim: no JUnit report was written: %s\n", failure.text);
}

bool vk_flush_output(vk_error *error) {
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           VK_FAIL(error, "cannot write to standard output: %s", strerror(errno));
}

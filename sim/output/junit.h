/* JUnit XML, with one test case per run. */
#ifndef VK_JUNIT_H
#define VK_JUNIT_H

#include "sim/base/file_guard.h"
#include "sim/output/report.h"

typedef enum { VK_PASSED, VK_FAILED, VK_NOT_RUN } vk_status; /* also the exit status */

typedef struct {
    vk_string name;
    vk_string folder;  /* JUnit's class; empty for the current folder */
    vk_string message; /* why it failed or, if it passed, what limits that */
    vk_status status;
    double seconds;
    char *report; /* to be freed; NULL if it did not run */
} vk_case;

void vk_case_of_report(vk_case *test, const vk_report *report);
void vk_case_of_error(vk_case *test, const char *name, const vk_error *error);

/* To the folder of `path`, named from the current one. */
void vk_case_set_folder(vk_case *test, const char *path);

bool vk_write_junit(const vk_file_guard *guard, const char *path, const vk_case *cases,
                    size_t count, vk_error *error);

/* Whether there is no such file, or it is empty, or it begins as a JUnit report does. */
bool vk_junit_may_replace(const char *path);

#endif

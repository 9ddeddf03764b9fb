/* JUnit XML, a test case a waveform. */
#ifndef VK_JUNIT_H
#define VK_JUNIT_H

#include "sim/output/result.h"

typedef enum { VK_PASSED, VK_FAILED, VK_NOT_RUN } vk_status; /* also the exit status */

typedef struct {
    vk_string name, message;
    vk_status status;
    double seconds;
    char *report; /* to be freed; NULL if it did not run */
} vk_case;

void vk_case_of_result(vk_case *test, const vk_result *result);
void vk_case_of_error(vk_case *test, const char *name, const vk_error *error);

bool vk_write_junit(const char *path, const vk_case *cases, size_t count, vk_error *error);

#endif

/* Failures are text for the user: the file, the place, the cause, and what to do next. */
#ifndef VK_ERROR_H
#define VK_ERROR_H

#include <stdbool.h>

#define VK_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define VK_COUNT(array) (sizeof(array) / sizeof(array)[0])

typedef struct {
    char text[1024];
} vk_error;

void vk_error_set(vk_error *error, const char *format, ...) VK_PRINTF(2, 3);

/* Puts the place ahead of a cause that is already there. */
void vk_error_prefix(vk_error *error, const char *format, ...) VK_PRINTF(2, 3);

/* For `return VK_FAIL(...)`. They are macros so that analysers see the false. */
#define VK_FAIL(error, ...) (vk_error_set(error, __VA_ARGS__), false)
#define VK_FAIL_IN(error, ...) (vk_error_prefix(error, __VA_ARGS__), false)
#define VK_NO_MEMORY(error) VK_FAIL(error, "out of memory")

#endif

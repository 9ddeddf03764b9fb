/* How every vksim program ends when it cannot run. */
#ifndef VK_FAILURE_H
#define VK_FAILURE_H

#include "sim/base/file_guard.h"

/* Prints the error. If the arguments ask for --junit, the error goes there too, so that CI is not
 * left with an older, green report. The arguments need not be valid. `name` is for the test case.
 */
void vk_fail_command(char **arguments, vk_file_guard *guard, const char *name,
                     const vk_error *error);

/* Fails if standard output could not be written. */
bool vk_flush_output(vk_error *error);

#endif

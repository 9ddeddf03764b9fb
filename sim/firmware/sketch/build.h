/* Builds a sketch with the Arduino layer's compile script. The build has a temporary folder of its
 * own, which is removed afterwards, also when a signal ends the program. */
#ifndef VK_SKETCH_BUILD_H
#define VK_SKETCH_BUILD_H

#include "sim/base/file_guard.h"

#include <stddef.h>

/* `sources` is the sketch, then its libraries. Every file that the compiler reads becomes an input
 * of `guard`. `object` gets an open descriptor of the result, which no longer has a name. */
bool vk_sketch_build(const char *script, const char *const *sources, size_t count,
                     vk_file_guard *guard, int *object, vk_error *error);

#endif

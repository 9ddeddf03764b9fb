/* Builds a sketch for this computer, with the Arduino layer's compile script. The build has a
 * temporary folder of its own, which is removed afterwards, also when a signal ends the program. */
#ifndef VK_SKETCH_BUILD_H
#define VK_SKETCH_BUILD_H

#include "sim/firmware/project/build.h"

/* `target` is NULL for the layer as an Uno. */
bool vk_build_for_host(vk_build *build, const vk_project *project, const vk_target *target,
                       const char *script, vk_error *error);

#endif

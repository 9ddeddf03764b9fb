/* Stands in for gif.c in a build without cgif. */
#include "sim/window/gif.h"

bool vk_write_gif(const vk_file_guard *guard, const char *path, vk_scene *scene, vk_time until,
                  int width, int height, vk_error *error) {
    (void)guard, (void)scene, (void)until, (void)width, (void)height;
    return VK_FAIL(error, "%s: this vksim was built without cgif, so it writes no GIF", path);
}

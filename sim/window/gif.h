/* Records the scene as an animation, with no window. */
#ifndef VK_GIF_H
#define VK_GIF_H

#include "sim/window/scene.h"

/* From the player's time to `until`, at its speed. Firmware must have run that far. */
bool vk_write_gif(const vk_file_guard *guard, const char *path, vk_scene *scene, vk_time until,
                  int width, int height, vk_error *error);

#endif

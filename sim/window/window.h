/* The SDL window: the only part of vksim that needs a display. */
#ifndef VK_WINDOW_H
#define VK_WINDOW_H

#include "sim/window/scene.h"

typedef struct vk_window vk_window;

/* A width of 0 suits the screen. NULL on failure. */
vk_window *vk_window_open(int width, int height, vk_error *error);

/* A vk_loading that shows a bar in the window that is its context. */
bool vk_window_loading(void *window, const char *name, double share, vk_time reached);

/* Until the user leaves. */
void vk_window_run(vk_window *window, vk_scene *scene);

/* Advances, draws and shows one frame. */
void vk_window_frame(vk_window *window, vk_scene *scene, double seconds);

void vk_window_close(vk_window *window);

#endif

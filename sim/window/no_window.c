/* Stands in for window.c in a build without SDL2, where --gif still works. */
#include "sim/window/window.h"

vk_window *vk_window_open(int width, int height, vk_error *error) {
    (void)width, (void)height;
    vk_error_set(error, "this vksim was built without SDL2, so it has no window; --png and --gif "
                        "draw to a file");
    return NULL;
}

bool vk_window_loading(void *window, const char *name, double share, vk_time reached) {
    (void)window, (void)name, (void)share, (void)reached;
    return false;
}

void vk_window_run(vk_window *window, vk_scene *scene) {
    (void)window, (void)scene;
}

void vk_window_close(vk_window *window) {
    (void)window;
}

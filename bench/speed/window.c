/* Times the real window: frames of each demo, and seeks in a loaded waveform. */
#include "sim/window/window.h"
#include "sim/base/progress.h"

enum { FRAMES = 300, SEEKS = 300 };

static bool keep_loading(void *context, const char *name, double share, vk_time reached) {
    (void)context, (void)name, (void)share, (void)reached;
    return true;
}

static double seconds_per_frame(vk_window *window, vk_scene *scene) {
    scene->player.time = 0;
    scene->player.playing = true;
    double began = vk_wall_clock();
    for (int frame = 0; frame < FRAMES; frame++)
        vk_window_frame(window, scene, 0.01);
    return (vk_wall_clock() - began) / FRAMES;
}

static double slowest_seek(vk_window *window, vk_scene *scene) {
    double slowest = 0;
    for (vk_time seek = 0; seek < SEEKS; seek++) {
        double began = vk_wall_clock();
        /* 127 and SEEKS have no common factor, so the seeks jump around and visit each position
         * once. */
        vk_player_seek(&scene->player,
                       vk_player_end(&scene->player) / SEEKS * (seek * 127 % SEEKS));
        vk_window_frame(window, scene, 0);
        double took = vk_wall_clock() - began;
        slowest = VK_MAX(slowest, took);
    }
    return slowest;
}

static bool measure(vk_window *window, const char *path, vk_error *error) {
    static vk_scene scene = {.player.speed = 1};
    static vk_demo demo;
    static vk_setup settings;
    vk_show *show = &scene.player.show;
    double frame = 0;
    for (const vk_demo_program *program = vk_demo_programs;
         program < vk_demo_programs + vk_demo_program_count; program++) {
        if (!vk_demo_start(&demo, program, VK_BUG_NONE, NULL, error) ||
            !vk_show_demo(show, &demo, error))
            return false;
        double took = seconds_per_frame(window, &scene);
        frame = VK_MAX(frame, took);
    }
    show->settings = &settings;
    if (!vk_setup_set(&settings, "board", "led-and-key", error) ||
        !vk_show_file(show, path, keep_loading, NULL, error))
        return false;
    double replay = seconds_per_frame(window, &scene);
    printf("frame %f\nseek %f\n", VK_MAX(frame, replay), slowest_seek(window, &scene));
    return true;
}

int main(int argc, char **argv) {
    vk_error error = {"usage: bench-window FILE"};
    vk_window *window = argc == 2 ? vk_window_open(VK_SCENE_WIDTH, VK_SCENE_HEIGHT, &error) : NULL;
    bool ok = window && measure(window, argv[1], &error);
    vk_window_close(window);
    if (!ok)
        fprintf(stderr, "%s\n", error.text);
    return ok ? 0 : 2;
}

/* Files dropped on the window. No tool can fake a drag under X, so the events are posted. */
#include "sim/window/window.h"
#include "tests/support/suite.h"

#include <SDL.h>

TEST(a_dropped_file_opens_and_a_bad_one_leaves_the_old) {
    static vk_scene scene = {.player.speed = 1};
    static vk_demo demo;
    static const char *const paths[] = {SOURCE_DIR "/docs/examples/hello.vcd",
                                        SOURCE_DIR "/CMakeLists.txt"};
    vk_error error;
    setenv("SDL_VIDEODRIVER", "dummy", 1);
    vk_window *window = vk_window_open(600, 400, &error);
    ck_assert_ptr_nonnull(window);
    ck_assert(vk_demo_start(&demo, vk_demo_programs, VK_BUG_NONE, NULL, &error) &&
              vk_show_demo(&scene.player.show, &demo, &error));
    for (size_t i = 0; i < VK_COUNT(paths); i++) {
        static SDL_Event event = {.type = SDL_DROPFILE};
        event.drop.file = (SDL_strdup)(paths[i]);
        SDL_PushEvent(&event);
    }
    SDL_PushEvent(&(SDL_Event){.type = SDL_QUIT});
    vk_window_run(window, &scene);
    ck_assert_str_eq(scene.player.show.title.text, "hello.vcd");
    ck_assert_uint_eq(scene.player.verdict.sim.frame_count, 4);
    assert_contains(scene.player.message.text, "CMakeLists.txt");
    vk_window_close(window);
}

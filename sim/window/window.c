#include "sim/window/window.h"

#include "sim/base/progress.h"
#include "sim/engine/board/font.h"
#include "sim/window/input.h"
#include "sim/window/sdl.h"

#include <math.h>

#define FRAME_SECONDS (1 / 60.0)
#define MAX_STEP_SECONDS 0.25 /* limits the jump in time after a slow frame */

enum { FILE_CHECK_MS = 200 };

struct vk_window {
    vk_sdl sdl;
    SDL_Window *handle;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    cairo_t *cairo;
    int width, height; /* in pixels */
    vk_grab grab;
    bool quitting;
    double next_progress;
    vk_string title;
};

static vk_window *fail(vk_window *window, const char *cause, vk_error *error) {
    vk_error_set(error, "cannot open a window: %s; --png FILE and --gif FILE draw without one",
                 cause);
    vk_window_close(window);
    return NULL;
}

/* X11 does not scale windows on a high-resolution screen, so the window grows on screens of more
 * than 1200 rows. It takes at most 95% of the screen's width and height. */
static void choose_default_size(const vk_window *window, int *width, int *height) {
    SDL_Rect screen = {0, 0, 1920, 1080};
    window->sdl.GetDisplayUsableBounds(0, &screen);
    double wanted = fmax(screen.h / 1200.0, 1);
    double full_screen =
        fmin(screen.w / (double)VK_SCENE_WIDTH, screen.h / (double)VK_SCENE_HEIGHT);
    double scale = fmin(wanted, 0.95 * full_screen);
    *width = (int)(VK_SCENE_WIDTH * scale);
    *height = (int)(VK_SCENE_HEIGHT * scale);
}

vk_window *vk_window_open(int width, int height, vk_error *error) {
    vk_window *window = calloc(1, sizeof *window);
    if (!window)
        return fail(window, "out of memory", error);
    if (!vk_sdl_load(&window->sdl))
        return fail(window, "SDL2 is not installed (Debian's package is libsdl2-2.0-0)", error);
    if (!getenv("DISPLAY") && !getenv("WAYLAND_DISPLAY") && !getenv("SDL_VIDEODRIVER") &&
        strcmp(window->sdl.GetPlatform(), "Linux") == 0)
        return fail(window, "there is no display", error);
    window->sdl.SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    window->sdl.SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    window->sdl.SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    /* Cairo draws each frame as one bitmap, so graphics acceleration does not help on X11. */
    window->sdl.SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    if (window->sdl.Init(SDL_INIT_VIDEO) != 0)
        return fail(window, window->sdl.GetError(), error);
    const char *driver = window->sdl.GetCurrentVideoDriver();
    if (vk_is_one_of(driver, "offscreen dummy") && !getenv("SDL_VIDEODRIVER"))
        return fail(window, "no display answers", error);
    if (!width)
        choose_default_size(window, &width, &height);
    window->handle =
        window->sdl.CreateWindow("vksim", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, width,
                                 height, SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    bool use_software = vk_is_one_of(driver, "x11 offscreen dummy");
    if (window->handle)
        window->renderer = window->sdl.CreateRenderer(window->handle, -1,
                                                      use_software ? SDL_RENDERER_SOFTWARE : 0);
    if (!window->renderer)
        return fail(window, window->sdl.GetError(), error);
    window->sdl.SetWindowMinimumSize(window->handle, VK_SCENE_WIDTH / 3, VK_SCENE_HEIGHT / 3);
    return window;
}

static void free_canvas(vk_window *window) {
    if (window->texture)
        window->sdl.DestroyTexture(window->texture);
    cairo_destroy(window->cairo);
}

static void resize_canvas(vk_window *window) {
    int width = 1;
    int height = 1;
    window->sdl.GetRendererOutputSize(window->renderer, &width, &height);
    if (width == window->width && height == window->height)
        return;
    free_canvas(window);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    window->cairo = cairo_create(surface);
    cairo_surface_destroy(surface);
    window->texture = window->sdl.CreateTexture(window->renderer, SDL_PIXELFORMAT_RGB888,
                                                SDL_TEXTUREACCESS_STREAMING, width, height);
    window->width = width;
    window->height = height;
}

static void present(vk_window *window) {
    cairo_surface_t *surface = cairo_get_target(window->cairo);
    cairo_surface_flush(surface);
    window->sdl.UpdateTexture(window->texture, NULL, cairo_image_surface_get_data(surface),
                              cairo_image_surface_get_stride(surface));
    window->sdl.RenderCopy(window->renderer, window->texture, NULL, NULL);
    window->sdl.RenderPresent(window->renderer);
}

/* The title includes the displayed digits, so that a screen reader or a script can read them. */
static void update_title(vk_window *window, const vk_player *player) {
    vk_string title = {""};
    vk_append(title.text, sizeof title.text, "vksim: %.200s", player->show.title.text);
    for (size_t i = 0; i < player->show.circuit->modules.count; i++) {
        const vk_board_view *view = &player->views[i];
        vk_picture picture = vk_picture_seen(&view->light, view->board);
        if (view->board->digit_count)
            vk_append(title.text, sizeof title.text, " [%s]",
                      vk_picture_text(&picture, view->board).text);
    }
    if (strcmp(title.text, window->title.text) != 0) {
        window->title = vk_printable(title.text);
        window->sdl.SetWindowTitle(window->handle, window->title.text);
    }
}

void vk_window_frame(vk_window *window, vk_scene *scene, double seconds) {
    vk_player_advance(&scene->player, seconds);
    vk_player_look(&scene->player);
    resize_canvas(window);
    vk_scene_draw(scene, window->cairo, window->width, window->height);
    present(window);
    update_title(window, &scene->player);
}

static bool is_quit_event(const SDL_Event *event) {
    return event->type == SDL_QUIT ||
           (event->type == SDL_KEYDOWN && event->key.keysym.sym == SDLK_ESCAPE);
}

bool vk_window_loading(void *context, const char *name, double share, vk_time reached) {
    vk_window *window = context;
    if (vk_wall_clock() < window->next_progress)
        return true;
    for (SDL_Event event; window->sdl.PollEvent(&event);) {
        window->quitting |= is_quit_event(&event);
        if (event.type == SDL_DROPFILE)
            window->sdl.free(event.drop.file);
    }
    resize_canvas(window);
    vk_scene_draw_loading(window->cairo, window->width, window->height, name, share, reached);
    present(window);
    window->next_progress = vk_wall_clock() + 0.05;
    return !window->quitting;
}

/* If loading fails, the old waveform stays open and the error is shown below it. */
static bool load(vk_window *window, vk_player *player, const char *path) {
    vk_error error = {""};
    window->next_progress = vk_wall_clock() + 0.1;
    bool ok = vk_show_file(&player->show, path, vk_window_loading, window, &error);
    player->message = vk_printable(ok ? "" : error.text);
    window->grab.what = VK_GRAB_NOTHING;
    return ok;
}

static void handle_event(vk_window *window, vk_scene *scene, const SDL_Event *event) {
    vk_player *player = &scene->player;
    int window_width = 1;
    window->sdl.GetWindowSize(window->handle, &window_width, NULL);
    /* While the user types, Escape only ends that. */
    window->quitting |= scene->is_typing ? event->type == SDL_QUIT : is_quit_event(event);
    /* SDL gives the pointer in window units. On a high-resolution screen these are not pixels. */
    double points_per_unit = window->width / scene->scale / window_width;
    vk_take_input(scene, &window->grab, event, points_per_unit);
    if (event->type != SDL_DROPFILE)
        return;
    if (load(window, player, event->drop.file)) {
        player->time = vk_player_start(player);
        player->playing = true;
    }
    window->sdl.free(event->drop.file);
}

/* Returns whether the file has changed. A player that was at the end moves to the new end. */
static bool reload_if_changed(vk_window *window, vk_player *player) {
    bool at_end = player->time >= vk_player_end(player);
    if (!vk_show_file_changed(&player->show))
        return false;
    if (load(window, player, player->show.path) && at_end)
        player->time = vk_player_end(player);
    return true;
}

/* If the build fails, the old program goes on and the error is shown below it. */
static bool rebuild_if_changed(vk_window *window, vk_scene *scene) {
    vk_player *player = &scene->player;
    const vk_rebuilding *rebuilding = &player->show.rebuilding;
    unsigned version = player->show.version;
    vk_error error = {""};
    if (!player->show.watching || !rebuilding->has_changed(rebuilding->context))
        return false;
    player->message = vk_printable("Building…");
    vk_window_frame(window, scene, 0);
    if (!rebuilding->build(rebuilding->context, &error))
        fprintf(stderr, "vksim: %s\n", error.text);
    player->message = vk_printable(error.text);
    if (player->show.version != version) {
        window->grab.what = VK_GRAB_NOTHING;
        vk_player_go_live(player);
    }
    return true;
}

void vk_window_run(vk_window *window, vk_scene *scene) {
    vk_player *player = &scene->player;
    double last_drawn = vk_wall_clock();
    double last_checked = last_drawn;
    vk_window_frame(window, scene, 0);
    while (!window->quitting) {
        SDL_Event event;
        bool playing = player->playing;
        bool changed = playing;
        /* Wait until the next frame is due. While paused, also wait for an event. */
        window->sdl.Delay((Uint32)fmax((last_drawn + FRAME_SECONDS - vk_wall_clock()) * 1000, 0));
        if (!playing)
            window->sdl.WaitEventTimeout(NULL, player->show.watching ? FILE_CHECK_MS : 1000);
        while (window->sdl.PollEvent(&event)) {
            handle_event(window, scene, &event);
            changed = true;
        }
        double now = vk_wall_clock();
        if (now - last_checked >= FILE_CHECK_MS / 1000.0) {
            changed |= player->show.firmware ? rebuild_if_changed(window, scene)
                                             : reload_if_changed(window, player);
            last_checked = now;
        }
        if (changed)
            vk_window_frame(window, scene, playing ? fmin(now - last_drawn, MAX_STEP_SECONDS) : 0);
        last_drawn = now;
    }
}

void vk_window_close(vk_window *window) {
    if (!window)
        return;
    free_canvas(window);
    if (window->renderer)
        window->sdl.DestroyRenderer(window->renderer);
    if (window->handle)
        window->sdl.DestroyWindow(window->handle);
    if (window->sdl.Quit)
        window->sdl.Quit();
    free(window);
}

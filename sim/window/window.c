#include "sim/window/window.h"

#include "sim/base/progress.h"
#include "sim/engine/board/font.h"
#include "sim/window/input.h"

#include <math.h>

#define FRAME_SECONDS (1 / 60.0)

enum { WATCH_MS = 200 };

struct vk_window {
    SDL_Window *sdl;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    cairo_t *cairo;
    int width, height; /* in pixels */
    vk_grab grab;
    bool leaving;
    double next_progress;
    vk_string title;
};

static vk_window *fail(vk_window *window, const char *cause, vk_error *error) {
    vk_error_set(error, "cannot open a window: %s; --png FILE and --gif FILE draw without one",
                 cause);
    vk_window_close(window);
    return NULL;
}

/* X11 counts in pixels however small they are, so a dense screen gets a larger window. */
static void suit_screen(int *width, int *height) {
    SDL_Rect screen = {0, 0, 1920, 1080};
    SDL_GetDisplayUsableBounds(0, &screen);
    double scale =
        fmin(fmax(screen.h / 1200.0, 1),
             0.95 * fmin(screen.w / (double)VK_SCENE_WIDTH, screen.h / (double)VK_SCENE_HEIGHT));
    *width = (int)(VK_SCENE_WIDTH * scale);
    *height = (int)(VK_SCENE_HEIGHT * scale);
}

vk_window *vk_window_open(int width, int height, vk_error *error) {
    vk_window *window = calloc(1, sizeof *window);
    if (!window)
        return fail(window, "out of memory", error);
    if (!getenv("DISPLAY") && !getenv("WAYLAND_DISPLAY") && !getenv("SDL_VIDEODRIVER") &&
        strcmp(SDL_GetPlatform(), "Linux") == 0)
        return fail(window, "there is no display", error);
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    /* A frame is one finished bitmap, so a graphics driver has nothing to add on X11. */
    SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    if (SDL_Init(SDL_INIT_VIDEO) != 0)
        return fail(window, SDL_GetError(), error);
    const char *driver = SDL_GetCurrentVideoDriver();
    if (vk_is_one_of(driver, "offscreen dummy") && !getenv("SDL_VIDEODRIVER"))
        return fail(window, "no display answers", error);
    if (!width)
        suit_screen(&width, &height);
    window->sdl = SDL_CreateWindow("vksim", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, width,
                                   height, SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    bool plain = vk_is_one_of(driver, "x11 offscreen dummy");
    if (window->sdl)
        window->renderer = SDL_CreateRenderer(window->sdl, -1, plain ? SDL_RENDERER_SOFTWARE : 0);
    if (!window->renderer)
        return fail(window, SDL_GetError(), error);
    SDL_SetWindowMinimumSize(window->sdl, VK_SCENE_WIDTH / 3, VK_SCENE_HEIGHT / 3);
    return window;
}

static void drop_canvas(vk_window *window) {
    if (window->texture)
        SDL_DestroyTexture(window->texture);
    cairo_destroy(window->cairo);
}

static void fit_canvas(vk_window *window) {
    int width = 1;
    int height = 1;
    SDL_GetRendererOutputSize(window->renderer, &width, &height);
    if (width == window->width && height == window->height)
        return;
    drop_canvas(window);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    window->cairo = cairo_create(surface);
    cairo_surface_destroy(surface);
    window->texture = SDL_CreateTexture(window->renderer, SDL_PIXELFORMAT_RGB888,
                                        SDL_TEXTUREACCESS_STREAMING, width, height);
    window->width = width;
    window->height = height;
}

static void present(vk_window *window) {
    cairo_surface_t *surface = cairo_get_target(window->cairo);
    cairo_surface_flush(surface);
    SDL_UpdateTexture(window->texture, NULL, cairo_image_surface_get_data(surface),
                      cairo_image_surface_get_stride(surface));
    SDL_RenderCopy(window->renderer, window->texture, NULL, NULL);
    SDL_RenderPresent(window->renderer);
}

/* The digits are in the title too, for a screen reader or a script. */
static void retitle(vk_window *window, const vk_player *player) {
    const vk_board *board = player->at.sim.board;
    vk_picture picture = vk_picture_seen(&player->light, board);
    vk_string title = {""};
    vk_append(title.text, sizeof title.text, "vksim: %.200s", player->show.title.text);
    if (board->digit_count)
        vk_append(title.text, sizeof title.text, " [%s]", vk_picture_text(&picture, board).text);
    if (strcmp(title.text, window->title.text) != 0)
        SDL_SetWindowTitle(window->sdl, (window->title = vk_printable(title.text)).text);
}

void vk_window_frame(vk_window *window, vk_scene *scene, double seconds) {
    vk_player_advance(&scene->player, seconds);
    vk_player_look(&scene->player);
    fit_canvas(window);
    vk_scene_draw(scene, window->cairo, window->width, window->height);
    present(window);
    retitle(window, &scene->player);
}

static bool asks_to_leave(const SDL_Event *event) {
    return event->type == SDL_QUIT ||
           (event->type == SDL_KEYDOWN && event->key.keysym.sym == SDLK_ESCAPE);
}

bool vk_window_loading(void *context, const char *name, double share, vk_time reached) {
    vk_window *window = context;
    if (vk_wall_clock() < window->next_progress)
        return true;
    for (SDL_Event event; SDL_PollEvent(&event);) {
        window->leaving |= asks_to_leave(&event);
        if (event.type == SDL_DROPFILE)
            SDL_free(event.drop.file);
    }
    fit_canvas(window);
    vk_scene_draw_loading(window->cairo, window->width, window->height, name, share, reached);
    present(window);
    window->next_progress = vk_wall_clock() + 0.05;
    return !window->leaving;
}

/* If it fails, the old waveform stays, with the reason beneath it. */
static bool load(vk_window *window, vk_player *player, const char *path) {
    vk_error error = {""};
    window->next_progress = vk_wall_clock() + 0.1;
    bool ok = vk_show_file(&player->show, path, vk_window_loading, window, &error);
    player->message = vk_printable(ok ? "" : error.text);
    window->grab.what = VK_GRAB_NOTHING;
    return ok;
}

static void take_event(vk_window *window, vk_scene *scene, const SDL_Event *event) {
    vk_player *player = &scene->player;
    int units = 1;
    SDL_GetWindowSize(window->sdl, &units, NULL);
    window->leaving |= asks_to_leave(event);
    vk_take_input(scene, &window->grab, event, window->width / scene->scale / units);
    if (event->type != SDL_DROPFILE)
        return;
    if (load(window, player, event->drop.file)) {
        player->time = vk_player_start(player);
        player->playing = true;
    }
    SDL_free(event->drop.file);
}

static bool reload(vk_window *window, vk_player *player) {
    bool at_end = player->time >= vk_player_end(player);
    if (!vk_show_file_changed(&player->show))
        return false;
    if (load(window, player, player->show.path) && at_end)
        player->time = vk_player_end(player);
    return true;
}

void vk_window_run(vk_window *window, vk_scene *scene) {
    vk_player *player = &scene->player;
    double drawn = vk_wall_clock();
    double watched = drawn;
    vk_window_frame(window, scene, 0);
    while (!window->leaving) {
        SDL_Event event;
        bool playing = player->playing;
        bool changed = playing;
        /* Paused, it sleeps until something happens. */
        SDL_Delay((Uint32)fmax((drawn + FRAME_SECONDS - vk_wall_clock()) * 1000, 0));
        if (!playing)
            SDL_WaitEventTimeout(NULL, player->show.watching ? WATCH_MS : 1000);
        for (; SDL_PollEvent(&event); changed = true)
            take_event(window, scene, &event);
        double now = vk_wall_clock();
        if (now - watched >= WATCH_MS / 1000.0) {
            changed |= reload(window, player);
            watched = now;
        }
        if (changed)
            vk_window_frame(window, scene, playing ? fmin(now - drawn, 0.25) : 0);
        drawn = now;
    }
}

void vk_window_close(vk_window *window) {
    if (!window)
        return;
    drop_canvas(window);
    if (window->renderer)
        SDL_DestroyRenderer(window->renderer);
    if (window->sdl)
        SDL_DestroyWindow(window->sdl);
    SDL_Quit();
    free(window);
}

#include "sim/window/gif.h"

#include "sim/base/outfile.h"
#include "sim/base/progress.h"
#include "sim/window/palette.h"

#include <cgif.h>
#include <math.h>

enum { FRAMES_PER_SECOND = 20, MAX_FRAMES = 120 * FRAMES_PER_SECOND };

/* The palette is chosen from this many frames, evenly spaced over the animation. */
enum { PALETTE_FRAMES = 12 };

/* A GIF counts delays in hundredths of a second. */
enum { FRAME_DELAY = 100 / FRAMES_PER_SECOND, LAST_FRAME_DELAY = 100 };

typedef struct {
    vk_scene *scene;
    cairo_t *cairo;
    int width, height, frames;
    vk_time from, until;
    vk_palette palette;
    uint8_t indices[]; /* the current frame, as one palette index per pixel */
} animation;

static const uint32_t *draw_frame(animation *movie, int frame) {
    vk_player *player = &movie->scene->player;
    double elapsed = frame * player->speed * (double)VK_SECOND / FRAMES_PER_SECOND;
    player->playing = frame + 1 < movie->frames;
    player->time = player->playing ? movie->from + (vk_time)elapsed : movie->until;
    vk_player_look(player);
    vk_scene_draw(movie->scene, movie->cairo, movie->width, movie->height);
    cairo_surface_flush(cairo_get_target(movie->cairo));
    return (const uint32_t *)cairo_image_surface_get_data(cairo_get_target(movie->cairo));
}

static int write_bytes(void *stream, const uint8_t *bytes, const size_t count) {
    fwrite(bytes, 1, count, stream); /* a write error is reported when the file is committed */
    return 0;
}

static bool encode(animation *movie, const vk_outfile *file) {
    size_t pixels = (size_t)movie->width * (size_t)movie->height;
    for (int i = 0; i < PALETTE_FRAMES; i++)
        vk_palette_learn(&movie->palette,
                         draw_frame(movie, i * (movie->frames - 1) / (PALETTE_FRAMES - 1)), pixels);
    vk_palette_choose(&movie->palette);
    CGIF *gif = cgif_newgif(&(CGIF_Config){.pGlobalPalette = movie->palette.rgb[0],
                                           .numGlobalPaletteEntries = VK_PALETTE_COLOURS,
                                           .attrFlags = CGIF_ATTR_IS_ANIMATED,
                                           .width = (uint16_t)movie->width,
                                           .height = (uint16_t)movie->height,
                                           .pWriteFn = write_bytes,
                                           .pContext = file->stream});
    vk_progress progress = vk_progress_start(file->name, true);
    for (int frame = 0; gif && frame < movie->frames; frame++) {
        vk_palette_map(&movie->palette, draw_frame(movie, frame), movie->indices, pixels);
        cgif_addframe(
            gif, &(CGIF_FrameConfig){
                     .pImageData = movie->indices,
                     .genFlags = CGIF_FRAME_GEN_USE_TRANSPARENCY | CGIF_FRAME_GEN_USE_DIFF_WINDOW,
                     .delay = frame + 1 < movie->frames ? FRAME_DELAY : LAST_FRAME_DELAY});
        vk_progress_show(&progress, (double)frame / movie->frames, movie->scene->player.time);
    }
    vk_progress_end(&progress);
    return gif && cgif_close(gif) == CGIF_OK;
}

bool vk_write_gif(const vk_file_guard *guard, const char *path, vk_scene *scene, vk_time until,
                  int width, int height, vk_error *error) {
    vk_player *player = &scene->player;
    vk_time from = VK_MIN(VK_MAX(player->time, vk_player_start(player)), until);
    double seconds = (double)(until - from) / (double)VK_SECOND / player->speed;
    if (seconds * FRAMES_PER_SECOND > MAX_FRAMES)
        return VK_FAIL(error,
                       "%s: would play for %.0f s, and the most is %d s; give --for or --speed",
                       path, seconds, MAX_FRAMES / FRAMES_PER_SECOND);
    animation *movie = calloc(1, sizeof *movie + (size_t)width * (size_t)height);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    vk_outfile file = {0};
    bool ok =
        (movie && cairo_surface_status(surface) == CAIRO_STATUS_SUCCESS) || VK_NO_MEMORY(error);
    if (ok) {
        movie->scene = scene;
        movie->cairo = cairo_create(surface);
        movie->width = width;
        movie->height = height;
        movie->frames = (int)ceil(seconds * FRAMES_PER_SECOND) + 1;
        movie->from = from;
        movie->until = until;
        scene->recording = true;
        ok = vk_outfile_open(&file, guard, path, error) &&
             (encode(movie, &file) || VK_FAIL(error, "%s: cannot encode the animation", path)) &&
             vk_outfile_commit(&file, error);
        cairo_destroy(movie->cairo);
    }
    vk_outfile_discard(&file);
    cairo_surface_destroy(surface);
    free(movie);
    return ok;
}

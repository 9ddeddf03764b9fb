#include "sim/window/gif.h"

#include "sim/base/outfile.h"
#include "sim/base/progress.h"
#include "sim/window/palette.h"

#include <cgif.h>
#include <math.h>

enum { FRAMES_PER_SECOND = 20, MOST_FRAMES = 120 * FRAMES_PER_SECOND, FRAMES_TO_LEARN = 12 };

typedef struct {
    vk_scene *scene;
    cairo_t *cairo;
    int width, height, frames;
    vk_time from, until;
    vk_palette palette;
    uint8_t indices[];
} film;

static const uint32_t *draw_frame(film *f, int frame) {
    vk_player *player = &f->scene->player;
    double elapsed = frame * player->speed * (double)VK_SECOND / FRAMES_PER_SECOND;
    player->playing = frame + 1 < f->frames;
    player->time = player->playing ? f->from + (vk_time)elapsed : f->until;
    vk_player_look(player);
    vk_scene_draw(f->scene, f->cairo, f->width, f->height);
    cairo_surface_flush(cairo_get_target(f->cairo));
    return (const uint32_t *)cairo_image_surface_get_data(cairo_get_target(f->cairo));
}

static int write_bytes(void *stream, const uint8_t *bytes, const size_t count) {
    fwrite(bytes, 1, count, stream); /* a failure shows when the file is committed */
    return 0;
}

static bool encode(film *f, const vk_outfile *file) {
    size_t pixels = (size_t)f->width * (size_t)f->height;
    for (int i = 0; i < FRAMES_TO_LEARN; i++)
        vk_palette_learn(&f->palette, draw_frame(f, i * (f->frames - 1) / (FRAMES_TO_LEARN - 1)),
                         pixels);
    vk_palette_choose(&f->palette);
    CGIF *gif = cgif_newgif(&(CGIF_Config){.pGlobalPalette = f->palette.rgb[0],
                                           .numGlobalPaletteEntries = VK_PALETTE_COLOURS,
                                           .attrFlags = CGIF_ATTR_IS_ANIMATED,
                                           .width = (uint16_t)f->width,
                                           .height = (uint16_t)f->height,
                                           .pWriteFn = write_bytes,
                                           .pContext = file->stream});
    vk_progress progress = vk_progress_start(file->name, true);
    for (int frame = 0; gif && frame < f->frames; frame++) {
        vk_palette_map(&f->palette, draw_frame(f, frame), f->indices, pixels);
        cgif_addframe(
            gif, &(CGIF_FrameConfig){
                     .pImageData = f->indices,
                     .genFlags = CGIF_FRAME_GEN_USE_TRANSPARENCY | CGIF_FRAME_GEN_USE_DIFF_WINDOW,
                     .delay = frame + 1 < f->frames ? 100 / FRAMES_PER_SECOND : 100});
        vk_progress_show(&progress, (double)frame / f->frames, f->scene->player.time);
    }
    vk_progress_end(&progress);
    return gif && cgif_close(gif) == CGIF_OK;
}

bool vk_write_gif(const vk_file_guard *guard, const char *path, vk_scene *scene, vk_time until,
                  int width, int height, vk_error *error) {
    vk_player *player = &scene->player;
    vk_time from = VK_MIN(VK_MAX(player->time, vk_player_start(player)), until);
    double seconds = (double)(until - from) / (double)VK_SECOND / player->speed;
    if (seconds * FRAMES_PER_SECOND > MOST_FRAMES)
        return VK_FAIL(error,
                       "%s: would play for %.0f s, and the most is %d s; give --for or --speed",
                       path, seconds, MOST_FRAMES / FRAMES_PER_SECOND);
    film *f = calloc(1, sizeof *f + (size_t)width * (size_t)height);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    vk_outfile file = {0};
    bool ok = (f && cairo_surface_status(surface) == CAIRO_STATUS_SUCCESS) || VK_NO_MEMORY(error);
    if (ok) {
        f->scene = scene;
        f->cairo = cairo_create(surface);
        f->width = width;
        f->height = height;
        f->frames = (int)ceil(seconds * FRAMES_PER_SECOND) + 1;
        f->from = from;
        f->until = until;
        scene->recording = true;
        ok = vk_outfile_open(&file, guard, path, error) &&
             (encode(f, &file) || VK_FAIL(error, "%s: cannot encode the animation", path)) &&
             vk_outfile_commit(&file, error);
        cairo_destroy(f->cairo);
    }
    vk_outfile_discard(&file);
    cairo_surface_destroy(surface);
    free(f);
    return ok;
}

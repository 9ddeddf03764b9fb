/* The timeline so far. */
#include "sim/api/handle.h"
#include "sim/base/units.h"

_Static_assert(sizeof((vksim_picture *)0)->lit == sizeof((vk_picture *)0)->rows, "a row per grid");

static void add_picture(void *context, const vk_shown *shown) {
    vksim *chip = context;
    if (!VK_PUSH(chip->pictures, *shown))
        (void)VK_NO_MEMORY(&chip->error);
    vk_digest_add(&chip->digest, shown);
}

/* A verdict adds the last pictures as if the run had ended. The run may then change them. */
static void forget_open_pictures(vksim *chip) {
    chip->pictures.count = chip->ended_pictures;
    chip->digest = chip->ended_digest;
}

static void add_ended_picture(void *context, const vk_shown *shown) {
    vksim *chip = context;
    forget_open_pictures(chip);
    add_picture(chip, shown);
    chip->ended_pictures = chip->pictures.count;
    chip->ended_digest = chip->digest;
}

void vk_handle_watch_pictures(vksim *chip) {
    vk_timeline_attach(&chip->timeline, &chip->module->sim, add_ended_picture, chip);
}

void vk_handle_finish_pictures(vksim *chip) {
    forget_open_pictures(chip);
    vk_timeline_finish(&chip->timeline, false, add_picture, chip);
}

size_t vksim_picture_count(vksim *chip) {
    return vk_handle_judge(chip) ? chip->pictures.count : 0;
}

const vksim_picture *vksim_picture_at(vksim *chip, size_t index) {
    if (index >= vksim_picture_count(chip))
        return NULL;
    const vk_shown *shown = &chip->pictures.at[index];
    const vk_board *board = &chip->module->board;
    chip->picture_text = vk_picture_text(&shown->picture, board);
    chip->picture = (vksim_picture){.start_ns = vk_time_ns(shown->start),
                                    .end_ns = vk_time_ns(shown->end),
                                    .brightness = shown->picture.brightness,
                                    .blur = shown->blur,
                                    .text = board->digit_count ? chip->picture_text.text : NULL};
    memcpy(chip->picture.lit, shown->picture.rows, sizeof chip->picture.lit);
    return &chip->picture;
}

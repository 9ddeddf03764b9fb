/* Light: each LED's share of time on, integrated from the SEG and GRID pins. */
#ifndef VK_LIGHT_H
#define VK_LIGHT_H

#include "sim/engine/board/board.h"

#include <string.h>

#define VK_EYE (16 * VK_MS)     /* the eye blends the light of this much time */
#define VK_VISIBLE (10 * VK_MS) /* a shorter state is not seen */
#define VK_BLINK (100 * VK_MS)  /* a gap this long is taken as intended */

typedef struct {
    float duty[VK_MAX_GRIDS][VK_MAX_SEGS];
} vk_light;

/* Which of the board's LEDs a steady state lights, and how brightly. It is the closed form of
 * the integral, for rules and goldens, which need it at every write. */
typedef struct {
    uint16_t rows[VK_MAX_GRIDS];
    uint8_t brightness; /* 0 when dark */
    uint8_t grids;      /* that share the time; 0 when dark */
} vk_picture;

typedef struct {
    vk_time start, since;
    vk_outputs outputs;
    vk_time on[VK_MAX_GRIDS][VK_MAX_SEGS];
} vk_exposure;

enum { VK_KP_LOW = 0x8000 };

/* The chip's outputs, with SEG pins connected by any held keys. VK1650's key flag lights no LED, so
 * it is moved from SEG8 to VK_KP_LOW. */
vk_outputs vk_board_outputs(const vk_board *board, const vk_chip *chip);

/* A zeroed exposure with `start` and `since` set is ready. It fits an observer's `outputs`. */
void vk_exposure_add(void *exposure, vk_time time, vk_outputs outputs);
void vk_exposure_finish(vk_exposure *exposure, vk_time time, vk_light *light);

/* What the chip shows if it is left running as it is. */
void vk_light_settled(vk_light *light, const vk_board *board, const vk_chip *chip);

/* 0 to 1, with the chip's eight settings evenly spaced so that a screen can tell them apart. */
float vk_light_level(const vk_light *light, const vk_board *board, const vk_led *led);

/* The LEDs that get any light. */
vk_picture vk_picture_seen(const vk_light *light, const vk_board *board);

vk_picture vk_picture_of(const vk_board *board, const vk_regs *regs, vk_keys held);

static inline bool vk_same_display_settings(const vk_regs *a, const vk_regs *b) {
    return a->on == b->on && a->asleep == b->asleep && a->mode == b->mode &&
           a->brightness == b->brightness;
}

/* Does what vk_picture_of would, to the picture of `before`, after at most one byte. Returns
 * whether the picture has changed. */
bool vk_picture_update(vk_picture *picture, const vk_board *board, const vk_regs *before,
                       const vk_regs *regs, vk_keys held);

/* For drawing a picture that was stored. */
void vk_light_of_picture(vk_light *light, const vk_board *board, const vk_picture *picture);

static inline bool vk_picture_same(const vk_picture *a, const vk_picture *b) {
    return memcmp(a->rows, b->rows, sizeof a->rows) == 0 && a->brightness == b->brightness &&
           a->grids == b->grids;
}

static inline bool vk_picture_dark(const vk_picture *picture) {
    return memcmp(picture->rows, (uint16_t[VK_MAX_GRIDS]){0}, sizeof picture->rows) == 0;
}

static inline bool vk_picture_lit(const vk_picture *picture, const vk_led *led) {
    return picture->rows[led->grid] >> led->seg & 1;
}

#endif

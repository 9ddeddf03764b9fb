/* Pictures of a board as files. */
#ifndef VK_PNG_H
#define VK_PNG_H

#include "sim/base/file_guard.h"
#include "sim/output/difference.h"
#include "sim/output/draw/painter.h"
#include "sim/output/timeline/timeline.h"

/* The boards are drawn one below the other, at one scale. */
bool vk_write_png(const vk_file_guard *guard, const char *path, const vk_board_view *views,
                  size_t count, vk_error *error);

/* Expected beside actual, with the LEDs that differ outlined. */
bool vk_write_difference_png(const vk_file_guard *guard, const char *path, const vk_board *board,
                             const vk_difference *difference, vk_error *error);

enum { VK_SHEET_PICTURES = 60 };

typedef struct {
    const vk_board *board;
    unsigned module; /* from 1; 0 if there is only one */
    vk_shown shown;
} vk_sheet_picture;

/* The first pictures of a timeline. */
typedef struct {
    uint64_t count; /* of all pictures, also those that found no room */
    vk_sheet_picture at[VK_SHEET_PICTURES];
} vk_contact_sheet;

/* The pictures in rows, each with its times. */
bool vk_write_sheet_png(const vk_file_guard *guard, const char *path, const vk_contact_sheet *sheet,
                        vk_error *error);

#endif

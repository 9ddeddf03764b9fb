/* Pictures of a board as files. */
#ifndef VK_PNG_H
#define VK_PNG_H

#include "sim/base/file_guard.h"
#include "sim/output/difference.h"
#include "sim/output/draw/painter.h"

/* The boards are drawn one below the other, at one scale. */
bool vk_write_png(const vk_file_guard *guard, const char *path, const vk_board_view *views,
                  size_t count, vk_error *error);

/* Expected beside actual, with the LEDs that differ outlined. */
bool vk_write_difference_png(const vk_file_guard *guard, const char *path, const vk_board *board,
                             const vk_difference *difference, vk_error *error);

#endif

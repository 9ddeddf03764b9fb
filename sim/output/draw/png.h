/* Pictures of a board as files. */
#ifndef VK_PNG_H
#define VK_PNG_H

#include "sim/output/difference.h"
#include "sim/output/draw/painter.h"

bool vk_write_png(const char *path, const vk_board *board, const vk_light *light, vk_keys down,
                  vk_error *error);

/* Expected beside actual, with the LEDs that differ outlined. */
bool vk_write_difference_png(const char *path, const vk_board *board,
                             const vk_difference *difference, vk_error *error);

#endif

/* The rule wrong-board: the RAM makes more sense with another wiring than with the board in use. */
#ifndef VK_RULES_WRONG_BOARD_H
#define VK_RULES_WRONG_BOARD_H

#include "sim/engine/rules/display.h"

/* Judges the last picture. If the digits are dark by then, it judges the one before. */
void vk_wrong_board_run_ends(const vk_display_rules *display, const vk_sim *sim,
                             vk_findings *findings);

#endif

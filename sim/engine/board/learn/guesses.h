/* Says which parts of the chosen wiring the texts do not prove, and what would prove them. */
#ifndef VK_LEARN_GUESSES_H
#define VK_LEARN_GUESSES_H

#include "sim/engine/board/learn/search.h"

void vk_list_guesses(const vk_search_result *result, const vk_panel_leds *leds,
                     vk_guesses *guesses);

#endif

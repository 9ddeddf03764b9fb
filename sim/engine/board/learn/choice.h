/* The last step of the search: one whole wiring, out of the pins that are still possible. */
#ifndef VK_LEARN_CHOICE_H
#define VK_LEARN_CHOICE_H

#include "sim/engine/board/learn/search.h"

/* `wiring` has its texts, its commons and the `when` of its marks. This adds the rest, in the usual
 * order where there is a choice. False if no LED is left for a colon or a point. */
bool vk_complete_wiring(vk_panel_wiring *wiring, const vk_panel_leds *leds,
                        const uint16_t possible[VK_POINT + 1]);

/* Exchanges the commons of digits that always look the same, so that they run from right to left.
 * `twin` is the nearest such digit on the left, or the digit itself. */
void vk_reverse_twins(vk_panel_wiring *wiring, const uint8_t *twin);

#endif

/* Whether a row of digits is text, a drawing or neither.
 *
 * A "chance" is how likely a host is to show exactly these digits. The figures behind it are rough
 * estimates, so only a large ratio between two chances means something. */
#ifndef VK_LEGIBILITY_H
#define VK_LEGIBILITY_H

#include "sim/engine/board/font.h"

/* Whether each digit is blank, a numeral or a letter that displays often show. */
bool vk_digits_are_plain(const vk_digits *digits);

/* Whether the digits have the form of a lamp test, a bar graph, a level meter or a spinner. */
bool vk_digits_are_graphic(const vk_digits *digits);

/* How many different patterns are lit, apart from points. */
unsigned vk_digits_variety(const vk_digits *digits);

/* For a host that writes numbers and words. */
double vk_chance_as_text(const vk_digits *digits);

/* For a host that lights any segments, as an animation does. */
double vk_chance_as_drawing(const vk_digits *digits);

#endif

/* Which RAM bit lights each segment of each digit. It is much smaller than a board, so one RAM can
 * be read with many wirings at little cost. */
#ifndef VK_DIGIT_WIRING_H
#define VK_DIGIT_WIRING_H

#include "sim/engine/board/font.h"

enum { VK_NO_BIT = 0xFF };

typedef struct {
    const char *name; /* of the built-in board, or NULL */
    unsigned count;
    uint8_t bit[VK_MAX_DIGITS][VK_POINT + 1]; /* 8 * address + bit, or VK_NO_BIT */
} vk_digit_wiring;

/* `board` is fitted to its chip. */
vk_digit_wiring vk_digit_wiring_of(const vk_board *board);

/* The same board with SEG n and GRID n exchanged. */
vk_digit_wiring vk_digit_wiring_transposed(const vk_board *board);

/* The same digits, from right to left. */
vk_digit_wiring vk_digit_wiring_reversed(const vk_digit_wiring *wiring);

/* A byte for each digit, at every `step` addresses from `first` on. */
vk_digit_wiring vk_digit_wiring_by_address(const vk_part *part, unsigned first, unsigned step);

/* The built-in boards with digits that this chip can drive. Real modules come first.
 * The first call parses the boards. Any thread may call it. */
const vk_digit_wiring *vk_builtin_wirings(const vk_part *part, size_t *count);

vk_digits vk_digit_wiring_read(const vk_digit_wiring *wiring, const uint8_t *ram);

/* Whether `other` reads every set bit of `ram` that `wiring` reads. */
bool vk_digit_wiring_covers(const vk_digit_wiring *other, const vk_digit_wiring *wiring,
                            const uint8_t *ram);

#endif

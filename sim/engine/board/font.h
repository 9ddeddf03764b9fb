/* Seven-segment glyphs: reading a board's digits as text, and writing text into RAM. */
#ifndef VK_FONT_H
#define VK_FONT_H

#include "sim/engine/board/light.h"

typedef struct {
    char text[3 * VK_MAX_DIGITS + 1];
} vk_digits_text;

/* Segments a to g are bits 0 to 6. A pattern that is no character reads '?'. */
char vk_font_letter(uint8_t segments);

/* False if seven segments cannot show it. */
bool vk_font_glyph(char letter, uint8_t *segments);

/* A lit point is '.' after its digit, and a lit colon ':'. */
vk_digits_text vk_picture_text(const vk_picture *picture, const vk_board *board);

/* Equal but for letter case, blanks at either end, and characters that share a glyph. */
bool vk_text_looks_like(const char *shown, const char *expected);

/* Sets the bits of `ram` that show `text` from the first digit on. */
bool vk_text_to_ram(const vk_board *board, const char *text, uint8_t *ram, vk_error *error);

void vk_led_to_ram(const vk_board *board, const vk_led *led, uint8_t *ram);

#endif

/* The seven-segment font. It reads a board's digits as text, and writes text into display RAM. */
#ifndef VK_FONT_H
#define VK_FONT_H

#include "sim/engine/board/light.h"

typedef struct {
    char text[3 * VK_MAX_DIGITS + 1];
} vk_digits_text;

/* The lit segments of each digit, from the left. The point is bit 7. */
typedef struct {
    unsigned count;
    uint8_t at[VK_MAX_DIGITS];
} vk_digits;

/* The character that a segment pattern shows, or '?' if the pattern is unknown.
 * Segments a to g are bits 0 to 6. */
char vk_font_letter(uint8_t segments);

/* Finds the segment pattern of a character. Returns false if seven segments cannot show it. */
bool vk_font_glyph(char letter, uint8_t *segments);

enum { VK_MAX_VARIANTS = 6 };

/* The patterns that fonts use for a character, such as 7 with and without its tail.
 * The usual one comes first. Returns how many there are. */
unsigned vk_font_variants(char letter, uint8_t variants[VK_MAX_VARIANTS]);

/* The text on the board's digits. A lit decimal point adds '.' after its digit.
 * A lit colon adds ':'. */
vk_digits_text vk_picture_text(const vk_picture *picture, const vk_board *board);

/* Without the dark digits at either end. */
vk_digits vk_digits_trimmed(const vk_digits *digits);

vk_digits_text vk_text_of_digits(const vk_digits *digits);

/* Whether the two texts look the same. Letter case and spaces at either end are ignored.
 * Characters with the same segment pattern, such as 5 and S, count as equal. */
bool vk_text_looks_like(const char *shown, const char *expected);

/* Sets the bits of `ram` that show `text`, starting at the first digit. */
bool vk_text_to_ram(const vk_board *board, const char *text, uint8_t *ram, vk_error *error);

void vk_led_to_ram(const vk_board *board, const vk_led *led, uint8_t *ram);

#endif

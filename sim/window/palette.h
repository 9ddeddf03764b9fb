/* Reduces pictures to the 256 colours of a GIF. The last colour is reserved for transparency. */
#ifndef VK_PALETTE_H
#define VK_PALETTE_H

#include <stddef.h>
#include <stdint.h>

/* A cell is a colour that is reduced to six bits per channel. */
enum { VK_PALETTE_COLOURS = 255, VK_PALETTE_CELLS = 1 << 18 };

typedef struct {
    uint32_t counts[VK_PALETTE_CELLS];
    uint8_t index[VK_PALETTE_CELLS]; /* 1 + the nearest colour's index, or 0 if not known yet */
    uint8_t rgb[VK_PALETTE_COLOURS][3];
} vk_palette;

/* Start with a zeroed palette. Learn from some pictures, then choose the colours. After that, any
 * picture can be mapped. Pixels are 0xRRGGBB. */
void vk_palette_learn(vk_palette *palette, const uint32_t *pixels, size_t count);
void vk_palette_choose(vk_palette *palette);
void vk_palette_map(vk_palette *palette, const uint32_t *pixels, uint8_t *indices, size_t count);

#endif

/* Brings pictures down to a GIF's 256 colours, of which the last is left for transparency. */
#ifndef VK_PALETTE_H
#define VK_PALETTE_H

#include <stddef.h>
#include <stdint.h>

enum { VK_PALETTE_COLOURS = 255, VK_PALETTE_CELLS = 1 << 18 }; /* six bits a channel */

typedef struct {
    uint32_t counts[VK_PALETTE_CELLS];
    uint8_t index[VK_PALETTE_CELLS]; /* 1 + the nearest colour; 0 until it is looked for */
    uint8_t rgb[VK_PALETTE_COLOURS][3];
} vk_palette;

/* On a zeroed palette: learn from some pictures, choose, then map any. Pixels are 0xRRGGBB. */
void vk_palette_learn(vk_palette *palette, const uint32_t *pixels, size_t count);
void vk_palette_choose(vk_palette *palette);
void vk_palette_map(vk_palette *palette, const uint32_t *pixels, uint8_t *indices, size_t count);

#endif

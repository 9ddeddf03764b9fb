#include "sim/window/palette.h"

#include <math.h>

static uint32_t cell_of(uint32_t pixel) {
    return (pixel >> 6 & 0x3F000) | (pixel >> 4 & 0xFC0) | (pixel >> 2 & 0x3F);
}

static int channel(uint32_t cell, int which) {
    return (int)(cell >> (12 - 6 * which) & 0x3F) * 4 + 2;
}

static int distance(uint32_t cell, const uint8_t *rgb) {
    int sum = 0;
    for (int i = 0; i < 3; i++)
        sum += (channel(cell, i) - rgb[i]) * (channel(cell, i) - rgb[i]);
    return sum;
}

void vk_palette_learn(vk_palette *palette, const uint32_t *pixels, size_t count) {
    for (size_t i = 0; i < count; i++)
        palette->counts[cell_of(pixels[i])]++;
}

/* Each new colour is the one that those before it serve worst. Weighing by the root of its count
 * keeps small bright things from losing to the background. */
void vk_palette_choose(vk_palette *palette) {
    for (int colour = 0; colour < VK_PALETTE_COLOURS; colour++) {
        uint32_t neediest = 0;
        double greatest = -1;
        for (uint32_t cell = 0; cell < VK_PALETTE_CELLS; cell++) {
            uint8_t *index = &palette->index[cell];
            if (!palette->counts[cell])
                continue;
            if (colour && (!*index || distance(cell, palette->rgb[colour - 1]) <
                                          distance(cell, palette->rgb[*index - 1])))
                *index = (uint8_t)colour;
            double need = sqrt(palette->counts[cell]) *
                          (*index ? distance(cell, palette->rgb[*index - 1]) : 1);
            if (need > greatest) {
                greatest = need;
                neediest = cell;
            }
        }
        for (int i = 0; i < 3; i++)
            palette->rgb[colour][i] = (uint8_t)channel(neediest, i);
    }
}

static uint8_t nearest(const vk_palette *palette, uint32_t cell) {
    uint8_t best = 0;
    for (int colour = 1; colour < VK_PALETTE_COLOURS; colour++) {
        if (distance(cell, palette->rgb[colour]) < distance(cell, palette->rgb[best]))
            best = (uint8_t)colour;
    }
    return best;
}

void vk_palette_map(vk_palette *palette, const uint32_t *pixels, uint8_t *indices, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint32_t cell = cell_of(pixels[i]);
        if (!palette->index[cell])
            palette->index[cell] = (uint8_t)(nearest(palette, cell) + 1);
        indices[i] = (uint8_t)(palette->index[cell] - 1);
    }
}

#include "sim/window/palette.h"

#include <math.h>

/* Packs the top six bits of red, green and blue into 18 bits. */
static uint32_t cell_of(uint32_t pixel) {
    return (pixel >> 6 & 0x3F000) | (pixel >> 4 & 0xFC0) | (pixel >> 2 & 0x3F);
}

/* The 8-bit value at the centre of the cell. `which` is 0 for red, 1 for green and 2 for blue. */
static int channel(uint32_t cell, int which) {
    return (int)(cell >> (12 - 6 * which) & 0x3F) * 4 + 2;
}

static int squared_distance(uint32_t cell, const uint8_t *rgb) {
    int sum = 0;
    for (int i = 0; i < 3; i++)
        sum += (channel(cell, i) - rgb[i]) * (channel(cell, i) - rgb[i]);
    return sum;
}

void vk_palette_learn(vk_palette *palette, const uint32_t *pixels, size_t count) {
    for (size_t i = 0; i < count; i++)
        palette->counts[cell_of(pixels[i])]++;
}

/* Adds one colour at a time. Each is the cell that the earlier colours match worst. The error is
 * weighted by the square root of the pixel count, so that the large background does not take the
 * colours that small bright details need. */
void vk_palette_choose(vk_palette *palette) {
    for (int colour = 0; colour < VK_PALETTE_COLOURS; colour++) {
        uint32_t worst_cell = 0;
        double worst_error = -1;
        for (uint32_t cell = 0; cell < VK_PALETTE_CELLS; cell++) {
            uint8_t *index = &palette->index[cell];
            if (!palette->counts[cell])
                continue;
            /* Check whether the colour that was added last is now the cell's nearest. */
            if (colour && (!*index || squared_distance(cell, palette->rgb[colour - 1]) <
                                          squared_distance(cell, palette->rgb[*index - 1])))
                *index = (uint8_t)colour;
            double error = sqrt(palette->counts[cell]);
            if (*index)
                error *= squared_distance(cell, palette->rgb[*index - 1]);
            if (error > worst_error) {
                worst_error = error;
                worst_cell = cell;
            }
        }
        for (int i = 0; i < 3; i++)
            palette->rgb[colour][i] = (uint8_t)channel(worst_cell, i);
    }
}

static uint8_t nearest_colour(const vk_palette *palette, uint32_t cell) {
    uint8_t best = 0;
    for (int colour = 1; colour < VK_PALETTE_COLOURS; colour++) {
        if (squared_distance(cell, palette->rgb[colour]) <
            squared_distance(cell, palette->rgb[best]))
            best = (uint8_t)colour;
    }
    return best;
}

void vk_palette_map(vk_palette *palette, const uint32_t *pixels, uint8_t *indices, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint32_t cell = cell_of(pixels[i]);
        if (!palette->index[cell])
            palette->index[cell] = (uint8_t)(nearest_colour(palette, cell) + 1);
        indices[i] = (uint8_t)(palette->index[cell] - 1);
    }
}

/* The keyscan: which keys are sampled, when a key counts, and how it reads on the bus.
 *
 *            KS1  KS2  KS3 ...      The chip drives one strobe at a time. Each is also a SEG pin.
 *             |    |    |
 *   K1 <------o----o----o           Each o is a key, which connects a strobe to a key line.
 *   K2 <------o----o----o           On VK1650, the key lines are the GRID pins.
 *
 * Datasheet sections: VK1638 8; VK1650 7.3; VK1618 3.3.
 *
 * Not modelled: contact bounce, and the pin levels during VK1650's scan, which takes no time. */
#ifndef VK_KEYSCAN_H
#define VK_KEYSCAN_H

#include "models/decoder.h"

enum { VK1650_KEY_DOWN = 0x40, VK1650_TWO_KEY_CODE = 0x7C, TM1637_NO_KEY = 0xFF };

typedef struct {
    vk_keys held;    /* the switches that are closed now */
    vk_keys sampled; /* as last seen by the scan */
    vk_keys latched; /* as the host would read them */
    uint8_t code;    /* of the chips that report one key */
    bool flag;       /* VK1650: a key has not been read yet; KP is low */
} vk_keyscan;

void vk_keyscan_sample(vk_keyscan *scan, uint16_t strobe);

/* Ends a scan. On VK1650 this may wake the chip. */
void vk_keyscan_latch(vk_keyscan *scan, const vk_part *part, vk_regs *regs);

/* True when no further scan would change anything. */
bool vk_keyscan_settled(const vk_keyscan *scan, const vk_part *part, const vk_regs *regs);

/* The key bytes of a bitmap chip with these keys down, the first byte lowest. */
uint64_t vk_keyscan_bitmap(const vk_part *part, vk_keys keys);

/* The code of one switch, on the chips that report one key. */
uint8_t vk_keyscan_code(const vk_part *part, unsigned line, unsigned ks);

#endif

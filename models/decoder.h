/* The command decoder, and the RAM and registers that it writes.
 *
 *   bytes from the bus --> decoder --+--> RAM        --> multiplexer
 *                                    +--> registers  --> multiplexer, keyscan
 *
 * The first byte of a frame is its command. There are two command sets:
 *
 *   VK_COMMANDS_COMMON                 VK_COMMANDS_OPCODES
 *   00.. ..mm  mode: 4 + mm grids      0x48, 0bbb sz.d   brightness, 7 segments, sleep, on
 *   01.. tfr0  test, fixed, read       0x68 + 2g, data   RAM of GRID g + 1
 *   10.. dppp  on, pulse width         0x4F, code        key read
 *   11.. aaaa  address; data follows
 *
 * Datasheet sections, commands: VK1638 10; VK1640 9; VK1650 8.2; VK1616 9; VK1618 3.4.3.
 * RAM map: VK1618 3.2; the other four 7.2.
 *
 * Not modelled: test mode, whose bit is ignored. */
#ifndef VK_DECODER_H
#define VK_DECODER_H

#include "models/part.h"

enum {
    VK_CMD_MODE = 0x00,
    VK_CMD_DATA = 0x40,
    VK_CMD_CONTROL = 0x80,
    VK_CMD_ADDRESS = 0xC0,
    VK_CMD_KIND = 0xC0,
    VK_DATA_READ = 0x02,
    VK_DATA_FIXED = 0x04,
    VK_DATA_TEST = 0x08,
    VK_CONTROL_ON = 0x08,

    VK_OP_SETTINGS = 0x48,
    VK_OP_READ = 0x4F,
    VK_OP_DIGIT = 0x68,
    VK_SETTING_ON = 0x01,
    VK_SETTING_SLEEP = 0x04,
    VK_SETTING_SEVEN_SEGS = 0x08
};

/* What the decoder expects the next byte of the frame to be. */
typedef enum {
    VK_EXPECT_COMMAND,
    VK_EXPECT_DATA,
    VK_EXPECT_NOTHING, /* the command was complete, but further bytes are stored as data */
    VK_EXPECT_SETTINGS,
    VK_EXPECT_READ,
    VK_EXPECT_IGNORED
} vk_expect;

typedef struct {
    uint8_t ram[VK_MAX_RAM];
    uint16_t written; /* one bit per address: the host has written it */
    uint8_t pointer;
    uint8_t mode;
    uint8_t brightness; /* 1 to 8 */
    bool fixed;
    bool on;
    bool asleep;
    vk_expect expect;
} vk_regs;

/* What a first byte asks of this part. */
vk_expect vk_decoder_expects(const vk_part *part, uint8_t command);

/* Takes the next whole byte of a frame. `variant` has only bits that apply to the part. */
void vk_decoder_take(vk_regs *regs, const vk_part *part, unsigned variant, uint8_t byte);

static inline bool vk_regs_lit(const vk_regs *regs) {
    return regs->on && !regs->asleep;
}

#endif

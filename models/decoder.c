#include "models/decoder.h"

static vk_expect opcode_expects(uint8_t opcode) {
    /* Bits 2 and 1 pick the digit, and are not decoded in the other two opcodes. */
    switch (opcode & 0xF9) {
    case VK_OP_SETTINGS:
        return VK_EXPECT_SETTINGS;
    case VK_OP_SETTINGS + 1:
        return VK_EXPECT_READ;
    case VK_OP_DIGIT:
        return VK_EXPECT_DATA;
    default:
        return VK_EXPECT_IGNORED;
    }
}

vk_expect vk_decoder_expects(const vk_part *part, uint8_t command) {
    if (part->commands == VK_COMMANDS_OPCODES)
        return opcode_expects(command);
    switch (command & VK_CMD_KIND) {
    case VK_CMD_MODE:
        return part->has_modes ? VK_EXPECT_NOTHING : VK_EXPECT_IGNORED;
    case VK_CMD_DATA:
        if (!(command & VK_DATA_READ))
            return VK_EXPECT_NOTHING;
        return part->keys == VK_KEYS_NONE ? VK_EXPECT_IGNORED : VK_EXPECT_READ;
    case VK_CMD_CONTROL:
        return VK_EXPECT_NOTHING;
    default:
        return VK_EXPECT_DATA;
    }
}

static void take_command(vk_regs *regs, uint8_t command) {
    switch (command & VK_CMD_KIND) {
    case VK_CMD_MODE:
        /* A change of mode turns the display off; a repeat does nothing. */
        if (regs->mode != (command & 3))
            regs->on = false;
        regs->mode = command & 3;
        break;
    case VK_CMD_DATA:
        regs->fixed = command & VK_DATA_FIXED;
        break;
    case VK_CMD_CONTROL:
        regs->on = command & VK_CONTROL_ON;
        regs->brightness = (uint8_t)((command & 7) + 1);
        break;
    default:
        regs->pointer = command & 0x0F;
    }
}

static void take_settings(vk_regs *regs, uint8_t settings) {
    uint8_t level = (settings >> 4) & 7;
    regs->brightness = level ? level : 8;
    regs->mode = (settings & VK_SETTING_SEVEN_SEGS) != 0;
    regs->asleep = settings & VK_SETTING_SLEEP;
    regs->on = settings & VK_SETTING_ON;
}

static void store(vk_regs *regs, const vk_part *part, bool advance, bool wraps, uint8_t byte) {
    if (regs->pointer >= part->ram_size)
        return;
    regs->ram[regs->pointer] = byte;
    regs->written |= (uint16_t)(1U << regs->pointer);
    if (advance)
        regs->pointer++;
    if (wraps && regs->pointer == part->ram_size)
        regs->pointer = 0;
}

void vk_decoder_take(vk_regs *regs, const vk_part *part, unsigned variant, uint8_t byte) {
    bool opcodes = part->commands == VK_COMMANDS_OPCODES;
    bool literal = variant & VK_VARIANT_LITERAL;
    bool stores_extra_bytes = !(literal && part->data_needs_address);
    if (regs->expect == VK_EXPECT_COMMAND) {
        regs->expect = vk_decoder_expects(part, byte);
        if (opcodes)
            regs->pointer = (byte >> 1) & 3;
        else if (regs->expect != VK_EXPECT_IGNORED)
            take_command(regs, byte);
    } else if (regs->expect == VK_EXPECT_SETTINGS) {
        take_settings(regs, byte);
    } else if (regs->expect == VK_EXPECT_DATA ||
               (regs->expect == VK_EXPECT_NOTHING && stores_extra_bytes)) {
        bool fixed = regs->fixed && (literal || !part->fixed_mode_advances);
        store(regs, part, !opcodes && !fixed, part->wrap != VK_WRAP_UNKNOWN && !literal, byte);
    }
}

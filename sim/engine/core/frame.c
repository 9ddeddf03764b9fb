#include "sim/engine/core/frame.h"

#include "sim/engine/board/keys.h"

#include <string.h>

#define SAY(...) vk_append(text->text, sizeof text->text, __VA_ARGS__)

bool vk_command_is_usual(const vk_part *part, uint8_t command) {
    if (vk_decoder_expects(part, command) == VK_EXPECT_IGNORED)
        return false;
    if (part->commands == VK_COMMANDS_OPCODES)
        return true;
    bool control_or_address = (command & 0xB0) == 0x80;
    return command <= 3 || command == 0x40 || command == 0x42 || command == 0x44 ||
           control_or_address;
}

vk_frame_hex vk_frame_bytes(const vk_frame *frame) {
    vk_frame_hex hex;
    char *next = hex.text;
    for (unsigned i = 0; i < frame->count; i++) {
        if (i == vk_frame_written(frame))
            next = stpcpy(next, " ->");
        *next++ = ' ';
        vk_hex(next, &frame->bytes[i], 1);
        next += 2;
    }
    *next = 0;
    return hex;
}

static void say_keys(vk_string *text, const vk_frame *frame, const vk_board *board) {
    vk_keys keys = 0;
    SAY("read keys");
    if (frame->count == 1)
        return;
    if (!vk_keys_in_reply(board->part, frame->bytes + 1, frame->count - 1, &keys))
        SAY(": no chip sends this");
    else
        SAY(": %s", keys ? vk_keys_text(board, keys).text : "none");
}

static void say_opcode(vk_string *text, const vk_frame *frame) {
    uint8_t operand = frame->bytes[frame->count - 1];
    unsigned level = operand >> 4 & 7;
    if (frame->kind == VK_EXPECT_IGNORED)
        SAY("not for this chip: I2C address 0x%02x", frame->command >> 1);
    else if (frame->count == 1)
        SAY("opcode with no operand: no effect");
    else if (frame->kind == VK_EXPECT_DATA)
        SAY("write GRID%d", (frame->command >> 1 & 3) + 1);
    else
        SAY("display %s, brightness %u, %d segments%s", operand & VK_SETTING_ON ? "on" : "off",
            level ? level : 8, operand & VK_SETTING_SEVEN_SEGS ? 7 : 8,
            operand & VK_SETTING_SLEEP ? ", asleep" : "");
}

static void say_command(vk_string *text, const vk_frame *frame) {
    uint8_t command = frame->command;
    unsigned data = frame->count - 1;
    if (frame->kind == VK_EXPECT_IGNORED)
        SAY("unknown command");
    else if (frame->kind == VK_EXPECT_DATA && data)
        SAY("write %u byte%s at address %d", data, vk_plural(data), command & 0x0F);
    else if (frame->kind == VK_EXPECT_DATA)
        SAY("set address %d", command & 0x0F);
    else if ((command & VK_CMD_KIND) == VK_CMD_MODE)
        SAY("display mode: %d grids", 4 + (command & 3));
    else if ((command & VK_CMD_KIND) == VK_CMD_DATA)
        SAY("write mode: %s%s", command & VK_DATA_FIXED ? "fixed address" : "auto-increment",
            command & VK_DATA_TEST ? ", test mode" : "");
    else
        SAY("display %s, brightness %d", command & VK_CONTROL_ON ? "on" : "off", (command & 7) + 1);
    if (frame->kind == VK_EXPECT_NOTHING && data)
        SAY("; %u extra byte%s", data, vk_plural(data));
}

vk_string vk_frame_meaning(const vk_frame *frame, const vk_board *board) {
    vk_string meaning;
    vk_string *text = &meaning;
    meaning.text[0] = 0; /* clearing all of it would slow `decode` */
    if (!frame->total_bytes)
        SAY("no whole byte");
    else if (frame->total_bytes > frame->count)
        SAY("more of the frame before");
    else if (frame->kind == VK_EXPECT_READ)
        say_keys(text, frame, board);
    else if (board->part->commands == VK_COMMANDS_OPCODES)
        say_opcode(text, frame);
    else
        say_command(text, frame);
    if (frame->lost_bits)
        SAY("; %u bit%s dropped", frame->lost_bits, vk_plural(frame->lost_bits));
    if (frame->cut)
        SAY("; the recording ends here");
    return meaning;
}

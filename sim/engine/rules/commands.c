#include "sim/engine/rules/commands.h"

enum { RESERVED = 0x30, RESERVED_IN_SETTINGS = 0x82, WITHOUT_DIGIT = 0xF9 };

bool vk_byte_is_extra(const vk_sim *sim) {
    const vk_part *part = sim->chip.part;
    switch (sim->chip.regs.expect) {
    case VK_EXPECT_NOTHING:
        return true;
    case VK_EXPECT_READ: /* only the first one counts; the frame also has the command */
        return sim->frame.total_bytes == part->max_key_bytes + 2U;
    case VK_EXPECT_DATA:
    case VK_EXPECT_SETTINGS:
        return sim->frame.total_bytes > 2 &&
               (part->commands == VK_COMMANDS_OPCODES || sim->chip.regs.fixed);
    default:
        return false;
    }
}

static bool usual_command(uint8_t byte) {
    return byte == 0x40 || byte == 0x42 || byte == 0x44 || (byte & 0xF8) == 0x88 ||
           (byte & 0xF0) == VK_CMD_ADDRESS;
}

static bool usual_opcode(uint8_t byte) {
    return byte == VK_OP_SETTINGS || byte == VK_OP_READ || (byte & WITHOUT_DIGIT) == VK_OP_DIGIT;
}

/* `otherwise` ends the message if the bit order explains nothing. */
static void report_unknown(const vk_sim *sim, vk_findings *findings, uint8_t command,
                           const char *otherwise) {
    uint8_t reversed = vk_reverse_bits(command);
    vk_short_string chip = vk_part_label(sim->chip.part);
    bool may_be_mode = command <= 3 && sim->chip.part->bus.has_strobe && !sim->chip.part->has_modes;
    if (usual_command(reversed) && reversed != command)
        VK_REPORT(findings, VK_RULE_UNKNOWN_COMMAND, vk_frame_place(sim),
                  "0x%02x makes no sense to %s, but in the other bit order it is the command "
                  "0x%02x\nsend the low bit first; an I2C or SPI block sends the high bit first%s",
                  command, chip.text, reversed,
                  may_be_mode ? ". If it is meant as the display mode of VK1618 or VK1628, leave "
                                "it out or check --chip"
                              : "");
    else if (usual_opcode(reversed))
        VK_REPORT(findings, VK_RULE_UNKNOWN_COMMAND, vk_frame_place(sim),
                  "%s has no command 0x%02x, but with the high bit first it is VK1650's 0x%02x\n"
                  "try --chip vk1650, or use a driver for %s",
                  chip.text, command, reversed, chip.text);
    else
        VK_REPORT(findings, VK_RULE_UNKNOWN_COMMAND, vk_frame_place(sim),
                  "%s has no command 0x%02x%s", chip.text, command, otherwise);
}

static const char *advice_on_mode(const vk_part *part, uint8_t command) {
    if (command > 3)
        return "\nbegin each frame with a command, such as 0x40, 0xc0 or 0x88";
    if (part->bus.has_strobe)
        return "; it sets the display mode on VK1616, VK1618 and VK1628\n"
               "leave it out, or name the right chip with --chip";
    return "; it sets the display mode on three-wire chips such as VK1628\n"
           "leave it out; an unset variable may have taken a command's place";
}

static void report_zero(vk_command_rules *rules, const vk_sim *sim, vk_findings *findings,
                        vk_severity severity) {
    VK_REPORT_AS(findings, VK_RULE_UNKNOWN_COMMAND, severity, rules->zero,
                 "%s has no command 0x00%s", vk_part_label(sim->chip.part).text,
                 advice_on_mode(sim->chip.part, 0));
    rules->zero.frame = 0;
}

void vk_commands_frame_closes(vk_command_rules *rules, vk_start_up_rules *start_up,
                              const vk_sim *sim, vk_findings *findings) {
    if (rules->zero.frame)
        report_zero(rules, sim, findings, vk_start_up_slip(start_up, sim, VK_RULE_UNKNOWN_COMMAND));
}

void vk_commands_gap(vk_command_rules *rules) {
    rules->mode_unknown = true;
    rules->read_mode = false;
    rules->zero.frame = 0;
}

static void check_command(vk_command_rules *rules, const vk_sim *sim, vk_findings *findings,
                          uint8_t command) {
    const vk_part *part = sim->chip.part;
    unsigned kind = command & VK_CMD_KIND;
    if (kind == VK_CMD_DATA) {
        rules->read_mode = sim->frame.kind == VK_EXPECT_READ;
        rules->mode_unknown = false;
    }
    if (command == 0xFF && vk_pin_letter(sim->pins, VK_DIO) == 'z')
        VK_REPORT(findings, VK_RULE_UNKNOWN_COMMAND, vk_frame_place(sim),
                  "the command reads 0xff, and the host is not driving the data line\n"
                  "make the data pin an output, at start-up and after each key read");
    else if (!command && !part->has_modes)
        rules->zero = vk_frame_place(sim);
    else if (kind == VK_CMD_MODE && !part->has_modes)
        report_unknown(sim, findings, command, advice_on_mode(part, command));
    else if (sim->frame.kind == VK_EXPECT_IGNORED)
        report_unknown(sim, findings, command,
                       "; it reads the keys on chips that have them\n"
                       "leave the read out, or name the right chip with --chip");
    else if (kind == VK_CMD_DATA && command & 1)
        report_unknown(sim, findings, command,
                       ": bit 0 of a data command must be 0\nsend 0x40, 0x44 or 0x42");
    else if (kind != VK_CMD_ADDRESS && command & RESERVED)
        VK_REPORT(findings, VK_RULE_RESERVED_BITS, vk_frame_place(sim),
                  "0x%02x has bit 4 or 5 set, and is taken as 0x%02x\nmask the value that goes "
                  "into the command",
                  command, command & ~RESERVED);
    if (kind == VK_CMD_DATA && command & VK_DATA_TEST)
        VK_REPORT(findings, VK_RULE_TEST_MODE, vk_frame_place(sim),
                  "0x%02x selects the factory's test mode%s\nclear bit 3: send 0x%02x", command,
                  command == VK_OP_SETTINGS ? "; on VK1650 it is the settings opcode" : "",
                  command & 0x46);
}

/* One bit for each digit's opcode and one for the settings opcode; otherwise 0. */
static uint8_t write_opcode_bit(unsigned opcode) {
    if ((opcode & ~6U) == VK_OP_DIGIT)
        return (uint8_t)(1 << (opcode >> 1 & 3));
    return opcode == VK_OP_SETTINGS ? 1 << 4 : 0;
}

static void check_opcode(vk_command_rules *rules, const vk_sim *sim, vk_findings *findings,
                         uint8_t opcode) {
    uint8_t reversed = vk_reverse_bits(opcode);
    if (sim->frame.kind == VK_EXPECT_IGNORED) {
        if (!rules->reversed && (usual_opcode(reversed) || reversed == VK_CMD_DATA ||
                                 reversed == VK_CMD_ADDRESS || reversed == 0x44))
            rules->reversed = reversed;
        rules->opcodes_as_addresses |= opcode & 1 ? 0 : write_opcode_bit(opcode >> 1);
        rules->addresses_as_opcodes |= write_opcode_bit(opcode * 2U);
        VK_REPORT(findings, VK_RULE_FOREIGN_FRAME, vk_frame_place(sim),
                  "0x%02x (I2C address 0x%02x) is not one of the chip's opcodes; it changed "
                  "nothing%s\ngive the chip two pins of its own, since it has no address",
                  opcode, opcode >> 1,
                  sim->chip.variant & VK_VARIANT_STRICT_ACK ? ""
                                                            : ", but the chip may acknowledge it");
        return;
    }
    rules->own_frames++;
    int listed = opcode & 1 ? VK_OP_READ : VK_OP_SETTINGS;
    if (!usual_opcode(opcode))
        VK_REPORT(
            findings, VK_RULE_UNDOCUMENTED_OPCODE, vk_frame_place(sim),
            "the datasheet does not list 0x%02x, which is taken as 0x%02x; not every clone "
            "does so\nsend 0x%02x; if the frame is for another device, at I2C address 0x%02x, "
            "give the chip two pins of its own",
            opcode, listed, listed, opcode >> 1);
    if (sim->frame.kind == VK_EXPECT_READ && !sim->chip.regs.on && !sim->had_gap)
        VK_REPORT(findings, VK_RULE_SCAN_DISABLED, vk_frame_place(sim),
                  "the keys were read while the scan was off, so no key can show\n"
                  "send 0x48, 0x01 first: bit 0 switches on both the display and the scan");
}

/* The chip takes I2C addresses 0x25 to 0x27 as its settings opcode. One popular driver repeats its
 * settings there. A byte that is no setting is for another device. */
static bool is_for_another_device(const vk_command_rules *rules, const vk_sim *sim, uint8_t byte) {
    return sim->frame.kind == VK_EXPECT_SETTINGS && sim->frame.command != VK_OP_SETTINGS &&
           byte != rules->settings && (byte & RESERVED_IN_SETTINGS || vk_byte_is_extra(sim));
}

static void report_other_device(const vk_sim *sim, vk_findings *findings) {
    VK_REPORT(findings, VK_RULE_FOREIGN_FRAME, vk_frame_place(sim),
              "a frame for I2C address 0x%02x is taken as the chip's settings, though it is for "
              "another device, such as an LCD's PCF8574\n"
              "give the chip two pins of its own. If the display is an LCD, vksim cannot check it",
              sim->frame.command >> 1);
    vk_follows_explain(&findings->follows, VK_RULE_FOREIGN_FRAME,
                       VK_RULE_BIT(VK_RULE_UNDOCUMENTED_OPCODE) | VK_RULE_BIT(VK_RULE_FLICKER) |
                           VK_RULE_BIT(VK_RULE_UNINITIALISED_RAM));
}

static void check_operand(vk_command_rules *rules, const vk_sim *sim, vk_findings *findings,
                          uint8_t byte) {
    if (sim->frame.command == VK_OP_SETTINGS)
        rules->settings = byte;
    if (is_for_another_device(rules, sim, byte)) {
        report_other_device(sim, findings);
    } else if (vk_byte_is_extra(sim)) {
        VK_REPORT(findings, VK_RULE_EXTRA_BYTES, vk_clock_place(sim),
                  "0x%02x takes one byte, and each further one overwrites it\n"
                  "send a frame for each digit or setting",
                  sim->frame.command);
    } else if (sim->frame.kind == VK_EXPECT_SETTINGS && byte & RESERVED_IN_SETTINGS) {
        VK_REPORT(findings, VK_RULE_RESERVED_BITS, vk_clock_place(sim),
                  "the settings byte 0x%02x has bit 7 or 1 set\n"
                  "mask the brightness to three bits; the brightest is 0",
                  byte);
    }
}

static vk_short_string valid_addresses(const vk_part *part) {
    /* Its datasheet shows only the addresses that have a grid. */
    if (part->needs_mode_0)
        return (vk_short_string){"keep to the addresses 0, 2, 4 and 6"};
    return vk_format_short("keep addresses from 0 to %d", part->ram_size - 1);
}

/* Whether the byte before this one, in this frame, moved the address from the last to 0. */
static bool has_just_wrapped(const vk_sim *sim) {
    const vk_regs *regs = &sim->chip.regs;
    return !regs->pointer && !regs->fixed && sim->frame.total_bytes > 2 &&
           sim->chip.part->wrap != VK_WRAP_UNKNOWN;
}

static void report_wrap(const vk_sim *sim, vk_findings *findings) {
    const vk_part *part = sim->chip.part;
    bool seen = part->wrap == VK_WRAP_SEEN;
    VK_REPORT_AS(findings, VK_RULE_ADDRESS_RANGE, seen ? VK_NOTE : VK_WARNING, vk_clock_place(sim),
                 "the data runs past address %d and goes on at 0; the datasheet does not promise "
                 "this, but %s\n%s",
                 part->ram_size - 1,
                 seen ? "real chips were seen to do it" : "a public driver works only if it does",
                 valid_addresses(part).text);
}

static void check_extra_byte(const vk_sim *sim, vk_findings *findings, uint8_t byte) {
    uint8_t command = sim->frame.command;
    if ((command & VK_CMD_KIND) == VK_CMD_MODE && vk_reverse_bits(command) == VK_CMD_ADDRESS &&
        !usual_command(byte) && sim->frame.total_bytes == 2)
        report_unknown(sim, findings, command, "");
    if (has_just_wrapped(sim))
        report_wrap(sim, findings);
    VK_REPORT(findings, VK_RULE_EXTRA_BYTES, vk_clock_place(sim),
              "0x%02x follows the command 0x%02x in one frame, and is not taken as a command\n"
              "end the frame after 0x%02x%s",
              byte, command, command,
              sim->chip.part->bus.has_strobe ? ": raise STB and lower it again"
                                             : ": send a stop and a start");
    bool switches_on = (byte & 0xF8) == (VK_CMD_CONTROL | VK_CONTROL_ON);
    if (switches_on)
        vk_follows_explain(&findings->follows, VK_RULE_EXTRA_BYTES,
                           VK_RULE_BIT(VK_RULE_DISPLAY_OFF));
}

static void report_dropped(const vk_sim *sim, vk_findings *findings) {
    const vk_part *part = sim->chip.part;
    bool ran_past = (sim->frame.command & 0x0F) < part->ram_size;
    VK_REPORT(findings, VK_RULE_ADDRESS_RANGE, vk_clock_place(sim),
              "data for address %d is dropped: %s has %d bytes of RAM%s\n%s",
              sim->chip.regs.pointer, vk_part_label(part).text, part->ram_size,
              ran_past ? ". A real chip may go on at address 0 instead, as TM1637 does" : "",
              valid_addresses(part).text);
}

static void check_data(const vk_command_rules *rules, const vk_sim *sim, vk_findings *findings) {
    const vk_regs *regs = &sim->chip.regs;
    const vk_part *part = sim->chip.part;
    bool first = sim->frame.total_bytes == 2;
    if (first && rules->read_mode)
        VK_REPORT(findings, VK_RULE_WRITE_IN_READ_MODE, vk_frame_place(sim),
                  "display data follows a key read with no write command in between; this is "
                  "known to work\nto follow the datasheet, send 0x40 or 0x44 first");
    if (first && sim->frame.command & RESERVED)
        VK_REPORT(findings, VK_RULE_ADDRESS_RANGE, vk_frame_place(sim),
                  "0x%02x names address %d, past the RAM; the chip keeps four bits and uses %d\n%s",
                  sim->frame.command, sim->frame.command & 0x3F, regs->pointer,
                  valid_addresses(part).text);
    if (regs->pointer >= part->ram_size)
        report_dropped(sim, findings);
    else if (has_just_wrapped(sim))
        report_wrap(sim, findings);
    if (vk_byte_is_extra(sim) && !rules->mode_unknown) {
        VK_REPORT(findings, VK_RULE_EXTRA_BYTES, vk_clock_place(sim),
                  "fixed-address mode takes one data byte per frame; %s\n"
                  "send 0x40 for auto-increment, or an address before each byte",
                  vk_chip_ignores_restart(&sim->chip)
                      ? "TM1640 is known to move on to the next address all the same"
                      : "each further one overwrites the same address");
    }
}

void vk_commands_byte(vk_command_rules *rules, const vk_sim *sim, vk_findings *findings,
                      uint8_t byte) {
    const vk_part *part = sim->chip.part;
    bool opcodes = part->commands == VK_COMMANDS_OPCODES;
    switch (sim->chip.regs.expect) {
    case VK_EXPECT_COMMAND:
        if (opcodes)
            check_opcode(rules, sim, findings, byte);
        else
            check_command(rules, sim, findings, byte);
        break;
    case VK_EXPECT_DATA:
    case VK_EXPECT_SETTINGS:
        if (opcodes)
            check_operand(rules, sim, findings, byte);
        else
            check_data(rules, sim, findings);
        break;
    case VK_EXPECT_READ:
        if (vk_byte_is_extra(sim))
            VK_REPORT(findings, VK_RULE_READ_OVERRUN, vk_clock_place(sim),
                      "the read goes on past the chip's %d key byte%s\nend the frame after %d",
                      part->key_bytes, vk_plural(part->key_bytes), part->key_bytes);
        break;
    case VK_EXPECT_NOTHING:
        check_extra_byte(sim, findings, byte);
        break;
    case VK_EXPECT_IGNORED:
        if (rules->zero.frame)
            report_zero(rules, sim, findings, VK_ERROR);
        break;
    }
}

/* On a shared bus any opcode may be another device's, so this waits for the whole recording. */
static void judge_foreign_frames(const vk_command_rules *rules, const vk_sim *sim,
                                 vk_findings *findings) {
    uint8_t reversed = rules->reversed;
    vk_place end = vk_time_place(sim->now);
    if (rules->own_frames)
        return;
    vk_follows_explain(&findings->follows, VK_RULE_UNKNOWN_COMMAND,
                       VK_RULE_BIT(VK_RULE_FOREIGN_FRAME));
    /* One such address may be a real device's: 0x68 is a common clock chip. */
    if (__builtin_popcount(rules->opcodes_as_addresses) > 1)
        VK_REPORT(findings, VK_RULE_UNKNOWN_COMMAND, end,
                  "no frame was for this chip: its opcodes were sent as I2C addresses, which are "
                  "shifted left\ngive an I2C library half of each: 0x24 for 0x48, 0x34 to 0x37 for "
                  "0x68 to 0x6e, and 0x27 to read the keys");
    else if (__builtin_popcount(rules->addresses_as_opcodes) > 1)
        VK_REPORT(findings, VK_RULE_UNKNOWN_COMMAND, end,
                  "no frame was for this chip: its I2C addresses were sent as whole bytes\n"
                  "send the opcodes: 0x48 for 0x24, 0x68 to 0x6e for 0x34 to 0x37, and 0x4f to "
                  "read the keys");
    else if (reversed)
        VK_REPORT(findings, VK_RULE_UNKNOWN_COMMAND, end,
                  "no frame was for this chip, but in the other bit order 0x%02x is %s 0x%02x\n%s",
                  vk_reverse_bits(reversed),
                  usual_opcode(reversed) ? "its opcode" : "TM1637's command", reversed,
                  usual_opcode(reversed) ? "send the high bit first"
                                         : "try --chip tm1637, or use a driver for VK1650");
}

void vk_commands_run_ends(vk_command_rules *rules, const vk_sim *sim, vk_findings *findings) {
    if (rules->zero.frame)
        report_zero(rules, sim, findings, VK_ERROR);
    if (sim->chip.part->commands == VK_COMMANDS_OPCODES)
        judge_foreign_frames(rules, sim, findings);
}

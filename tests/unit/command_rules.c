/* The rules about what the bytes ask of the chip: every first byte, and the advice for each slip.
 */
#include "tests/unit/details.h"

static bool fired(const char *rule) {
    vk_string findings = rig_findings();
    return strstr(findings.text, rule);
}

static bool one_of(unsigned byte, const char *hex) {
    vk_short_string digits = vk_format_short("%02x", byte);
    return strstr(hex, digits.text);
}

LOOP_TEST(every_first_byte_is_judged_by_the_datasheets_table, 4) {
    static const char *const chips[] = {"vk1638", "vk1640", "vk1618", "tm1637"};
    for (unsigned byte = 0; byte < 256; byte++) {
        bool mode = byte < 0x40;
        bool data = byte >> 6 == 1;
        bool lacking = (mode && round != 2) || (data && (byte & 1 || (byte & 2 && round == 1)));
        rig_start("chip=%s warm=yes", chips[round]);
        rig_send("%x", byte);
        ck_assert_msg(fired("unknown-command") == lacking, "0x%02x", byte);
        ck_assert_msg(fired("test-mode") == (data && byte & 8), "0x%02x", byte);
        ck_assert_msg(fired("reserved-bits") == (!lacking && byte < 0xC0 && byte & 0x30), "0x%02x",
                      byte);
    }
}

TEST(the_other_bit_order_is_named_for_the_bytes_that_drivers_send) {
    for (unsigned meant = 0; meant < 256; meant++) {
        bool command = one_of(meant, "40 42 44") || (meant >= 0x88 && meant <= 0x8F) ||
                       (meant >= 0xC0 && meant <= 0xCF);
        uint8_t sent = vk_reverse_bits((uint8_t)meant);
        rig_start("chip=vk1640 warm=yes");
        rig_send("%x", sent);
        if (!fired("unknown-command"))
            continue;
        vk_short_string as_command = vk_format_short("order it is the command 0x%02x", meant);
        vk_short_string as_opcode = vk_format_short("it is VK1650's 0x%02x", meant);
        ck_assert(advice_holds("unknown-command", as_command.text) == (command && sent != meant));
        ck_assert(advice_holds("unknown-command", as_opcode.text) ==
                  one_of(meant, "48 4f 68 6a 6c 6e"));
    }
}

TEST(every_opcode_is_listed_or_tolerated_or_another_devices) {
    for (unsigned opcode = 0; opcode < 256; opcode++) {
        bool listed = one_of(opcode, "48 4f 68 6a 6c 6e");
        bool tolerated = one_of(opcode, "49 4a 4b 4c 4d 4e");
        uint8_t reversed = vk_reverse_bits((uint8_t)opcode);
        rig_start("chip=vk1650 warm=yes allow=driven-read");
        rig_send("%x", opcode);
        ck_assert(fired("undocumented-opcode") == tolerated);
        ck_assert(fired("foreign-frame") == (!listed && !tolerated));
        ck_assert(fired("unknown-command") == one_of(reversed, "48 4f 68 6a 6c 6e 40 44 c0"));
        if (!tolerated)
            continue;
        assert_says("undocumented-opcode", opcode & 1 ? "taken as 0x4f" : "taken as 0x48");
        assert_says("undocumented-opcode", vk_format_short("address 0x%02x", opcode / 2).text);
    }
}

/* One such frame may be a real device's, so it takes two different ones. */
LOOP_TEST(two_opcodes_that_are_shifted_the_same_way_are_a_mistake, 2) {
    static const unsigned opcodes[] = {0x48, 0x68, 0x6A, 0x6C, 0x6E};
    for (size_t a = 0; a < VK_COUNT(opcodes); a++) {
        for (size_t b = 0; b < VK_COUNT(opcodes); b++) {
            rig_start("chip=vk1650");
            rig_send("%x; %x; fe", round ? opcodes[a] * 2 : opcodes[a] / 2,
                     round ? opcodes[b] * 2 : opcodes[b] / 2);
            const char *mistake = round ? "sent as I2C addresses" : "sent as whole bytes";
            ck_assert((fired("unknown-command") && advice_holds("unknown-command", mistake)) ==
                      (a != b));
        }
    }
}

static const struct {
    const char *settings, *frames, *findings, *rule, *advice;
} cases[] = {
    /* clang-format off */
    {"chip=vk1638", "02", "unknown-command:error", "unknown-command", "If it is meant as the display mode"},
    {"chip=vk1638", "01", "unknown-command:error", "unknown-command", "display mode on VK1616"},
    {"chip=vk1640", "01", "unknown-command:error", "unknown-command", "on three-wire chips"},
    {"chip=vk1640", "03", "unknown-command:error", "unknown-command", "sends the high bit first; at"},
    {"chip=vk1638", "22", "unknown-command:error", "unknown-command", "sends the high bit first; at"},
    {"chip=vk1638", "04", "unknown-command:error", "unknown-command", "begin each frame with a command"},
    {"chip=vk1638", "00", "unknown-command:error", "unknown-command", "no command 0x00; it sets the display mode"},
    {"chip=vk1638 allow=cut-read", "4e", "test-mode:error", "test-mode", "test mode; clear bit 3: send 0x46"},
    {"chip=vk1638", "48", "test-mode:error", "test-mode", "on VK1650 it is the settings opcode"},
    {"chip=vk1638", "b7", "reserved-bits:warning", "reserved-bits", "taken as 0x87"},

    /* 0x03 is 0xC0 in the other bit order, so data after it gives the mistake away. */
    {"chip=vk1618", "03 fc", "extra-bytes:warning unknown-command:error", "unknown-command", "the command 0xc0; send the low bit first; an I2C or SPI block sends the high bit first; at"},
    {"chip=vk1618", "03 40 fc", "extra-bytes:warning", "extra-bytes", "0x40 follows the command 0x03"},
    {"chip=vk1618", "02 fc", "extra-bytes:warning", "extra-bytes", "raise STB"},
    {"chip=tm1637", "40 c0", "extra-bytes:warning", "extra-bytes", "send a stop and a start"},

    {"chip=vk1650", "d0", "foreign-frame:warning", "foreign-frame", "but the chip may acknowledge it"},
    {"chip=vk1650 variant=strict-ack", "d0", "foreign-frame:warning", "foreign-frame", "changed nothing; give"},
    {"chip=vk1650", "91; d1", "foreign-frame:warning", "foreign-frame", "address 0x48"},
    {"chip=vk1650", "d2; d6", "foreign-frame:warning", "foreign-frame", "address 0x69"},
    {"chip=vk1650", "12; 02", "foreign-frame:warning unknown-command:error", "unknown-command", "0x12 is its opcode 0x48; send the high bit first"},
    {"chip=vk1650", "02; 12", "foreign-frame:warning unknown-command:error", "unknown-command", "0x02 is TM1637's command 0x40; try --chip tm1637"},
    {"chip=vk1650", "48 02", "reserved-bits:warning", "reserved-bits", "byte 2, bit 0"},
    {"chip=vk1650", "48 00 00", "extra-bytes:warning", "extra-bytes", "0x48 takes one byte"},
    {"chip=vk1650 warm=yes", "68 82", "", NULL, NULL},

    /* An LCD's PCF8574 is at address 0x27. One popular driver repeats its settings there. */
    {"chip=vk1650", "4e 80", "foreign-frame:warning undocumented-opcode:note", "foreign-frame", "address 0x27 is taken as the chip's settings"},
    {"chip=vk1650", "4e 08 0c", "foreign-frame:warning undocumented-opcode:note", "foreign-frame", "LCD"},
    {"chip=vk1650", "4e 08", "undocumented-opcode:note", "undocumented-opcode", "0x4e"},
    {"chip=vk1650", "48 80; 68 00; 4e 80", "display-off:warning reserved-bits:warning undocumented-opcode:note", "reserved-bits", "0x80"},

    {"chip=vk1616 warm=yes", "ce 00", "address-range:warning", "address-range", "0, 2, 4 and 6"},
    {"chip=vk1618 warm=yes", "cd 00 00", "address-range:warning", "address-range", "address 14 is dropped: VK1618 has 14 bytes of RAM. A real chip may go on"},
    {"chip=vk1618 warm=yes", "ce 00", "address-range:warning", "address-range", "bytes of RAM; keep"},
    {"chip=vk1618 warm=yes", "cf 00", "address-range:warning", "address-range", "address 15 is dropped"},
    {"chip=tm1637 warm=yes", "c5 00 00", "address-range:note", "address-range", "past address 5 and goes on at 0"},
    {"chip=tm1637 warm=yes", "c5 00; 8f 00 00", "extra-bytes:warning", "extra-bytes", "0x8f"},
    {"chip=tm1637 warm=yes", "c5; 8f 00 00", "address-range:note extra-bytes:warning", "address-range", "were seen to do it"},
    {"chip=vk1638 warm=yes", "f1 00", "address-range:warning", "address-range", "names address 49, past the RAM; the chip keeps four bits and uses 1"},
    {"chip=vk1638 warm=yes", "44; c0 00 00", "extra-bytes:warning", "extra-bytes", "overwrites the same address"},
    /* clang-format on */
};

LOOP_TEST(the_advice_fits_the_slip, VK_COUNT(cases)) {
    rig_start("%s", cases[round].settings);
    rig_send("%s", cases[round].frames);
    assert_findings(cases[round].findings);
    if (cases[round].rule)
        assert_says(cases[round].rule, cases[round].advice);
}

static const struct {
    const char *chip, *frames, *rule;
    unsigned count;
} counts[] = {
    {"vk1638", "00; 40; 40", "unknown-command", 1},
    {"vk1638", "00 01 02", "unknown-command", 1},
    {"vk1618", "03 fc fc", "unknown-command", 1},
    {"vk1638", "d1 00 00", "address-range", 1},
    {"vk1638", "42; c0 00 00", "write-in-read-mode", 1},
    {"vk1638", "42 0 0 0 0 0 0 0", "read-overrun", 1},
    {"vk1650", "68 0 0 0", "extra-bytes", 2},
};

LOOP_TEST(a_slip_counts_once_however_long_its_frame_is, VK_COUNT(counts)) {
    rig_start("chip=%s warm=yes", counts[round].chip);
    rig_send("%s", counts[round].frames);
    assert_count(counts[round].rule, counts[round].count);
}

LOOP_TEST(a_first_0x00_is_a_slip_only_if_it_stays_alone, 2) {
    rig_start("chip=vk1638");
    rig_send(round ? "00 00" : "00");
    rig_clear();
    assert_findings(round ? "unknown-command:error" : "unknown-command:warning");
}

TEST(a_0x00_in_a_frame_that_never_ends_is_an_error) {
    rig_start("chip=vk1638");
    rig_begin();
    rig_bytes("00");
    assert_findings("cut-frame:note unknown-command:error");
}

LOOP_TEST(a_command_of_0xff_is_a_floating_line_only_if_the_line_floats, 2) {
    rig_start("chip=vk1638");
    rig.one = round ? 'z' : '1';
    rig_send("ff");
    assert_findings(round ? "unknown-command:error" : "");
}

LOOP_TEST(a_command_in_the_same_frame_explains_a_dark_display_only_if_it_switches_on, 3) {
    static const unsigned extra[] = {0x88, 0x8F, 0x87};
    rig_start("chip=vk1638");
    rig_send("c0 3f; 40 %x", extra[round]);
    ck_assert_int_eq(rig_finding("display-off").follows,
                     round < 2 ? VK_RULE_EXTRA_BYTES : VK_RULES);
}

TEST(what_another_devices_frames_do_to_vk1650_follows_from_them) {
    rig_start("chip=vk1650");
    rig_send("48 01; 68 3f");
    rig_wait(200 * VK_MS);
    rig_send("48 00");
    rig_wait(15 * VK_MS);
    rig_send("48 01; 4e 01");
    for (int frame = 0; frame < 20; frame++)
        rig_send("68 3f");
    rig_send("4e 83");
    ck_assert_int_eq(rig_finding("undocumented-opcode").follows, VK_RULE_FOREIGN_FRAME);
    ck_assert_int_eq(rig_finding("flicker").follows, VK_RULE_FOREIGN_FRAME);
    ck_assert_int_eq(rig_finding("uninitialised-ram").follows, VK_RULE_FOREIGN_FRAME);
}

TEST(frames_in_the_wrong_bit_order_are_foreign_for_that_reason) {
    rig_start("chip=vk1650");
    rig_send("12 80");
    ck_assert_int_eq(rig_finding("foreign-frame").follows, VK_RULE_UNKNOWN_COMMAND);
}

LOOP_TEST(vk1650_scans_its_keys_only_while_the_display_is_on, 2) {
    rig_start("chip=vk1650 allow=uninitialised-ram");
    rig_send("48 %x", round);
    rig_read(0x4F, 1);
    assert_findings(round ? "" : "scan-disabled:warning");
}

/* Each command and each documented sequence, sent over the pins. The figures are the datasheets'.
 */
#include "tests/support/rig.h"

typedef struct {
    const char *name;
    enum { THREE_WIRE, TWO_WIRE, WITH_ACK } bus;
    unsigned ram, bytes_per_grid, grids;
    unsigned masks[4]; /* by mode; one alone where there is no mode command */
} datasheet;

/* Every chip with the common command set. */
static const datasheet datasheets[] = {
    {"vk1638", THREE_WIRE, 16, 2, 8, {0x03FF}},
    {"vk1640", TWO_WIRE, 16, 1, 16, {0xFF}},
    {"vk1616", THREE_WIRE, 14, 2, 4, {0x7F, 0x7F, 0x7F, 0x7F}},
    {"vk1618", THREE_WIRE, 14, 2, 7, {0x381F, 0x181F, 0x081F, 0x001F}},
    {"tm1637", WITH_ACK, 6, 1, 6, {0xFF}},
    {"vk1651", WITH_ACK, 4, 1, 4, {0x7F}},
    {"vk1628", THREE_WIRE, 14, 2, 7, {0x3BFF, 0x1BFF, 0x0BFF, 0x03FF}},
    {"vk1668", THREE_WIRE, 14, 2, 7, {0x3BFF, 0x1BFF, 0x0BFF, 0x03FF}},
    {"vk1s68c", THREE_WIRE, 14, 2, 7, {0x3BFF, 0x1BFF, 0x0BFF, 0x03FF}},
    {"vk1q68d", THREE_WIRE, 14, 2, 7, {0x3BFF, 0x1BFF, 0x0BFF, 0x03FF}},
    {"vk1620", THREE_WIRE, 12, 2, 6, {0x30FF, 0x10FF, 0x00FF, 0x00FF}},
    {"vk1624", THREE_WIRE, 14, 2, 7, {0x3FFF, 0x1FFF, 0x0FFF, 0x07FF}},
    {"vk1629", THREE_WIRE, 16, 2, 8, {0xFFFF}},
    {"vk1629a", THREE_WIRE, 16, 2, 8, {0xFFFF}},
    {"vk1629b", THREE_WIRE, 16, 2, 8, {0x3FFF}},
    {"vk1629c", THREE_WIRE, 16, 2, 8, {0x7FFF}},
    {"vk1629d", THREE_WIRE, 16, 2, 8, {0x0FFF}},
    {"vk1640a", TWO_WIRE, 16, 1, 16, {0xFF}},
    {"vk1640b", TWO_WIRE, 12, 1, 12, {0xFF}},
    {"vk6932", THREE_WIRE, 16, 1, 16, {0xFF}},
    {"vk1s38a", THREE_WIRE, 16, 2, 8, {0x00FF}},
};

static const char *const opcode_chips[] = {"vk1650", "vk1q60"};
static const vk_regs *const regs = &rig.sim.chip.regs;

#define EACH_SHEET                                                                                 \
    for (const datasheet *chip = datasheets; chip < datasheets + VK_COUNT(datasheets); chip++)

static void start(const datasheet *chip) {
    rig_start("chip=%s", chip->name);
    if (chip->masks[1])
        rig_send("%x", chip->grids - 4);
}

/* A byte of its own for each address that reaches a grid. */
static unsigned pattern(const datasheet *chip, unsigned address) {
    return address < chip->grids * chip->bytes_per_grid ? (0x1D + 0x35 * address) & 0xFF : 0;
}

static vk_short_string pattern_text(const datasheet *chip) {
    vk_short_string hex = {""};
    for (unsigned address = 0; address < chip->ram; address++)
        vk_append(hex.text, sizeof hex.text, "%s%02x", address ? " " : "", pattern(chip, address));
    return hex;
}

static void assert_shows_pattern(const datasheet *chip, unsigned grids, unsigned mask) {
    vk_light light = rig_light();
    for (unsigned grid = 0; grid < VK_MAX_GRIDS; grid++) {
        unsigned address = grid * chip->bytes_per_grid;
        unsigned word = pattern(chip, address) | pattern(chip, address + 1) << 8;
        unsigned lit = 0;
        for (unsigned seg = 0; seg < VK_MAX_SEGS; seg++)
            lit |= (unsigned)(light.duty[grid][seg] > 0) << seg;
        ck_assert_msg(lit == (grid < grids ? word & mask : 0), "%s: GRID%u lights %x", chip->name,
                      grid + 1, lit);
    }
}

TEST(every_chip_is_here_under_both_names) {
    ck_assert_uint_eq(VK_COUNT(datasheets) + VK_COUNT(opcode_chips), vk_part_count);
    EACH_SHEET {
        const vk_part *part = vk_part_find(chip->name);
        ck_assert_ptr_nonnull(part);
        ck_assert(part->bus.has_strobe == (chip->bus == THREE_WIRE));
        ck_assert(part->bus.has_ack == (chip->bus == WITH_ACK));
        ck_assert_ptr_eq(vk_part_find(vk_format_short("TM%s", chip->name + 2).text), part);
    }
    ck_assert_ptr_eq(vk_part_find("vk1628a"), vk_part_find("vk1628"));
    ck_assert_ptr_eq(vk_part_find("vk1668b"), vk_part_find("vk1668"));
    ck_assert_ptr_null(vk_part_find("tm1652"));
}

TEST(power_on_is_dark_and_dimmest_with_auto_increment_from_address_0) {
    EACH_SHEET {
        rig_start("chip=%s", chip->name);
        ck_assert(!regs->on && regs->brightness == 1 && regs->pointer == 0);
        ck_assert_uint_eq(regs->mode, chip->masks[1] ? 3 : 0);
        assert_is(rig_lit(), "");
        assert_is(rig_ram(), "");
        rig_send("c0 11 22");
        assert_is(rig_ram(), "11 22");
    }
}

TEST(power_on_ram_is_noise_that_follows_the_seed) {
    vk_short_string shown[3];
    for (unsigned i = 0; i < 3; i++) {
        rig_start("chip=vk1638 seed=%u", i / 2);
        rig_send("8f");
        shown[i] = rig_lit();
    }
    ck_assert_str_ne(shown[0].text, "");
    ck_assert_str_eq(shown[0].text, shown[1].text);
    ck_assert_str_ne(shown[0].text, shown[2].text);
}

TEST(auto_increment_sequence) {
    EACH_SHEET {
        start(chip);
        rig_send("40; c0 %s; 8f", pattern_text(chip).text);
        assert_is(rig_ram(), pattern_text(chip).text);
        assert_shows_pattern(chip, chip->grids, chip->masks[chip->masks[1] ? chip->grids - 4 : 0]);
        assert_findings("");
    }
}

TEST(fixed_address_sequence) {
    EACH_SHEET {
        start(chip);
        rig_send("44");
        for (unsigned address = chip->ram; address--;)
            rig_send("%x %x", 0xC0 + address, pattern(chip, address));
        rig_send("8d");
        assert_is(rig_ram(), pattern_text(chip).text);
        assert_findings("");
    }
}

TEST(every_bit_of_ram_lights_the_pins_in_the_map_and_no_other) {
    EACH_SHEET {
        for (unsigned mode = 0; mode < 4 && chip->masks[mode]; mode++) {
            unsigned grids = chip->masks[1] ? VK_MIN(4 + mode, chip->grids) : chip->grids;
            vk_short_string expected = {""};
            rig_start("chip=%s", chip->name);
            if (chip->masks[1])
                rig_send("%x", mode);
            for (unsigned address = 0; address < chip->ram; address++)
                rig_send("%x ff", 0xC0 + address);
            rig_send("8f");
            for (unsigned grid = 0; grid < grids; grid++)
                vk_append(expected.text, sizeof expected.text, "%s%x", grid ? " " : "",
                          chip->masks[mode]);
            assert_is(rig_lit(), expected.text);
        }
    }
}

TEST(control_command_sets_the_switch_and_the_brightness) {
    EACH_SHEET {
        start(chip);
        for (unsigned command = 0x80; command <= 0x8F; command++) {
            rig_send("%x", command);
            ck_assert(regs->on == (command >= 0x88) && regs->brightness == command % 8 + 1);
        }
    }
}

TEST(a_new_mode_turns_the_display_off_and_keeps_ram_but_a_repeat_does_nothing) {
    EACH_SHEET {
        if (!chip->masks[1])
            continue;
        rig_start("chip=%s", chip->name);
        rig_send("c0 %s; 8f; 03", pattern_text(chip).text);
        ck_assert(regs->on);
        rig_send("00");
        assert_is(rig_lit(), "");
        rig_send("8f; 00");
        assert_shows_pattern(chip, 4, chip->masks[0]);
    }
}

/* No datasheet says that the pointer wraps. People saw it on these two chips. */
static bool wraps(const datasheet *chip) {
    return strcmp(chip->name, "tm1637") == 0 || strcmp(chip->name, "vk1638") == 0;
}

TEST(the_pointer_wraps_only_on_tm1637_and_vk1638) {
    EACH_SHEET {
        vk_short_string expected = pattern_text(chip);
        if (wraps(chip))
            expected = vk_format_short("ee dd%s", expected.text + strlen("ee dd"));
        start(chip);
        rig_send("c0 %s ee dd", pattern_text(chip).text);
        assert_is(rig_ram(), expected.text);
        rig_send("c0 77");
        ck_assert_uint_eq(regs->ram[0], 0x77);
    }
}

TEST(the_literal_variant_does_not_wrap) {
    EACH_SHEET {
        if (!wraps(chip))
            continue;
        rig_start("chip=%s variant=literal", chip->name);
        rig_send("c0 %s ee dd; 40 cc", pattern_text(chip).text);
        assert_is(rig_ram(), pattern_text(chip).text);
    }
}

TEST(data_for_an_address_beyond_ram_is_dropped) {
    EACH_SHEET {
        start(chip);
        for (unsigned address = chip->ram; address < 16; address++)
            rig_send("%x ee ee ee", 0xC0 + address);
        assert_is(rig_ram(), "");
    }
}

TEST(a_cut_byte_is_lost_and_those_before_it_stand) {
    EACH_SHEET {
        start(chip);
        rig_begin();
        rig_bytes("c1 5a");
        rig_bits(0xFF, 5);
        rig_end();
        rig_send("c3 a5");
        assert_is(rig_ram(), ".. 5a .. a5");
    }
}

TEST(a_byte_is_stored_at_its_eighth_rise) {
    rig_start("chip=vk1638");
    rig_begin();
    rig_bytes("c0");
    rig_bits(0xA5, 7);
    assert_is(rig_ram(), "");
    rig_clock('1');
    assert_is(rig_ram(), "a5");
}

TEST(fixed_mode_lasts_until_the_next_data_command) {
    rig_start("chip=vk1638");
    rig_send("44; 8f; c0 11 22");
    assert_is(rig_ram(), "22");
    rig_read(0x42, 4);
    rig_send("c0 33 44");
    assert_is(rig_ram(), "33 44");
}

TEST(only_the_first_byte_of_a_frame_is_a_command) {
    rig_start("chip=vk1638");
    rig_send("c2; 40 8f");
    ck_assert(!regs->on);
    assert_is(rig_ram(), ".. .. 8f");
}

TEST(bits_4_and_5_and_the_test_bit_are_ignored) {
    rig_start("chip=vk1618");
    rig_send("31; 7c; f2 11 22; ba");
    ck_assert(regs->mode == 1 && regs->on && regs->brightness == 3);
    assert_is(rig_ram(), ".. .. 22");
}

TEST(a_command_that_the_chip_lacks_discards_its_frame) {
    rig_start("chip=vk1638");
    rig_send("8f; 01 55");
    ck_assert(regs->on);
    assert_is(rig_ram(), "");
    rig_start("chip=vk1616");
    assert_is(rig_read(0x42, 2), "ff ff");
    assert_is(rig_ram(), "");
}

TEST(clocks_are_ignored_while_stb_is_high) {
    rig_start("chip=vk1638");
    rig_send("c0 11");
    rig_bytes("8f c1 22");
    rig_bits(0, 3);
    rig_send("c2 33");
    assert_is(rig_ram(), "11 .. 33");
    ck_assert(!regs->on);
}

TEST(clk_may_idle_low) {
    rig_start("chip=vk1638 warm=yes");
    rig_drive(VK_CLK, '0');
    rig_begin();
    rig_bytes("c0 a5");
    rig_wait(VK_US);
    rig_drive(VK_CLK, '0');
    rig_end();
    assert_is(rig_ram(), "a5");
    assert_findings("");
}

TEST(vk1616_example_pads_the_odd_addresses) {
    rig_start("chip=vk1616 board=digits");
    rig_send("00; 40; c0 06 00 5b 00 4f 00 66; 8f");
    assert_is(rig_text(), "1234");
    assert_findings("");
}

TEST(vk1640_takes_a_stop_straight_after_the_eighth_rise_and_empty_frames) {
    rig_start("chip=vk1640 warm=yes");
    rig_begin();
    rig_bytes("c0 3f");
    rig_wait(VK_US);
    rig_drive(VK_DIO, '1');
    rig_send(";; c2 06");
    assert_is(rig_ram(), "3f .. 06");
    ck_assert_uint_eq(rig.sim.frame_count, 2);
    assert_findings("");
}

LOOP_TEST(vk1640_departs_from_its_sheet_unless_literal, 2) {
    rig_start("chip=vk1640 %s", round ? "variant=literal" : "");
    rig_send("44; c0 11 22; 40");
    rig_begin();
    rig_bytes("c4 bf");
    rig_begin();
    rig_bytes("c7 33");
    rig_end();
    assert_is(rig_ram(), round ? "22 .. .. .. bf .. .. 33" : "11 22 .. .. bf c7 33");
}

LOOP_TEST(the_ack_lasts_from_the_eighth_fall_to_the_ninth, 2) {
    const bool *pull = &rig.sim.chip.bus.pull;
    rig_start("chip=%s", round ? "vk1650" : "tm1637");
    rig_begin();
    rig_bits(round ? 0x68 : 0xC0, 8);
    ck_assert(!*pull);
    rig_drive(VK_CLK, '0');
    ck_assert(*pull);
    rig_drive(VK_CLK, '1');
    ck_assert(*pull);
    rig_drive(VK_CLK, '0');
    ck_assert(!*pull);
}

TEST(tm1637_acknowledges_a_byte_that_it_drops) {
    rig_start("chip=tm1637");
    rig_begin();
    rig_bytes("c6");
    rig_bits(0x55, 8);
    ck_assert(rig_ack());
    assert_is(rig_ram(), "");
}

LOOP_TEST(with_an_ack_a_start_begins_a_new_frame, 2) {
    rig_start("chip=%s", round ? "vk1650" : "tm1637");
    rig_begin();
    rig_bytes(round ? "68 11" : "c0 11");
    rig_clock('1');
    rig_send(round ? "6c 22" : "c2 22");
    assert_is(rig_ram(), "11 .. 22");
}

LOOP_TEST(vk1650_powers_on_dark_and_awake_at_level_8, 2) {
    rig_start("chip=%s", opcode_chips[round]);
    ck_assert(!regs->on && !regs->asleep && regs->brightness == 8);
    assert_is(rig_lit(), "");
    assert_is(rig_read(0x4F, 1), "2e");
}

LOOP_TEST(vk1650_settings_then_data_sequence, 2) {
    rig_start("chip=%s", opcode_chips[round]);
    rig_send("48 01; 68 81; 6a 42; 6c 24; 6e 18");
    assert_is(rig_lit(), "81 42 24 18");
    assert_findings("");
}

TEST(vk1650_settings_byte) {
    rig_start("chip=vk1650");
    rig_send("68 ff; 6a 80; 6c 00; 6e 01");
    for (unsigned level = 1; level <= 8; level++) {
        rig_send("48 %x", (level % 8) << 4 | 1);
        ck_assert_uint_eq(regs->brightness, level);
    }
    rig_send("48 09");
    assert_is(rig_lit(), "7f 0 0 1");
    rig_send("48 00");
    assert_is(rig_lit(), "");
    rig_send("48 01");
    assert_is(rig_lit(), "ff 80 0 1");
}

TEST(vk1650_has_no_auto_increment_and_ignores_a_cut_frame) {
    rig_start("chip=vk1650");
    rig_send("68 11 22 33; 6a");
    rig_begin();
    rig_bytes("6c");
    rig_bits(0xFF, 6);
    rig_end();
    assert_is(rig_ram(), "33");
}

LOOP_TEST(vk1650_acknowledges_every_opcode_unless_strict, 2) {
    for (unsigned opcode = 0; opcode < 256; opcode++) {
        bool digit = opcode >= 0x68 && opcode <= 0x6E && opcode % 2 == 0;
        bool settings = opcode >= 0x48 && opcode <= 0x4E && opcode % 2 == 0;
        bool own = digit || (opcode >= 0x48 && opcode <= 0x4F);
        rig_start("chip=vk1650 %s", round ? "variant=strict-ack" : "");
        rig_begin();
        rig_bits(opcode, 8);
        ck_assert_msg(rig_ack() == (own || !round), "the ACK of %02x", opcode);
        rig_bytes("01");
        ck_assert_msg((regs->written != 0) == digit && regs->on == settings, "%02x", opcode);
    }
}

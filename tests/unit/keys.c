/* Keyscan: what each switch reads as, and how long it takes to count. */
#include "tests/support/rig.h"

typedef struct {
    const char *name;
    unsigned strobes, bytes;
    int odd[4], even[4]; /* the bit of K0 to K3 with an odd and an even KS; -1 for no such line */
} layout;

static const layout layouts[] = {
    {"vk1638", 8, 4, {-1, 2, 1, 0}, {-1, 6, 5, 4}},
    {"vk1618", 5, 3, {-1, -1, 1, -1}, {-1, -1, 4, -1}},
    {"vk1628", 10, 5, {-1, 0, 1, -1}, {-1, 3, 4, -1}},
    {"vk1668", 10, 5, {-1, 0, 1, -1}, {-1, 3, 4, -1}},
    {"vk1s68c", 10, 5, {-1, 0, 1, -1}, {-1, 3, 4, -1}},
    {"vk1q68d", 10, 5, {-1, 0, 1, -1}, {-1, 3, 4, -1}},
    {"vk1629", 8, 4, {3, 2, 1, 0}, {7, 6, 5, 4}},
    {"vk1629b", 8, 4, {3, 2, -1, -1}, {7, 6, -1, -1}},
    {"vk1629c", 8, 4, {3, -1, -1, -1}, {7, -1, -1, -1}},
    {"vk1629d", 8, 4, {3, 2, 1, 0}, {7, 6, 5, 4}},
    {"vk1s38a", 8, 4, {-1, 2, 1, 0}, {-1, 6, 5, 4}},
};

/* Longer than any chip takes to see a key. */
static void settle(void) {
    rig_wait(100 * VK_MS);
}

static vk_short_string read_with(const char *key, unsigned command, unsigned count) {
    rig_key(key, true);
    settle();
    vk_short_string reply = rig_read(command, count);
    rig_key(key, false);
    return reply;
}

LOOP_TEST(each_key_has_its_bit, VK_COUNT(layouts)) {
    const layout *chip = &layouts[round];
    int keys = 0;
    rig_start("chip=%s", chip->name);
    for (unsigned line = 0; line < 4; line++) {
        for (unsigned ks = 1; ks <= chip->strobes && chip->odd[line] >= 0; ks++, keys++) {
            vk_short_string expected = {""};
            int bit = ks % 2 ? chip->odd[line] : chip->even[line];
            for (unsigned byte = 0; byte < chip->bytes; byte++)
                vk_append(expected.text, sizeof expected.text, "%s%02x", byte ? " " : "",
                          byte == (ks - 1) / 2 ? 1 << bit : 0);
            assert_is(read_with(vk_format_short("K%u:KS%u", line, ks).text, 0x42, chip->bytes),
                      expected.text);
        }
    }
    ck_assert_int_eq(__builtin_popcountll(vk_part_keys(rig.board.part)), keys);
    assert_findings("");
}

TEST(chips_with_no_keys) {
    static const char *const names[] = {"vk1640",  "vk1616",  "vk1620",  "vk1624",
                                        "vk1629a", "vk1640a", "vk1640b", "vk6932"};
    for (size_t i = 0; i < VK_COUNT(names); i++)
        ck_assert_uint_eq(vk_part_keys(vk_part_find(names[i])), 0);
}

TEST(a_chord_on_one_ks_reads_whole_and_a_read_clears_nothing) {
    rig_start("chip=vk1638 press=K1:KS4 press=K2:KS4 press=K3:KS4");
    settle();
    assert_is(rig_read(0x42, 1), "00");
    assert_is(rig_read(0x42, 4), "00 70 00 00");
    assert_is(rig_read(0x42, 4), "00 70 00 00");
    assert_findings("");
}

TEST(bytes_past_the_keys_read_0) {
    rig_start("chip=vk1618 press=K2:KS5");
    settle();
    assert_is(rig_read(0x42, 5), "00 00 02 00 00");
    assert_findings("");
    rig_start("chip=vk1638 press=K1:KS8");
    settle();
    assert_is(rig_read(0x42, 10), "00 00 00 40 00 00 00 00 00 00");
}

TEST(keys_are_taken_at_the_read_command) {
    rig_start("chip=vk1638 press=K3:KS3");
    settle();
    rig_begin();
    rig_bytes("42");
    ck_assert_uint_eq(rig_read_byte(), 0);
    rig_key("K3:KS3", false);
    settle();
    ck_assert_uint_eq(rig_read_byte(), 1);
}

TEST(the_first_bit_comes_at_the_first_fall_and_stb_releases_the_line) {
    rig_start("chip=vk1638");
    rig_begin();
    rig_bytes("42");
    ck_assert(!rig.sim.chip.bus.pull);
    rig_drive(VK_CLK, '0');
    ck_assert(rig.sim.chip.bus.pull);
    rig_drive(VK_STB, '1');
    ck_assert(!rig.sim.chip.bus.pull);
}

static const struct {
    const char *chip, *before, *key, *reply;
    unsigned command;
    vk_time least, most; /* a key is sampled within a slot of the end of its scan */
} latencies[] = {
    {"vk1638", "80", "K3:KS1", "01", 0x42, 0, (2 * 4608 + 512) * VK_US},
    {"vk1618", "03", "K2:KS1", "02", 0x42, 0, (2 * 4096 + 512) * VK_US},
    {"vk1618", "00", "K2:KS1", "02", 0x42, 0, (2 * 2560 + 512) * VK_US},
    {"tm1637", "80", "K1:KS1", "f7", 0x42, 0, (3983 + 569) * VK_US},
    {"vk1650", "48 01", "KS1:GRID1", "44", 0x4F, 40 * VK_MS, 80 * VK_MS},
};

LOOP_TEST(latency_spans_one_scan, VK_COUNT(latencies)) {
    enum { PHASES = 16 };
    vk_time span = latencies[round].most - latencies[round].least;
    vk_time shortest = VK_NEVER;
    vk_time longest = 0;
    for (int phase = 0; phase < PHASES; phase++) {
        rig_start("chip=%s", latencies[round].chip);
        rig_send("%s", latencies[round].before);
        rig_wait(span * phase / PHASES);
        rig_key(latencies[round].key, true);
        vk_time waited = 0;
        for (; !rig.sim.chip.scan.latched && waited < VK_SECOND; waited += 8 * VK_US) {
            rig_wait(8 * VK_US);
            vk_chip_run_to(&rig.sim.chip, rig.now);
        }
        assert_is(rig_read(latencies[round].command, 1), latencies[round].reply);
        shortest = VK_MIN(shortest, waited);
        longest = VK_MAX(longest, waited);
    }
    ck_assert_int_ge(shortest, latencies[round].least);
    ck_assert_int_le(longest, latencies[round].most + 8 * VK_US);
    ck_assert_int_gt(longest - shortest, span * 3 / 4);
}

TEST(a_press_between_two_scans_is_missed) {
    rig_start("chip=vk1638 press=K3:KS1@1ms..3ms");
    while (rig.now < 30 * VK_MS)
        assert_is(rig_read(0x42, 1), "00");
}

LOOP_TEST(tm1637_key_codes, 2) {
    rig_start("chip=%s", round ? "vk1651" : "tm1637");
    assert_is(rig_read(0x42, 1), "ff");
    for (unsigned ks = 1; ks <= (round ? 7U : 8U); ks++) {
        assert_is(read_with(vk_format_short("K1:KS%u", ks).text, 0x42, 1),
                  vk_format_short("%x", 0xF8 - ks).text);
        if (!round)
            assert_is(read_with(vk_format_short("K2:KS%u", ks).text, 0x42, 1),
                      vk_format_short("%x", 0xF0 - ks).text);
    }
    settle();
    assert_is(rig_read(0x42, 1), "ff");
    assert_findings("");
}

TEST(tm1637_keeps_the_first_key_and_breaks_a_tie_by_line_then_strobe) {
    rig_start("chip=tm1637 press=K2:KS5@0ms..150ms press=K1:KS6@50ms.. press=K1:KS3@50ms..");
    settle();
    assert_is(rig_read(0x42, 1), "eb");
    settle();
    assert_is(rig_read(0x42, 2), "f5 ff");
}

LOOP_TEST(the_key_byte_is_acknowledged_by_tm1637_and_not_by_vk1650, 2) {
    rig_start("chip=%s", round ? "vk1650" : "tm1637");
    rig_begin();
    rig_bytes(round ? "4f" : "42");
    rig_read_byte();
    ck_assert(rig_ack() == !round);
}

LOOP_TEST(vk1650_key_codes, 2) {
    static const unsigned on_grid_1[] = {0x44, 0x4C, 0x54, 0x5C, 0x64, 0x6C, 0x74};
    rig_start("chip=%s", round ? "vk1q60" : "vk1650");
    rig_clear();
    for (unsigned key = 0; key < 28; key++) {
        unsigned code = on_grid_1[key / 4] + key % 4;
        assert_is(read_with(vk_format_short("KS%u:GRID%u", key / 4 + 1, key % 4 + 1).text, 0x4F, 1),
                  vk_format_short("%02x", code).text);
        settle();
        assert_is(rig_read(0x4F, 1), vk_format_short("%02x", code - 0x40).text);
    }
    assert_findings("");
}

TEST(vk1650_reads_keys_at_four_opcodes) {
    rig_start("chip=vk1650 press=KS2:GRID3");
    rig_clear();
    settle();
    for (unsigned opcode = 0x49; opcode <= 0x4F; opcode += 2)
        assert_is(rig_read(opcode, 1), "4e");
}

TEST(vk1650_needs_two_scans_to_agree) {
    for (int from = 0; from < 40; from += 3) {
        rig_start("chip=vk1650 press=KS1:GRID1@%dms..%dms", 10 + from, 49 + from);
        rig_clear();
        rig_wait(200 * VK_MS);
        assert_is(rig_read(0x4F, 1), "2e");
    }
}

TEST(vk1650_chords) {
    rig_start("chip=vk1650 press=KS5:GRID1 press=KS3:GRID4");
    rig_clear();
    settle();
    assert_is(rig_read(0x4F, 1), "57");
    rig_key("KS1:GRID2", true);
    settle();
    assert_is(rig_read(0x4F, 1), "57");
    assert_is(read_with("KS2:GRID2", 0x4F, 1), "7d");
}

TEST(vk1650_sleeps_with_its_ram_and_wakes_on_a_settings_write) {
    rig_start("chip=vk1650");
    rig_clear();
    rig_send("68 3f; 48 05");
    assert_is(rig_lit(), "");
    rig_send("48 01");
    assert_is(rig_lit(), "3f");
}

TEST(vk1650_wakes_on_ks1_to_ks4_alone) {
    for (unsigned ks = 1; ks <= 7; ks++) {
        rig_start("chip=vk1650");
        rig_clear();
        rig_send("68 3f; 48 05");
        rig_key(vk_format_short("KS%u:GRID2", ks).text, true);
        rig_wait(39 * VK_MS);
        ck_assert(vk_picture_dark(&rig.sim.picture));
        rig_wait(42 * VK_MS);
        ck_assert_uint_eq(rig.sim.picture.rows[0], ks <= 4 ? 0x3F : 0);
        assert_is(rig_lit(), ks <= 4 ? "3f" : "");
    }
}

static bool kp_is_high(void) {
    vk_chip_run_to(&rig.sim.chip, rig.now);
    return vk_chip_outputs(&rig.sim.chip).seg & 0x80;
}

LOOP_TEST(vk1650_kp_falls_on_a_key_and_rises_on_a_read_or_display_off, 2) {
    rig_start("chip=vk1650");
    rig_send("48 09");
    ck_assert(kp_is_high());
    rig_key("KS6:GRID1", true);
    rig_wait(39 * VK_MS);
    ck_assert(kp_is_high());
    settle();
    ck_assert(!kp_is_high());
    if (round)
        rig_send("48 08");
    else
        rig_read(0x4F, 1);
    ck_assert(kp_is_high());
    settle();
    ck_assert(kp_is_high());
}

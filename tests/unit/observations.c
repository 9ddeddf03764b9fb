/* What people reported of real chips, replayed on the models. docs/real-chips.md has the list.
 * Every report is of a Titan part or a clone. */
#include "tests/support/rig.h"

static void wait_for_key_scan(void) {
    rig_wait(20 * VK_MS);
}

/* jasonacox/TM1637TinyDisplay, issue 43. The digits were on GRID1 to GRID6, from the left. */
LOOP_TEST(tm1637_wraps_from_address_5_to_0, 4) {
    static const struct {
        unsigned first_address;
        const char *seen;
    } reports[] = {{3, "321654"}, {5, "543216"}, {0, "654321"}, {1, "165432"}};
    rig_start("chip=tm1637 board=digits");
    rig_send("40; %x 7d 6d 66 4f 5b 06; 8f", 0xC0 + reports[round].first_address);
    assert_is(rig_text(), reports[round].seen);
}

/* thilaire/rpi-TM1638, its photograph and issue 7: the first digit is blank.
 * The C0 is stored as data at address 0. Only a wrap lets the last zero overwrite it. */
LOOP_TEST(tm1638_is_cleared_by_40_c0_and_16_zeros_unless_literal, 2) {
    rig_start("board=led-and-key %s", round ? "variant=literal" : "");
    rig_send("40 c0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0; 8f");
    assert_is(rig_ram(), round ? "c0 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00"
                               : "00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00");
    assert_is(rig_lit(), round ? "c0" : "");
}

/* jefflessard/tm16xx-display, issue 4. The chip was an FD628, a clone of TM1628. */
TEST(fd628_lights_only_if_each_command_has_its_own_frame) {
    rig_start("chip=tm1628");
    rig_send("03 40 8f; c0 06 0 0 0 0 0 0 0 0 0 0 0 0 0");
    assert_is(rig_lit(), "");
    rig_send("03; 40; 8f");
    assert_is(rig_lit(), "6");
}

/* RobTillaart/TM1637_RT, issue 15. */
TEST(a_four_digit_tm1637_shows_the_first_four_of_six_bytes) {
    rig_start("board=tm1637-decimal");
    rig_send("40; c0 06 00 00 66 4f 5b; 8f");
    assert_is(rig_ram(), "06 00 00 66 4f 5b");
    assert_is(rig_text(), "1  4");
}

/* RobTillaart/TM1637_RT, its oscilloscope picture. Titan's pin table says that bits change as CLK
 * rises. */
TEST(tm1637_sends_f5_for_k1_ks3_and_changes_bits_as_clk_falls) {
    unsigned after_falls = 0;
    unsigned after_rises = 0;
    rig_start("chip=tm1637 press=K1:KS3");
    wait_for_key_scan();
    rig_begin();
    rig_bytes("42");
    for (unsigned bit = 0; bit < 8; bit++) {
        rig_wait(rig.pace.high);
        rig_drive(VK_CLK, '0');
        rig_wait(rig.pace.low);
        after_falls |= (unsigned)vk_sim_read(&rig.sim) << bit;
        rig_drive(VK_CLK, '1');
        rig_wait(rig.pace.high);
        after_rises |= (unsigned)vk_sim_read(&rig.sim) << bit;
    }
    ck_assert_uint_eq(after_falls, 0xF5);
    ck_assert_uint_eq(after_rises, 0xF5);
}

/* LispEngineer/fpga-spi-peripherals, README.
 * Each key byte has two of S1 to S8 in bits 2 and 6, and two of S9 to S16 in bits 1 and 5. */
LOOP_TEST(qyf_reads_keys_that_are_not_held, 2) {
    static const struct {
        const char *held, *key_bytes;
    } reports[] = {
        {"press=S1 press=S2 press=S9", "66 00 00 00"},           /* S10 too */
        {"press=S1 press=S2 press=S3 press=S11", "66 06 00 00"}, /* S9 and S10 too */
    };
    rig_start("board=qyf %s", reports[round].held);
    wait_for_key_scan();
    assert_is(rig_read(0x42, 4), reports[round].key_bytes);
}

/* nerdralph/TM1638NR never sends 0x40. */
TEST(tm1638_takes_data_after_a_key_read_with_no_write_command) {
    rig_start("board=led-and-key press=S1");
    wait_for_key_scan();
    assert_is(rig_read(0x42, 4), "01 00 00 00");
    rig_send("c0 06; c2 5b");
    assert_is(rig_ram(), "06 .. 5b");
}

/* ghmicro.com/blog/milkv-duo-3. The report differs: it was dark on a fast host, but lit on a slow
 * one. That is unexplained. */
LOOP_TEST(tm1637_stays_dark_after_40_8c_in_one_frame_at_any_speed, 2) {
    rig_start("board=tm1637-decimal");
    rig_phases(round ? VK_MS : VK_US);
    rig_send("40 8c; c0 06 5b 4f 66");
    assert_is(rig_ram(), "06 5b 4f 66");
    assert_is(rig_text(), "    ");
    rig_send("8c");
    assert_is(rig_text(), "1234");
}

/* moozzyk/TM1638, issue 1. The report differs: the display stayed dark. That is unexplained. */
TEST(tm1638_obeys_8f_as_its_first_frame) {
    rig_start("board=led-and-key");
    rig_send("8f; 40; c0 06 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0");
    assert_is(rig_text(), "1       ");
}

/* A comment in a MicroPython driver. The report differs: it says that RAM is spoilt.
 * That is hearsay, so the model still begins a new frame at each start. */
TEST(tm1637_keeps_its_ram_when_control_frames_lose_their_stop) {
    rig_start("board=tm1637-decimal");
    rig_send("40; c0 06 5b 4f 66 00 00");
    for (unsigned frame = 0; frame < 3; frame++) {
        rig_begin();
        rig_bytes("8a");
        rig_clock('1');
    }
    rig_send("8f");
    assert_is(rig_ram(), "06 5b 4f 66 00 00");
    assert_is(rig_text(), "1234");
}

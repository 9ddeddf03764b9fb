/* The rules about how frames begin and end, and about the levels inside them. */
#include "tests/unit/details.h"

static void idle_clocks(unsigned count) {
    for (unsigned clock = 0; clock < count; clock++)
        rig_clock('1');
}

LOOP_TEST(two_clocks_before_the_first_start_are_a_cut_frame, 2) {
    rig_start("chip=vk1640");
    idle_clocks(1 + (unsigned)round);
    rig_send("40");
    assert_findings(round ? "cut-frame:note" : "");
    if (round)
        assert_says("cut-frame", "2 clocks came before the first start, and wrote nothing; if the "
                                 "chip was already running, give --warm");
}

static const struct {
    const char *settings;
    bool live;
    const char *findings;
} beginnings[] = {
    {"", false, "cut-frame:note"},
    {"", true, "missing-start:warning"},
    {"power-on=0", false, "missing-start:warning"},
    {"power-on=-1ms", false, "cut-frame:note"},
    {"power-on=0 warm=yes", false, "cut-frame:note"},
};

LOOP_TEST(a_first_frame_lacks_its_start_only_if_nothing_came_before, VK_COUNT(beginnings)) {
    rig_start("chip=vk1640 %s", beginnings[round].settings);
    rig.setup.live = beginnings[round].live;
    rig_bytes("c1");
    rig_send("40");
    assert_findings(beginnings[round].findings);
    if (*beginnings[round].findings == 'm')
        assert_says("missing-start", "set both lines high at start-up");
}

LOOP_TEST(warm_is_advised_only_where_the_chip_may_have_been_running, 3) {
    static const char *const settings[] = {"", "warm=yes", "power-on=0"};
    rig_start("chip=vk1638 %s", settings[round]);
    rig_restart(0);
    rig_bytes("40");
    rig_end();
    rig_send("40");
    assert_says("cut-frame", "8 clocks came before the first fall of STB");
    ck_assert(advice_holds("cut-frame", "--warm") == !round);
}

LOOP_TEST(clocks_while_stb_is_high_are_another_devices, 2) {
    rig_start("chip=vk1638");
    if (round)
        rig_send("40");
    rig_bytes("c1 55");
    rig_send("40");
    assert_findings("");
}

LOOP_TEST(on_a_shared_clk_only_clocks_with_data_are_a_cut_frame, 3) {
    rig_start("chip=%s", round == 2 ? "vk1638" : "vk1640");
    rig.setup.shares_clock = true;
    rig_restart(round == 2 ? 0 : VK_ALL_HIGH);
    rig_bits(round == 1 ? 0xAA : 0xFF, 8);
    drive_after(5 * VK_US, VK_STB, '1');
    rig_send("40");
    assert_findings(round ? "cut-frame:note" : "");
}

TEST(each_pause_has_its_own_stray_clocks) {
    rig_start("chip=vk1640");
    rig_send("40");
    for (int pause = 0; pause < 3; pause++) {
        rig_bits(0x0A, 4);
        rig_send("40");
    }
    idle_clocks(8);
    rig_send("40");
    rig_bits(0, 8);
    drive_after(5 * VK_US, VK_DIO, '1');
    rig_send("40");
    assert_findings("");
    rig_bytes("c1");
    assert_says("missing-start", "8 clocks came with no start");
    assert_omits("missing-start", "start-up");
}

TEST(clocks_with_no_frame_at_all_are_left_to_the_causes) {
    rig_start("chip=vk1640");
    rig_bytes("c1 55");
    assert_findings("");
}

LOOP_TEST(missing_stop_names_the_byte_before_the_start, 2) {
    rig_start("chip=%s warm=yes", round ? "vk1640" : "tm1637");
    rig_begin();
    rig_bytes("c0 11 5b");
    rig_clock('1');
    rig_send("c1 22");
    assert_findings("missing-stop:warning");
    assert_count("missing-stop", 1);
    assert_at("missing-stop", "frame 1");
    assert_says("missing-stop", "after 0x5b with no stop");
    ck_assert(advice_holds("missing-stop", "taken as data") == round);
}

LOOP_TEST(a_start_needs_a_byte_on_each_side_to_be_a_missing_stop, 2) {
    rig_start("chip=tm1637");
    rig_begin();
    rig_bytes(round ? "40" : "");
    rig_clock('1');
    rig_send(round ? "; 40" : "40");
    assert_findings("");
}

/* The ninth clock, with DIO low and then released, as for a stop. */
static void stop_in_the_ack(void) {
    rig_clock('0');
    drive_after(VK_US, VK_DIO, 'z');
}

LOOP_TEST(a_stop_that_the_ack_hides_counts_if_the_frame_then_goes_wrong, 3) {
    static const char *const findings[] = {"missing-ack:warning", "missing-ack:warning",
                                           "missing-ack:warning partial-byte:error"};
    rig_start("chip=tm1637 warm=yes allow=extra-bytes,cut-frame");
    rig_begin();
    rig_bits(0x40, 8);
    stop_in_the_ack();
    if (round) {
        rig_bytes(round == 1 ? "00 00" : "");
        rig_bits(0, round == 2 ? 3 : 0);
        rig_end();
    }
    assert_findings(findings[round]);
    assert_count("missing-ack", 1);
    assert_at("missing-ack", "frame 1, byte 1, ACK");
}

LOOP_TEST(a_release_in_the_ack_is_forgotten_after_a_good_byte_or_a_stop, 2) {
    rig_start("chip=tm1637 warm=yes");
    rig_begin();
    rig_bits(0xC0, 8);
    stop_in_the_ack();
    if (round) {
        rig_bytes("00");
    } else {
        rig_end();
        rig_begin();
    }
    rig_bits(0, 3);
    assert_findings("cut-frame:note");
    rig_end();
    assert_findings("partial-byte:error");
}

LOOP_TEST(a_pull_in_the_ack_or_a_rise_in_a_byte_is_no_hidden_stop, 2) {
    rig_start("chip=tm1637 warm=yes");
    rig_begin();
    rig_bytes("40");
    if (round)
        drive_after(VK_US, VK_DIO, '0');
    rig_bytes("55");
    rig_end();
    assert_findings("extra-bytes:warning");
}

LOOP_TEST(a_missing_ninth_clock_names_its_byte, 2) {
    rig_start("chip=tm1637 allow=driven-read");
    rig_begin();
    rig_bytes(round ? "42" : "c0");
    rig_bits(0, 8);
    drive_after(5 * VK_US, VK_DIO, '1');
    assert_says("missing-ack", round ? "after its key byte" : "after its last byte");
}

LOOP_TEST(partial_byte_tells_the_clocks_that_came_and_those_that_are_due, 2) {
    rig_start("chip=%s warm=yes", round ? "tm1637" : "vk1638");
    rig_begin();
    rig_bytes("c0 00");
    rig_bits(0, round ? 2 : 1);
    rig_end();
    assert_says("partial-byte", round ? "3 clocks into byte 3" : "1 clock into byte 3");
    assert_says("partial-byte", round ? "send 9 clocks" : "send 8 clocks");
    assert_says("partial-byte", "look for a glitch");
}

LOOP_TEST(only_the_first_frame_with_two_clocks_may_be_a_slip, 3) {
    rig_start("chip=vk1638");
    for (int frame = 0; frame < 2; frame++) {
        rig_begin();
        rig_bits(0, frame ? 3 : (unsigned)round);
        rig_end();
    }
    rig_clear();
    assert_findings(round == 2 ? "partial-byte:error partial-byte:warning"
                               : "partial-byte:warning");
    if (round < 2)
        assert_says("partial-byte", "check that CLK is at its idle level");
}

LOOP_TEST(on_three_wires_a_pin_that_was_driven_must_not_float, 4) {
    vk_pin pin = round % 2 ? VK_CLK : VK_DIO;
    rig_start("chip=%s warm=yes", round < 2 ? "vk1638" : "vk1640");
    rig_send("8f");
    rig_begin();
    rig_bytes("c0");
    rig.one = pin == VK_CLK ? 'z' : '1';
    rig_clock(pin == VK_DIO ? 'z' : '0');
    assert_findings(round < 2 ? "cut-frame:note undefined-level:warning" : "cut-frame:note");
    if (round < 2)
        assert_says("undefined-level", pin == VK_CLK ? "CLK floats" : "DIO floats");
}

/* Many hosts make DIO an output for the last bit of the command, or only for their data. */
LOOP_TEST(only_the_commands_middle_bits_show_that_dio_is_driven, 8) {
    rig_start("chip=vk1638 warm=yes allow=unknown-command");
    rig_begin();
    rig_bits(1U << round, 8);
    rig_end();
    rig_begin();
    rig_clock('0');
    rig_clock('z');
    ck_assert(vk_findings_of(&rig.checker.findings, VK_RULE_UNDEFINED_LEVEL) ==
              (round > 0 && round < 7));
}

LOOP_TEST(stb_may_pulse_once_between_frames_while_clk_floats, 4) {
    rig_start("chip=vk1638");
    rig.one = round == 2 ? 'z' : '1';
    rig_send("40");
    rig_drive(VK_CLK, round == 3 ? '1' : 'z');
    rig_send(round ? ";" : " ");
    assert_findings(round == 1 ? "undefined-level:warning" : "");
    if (round == 1)
        assert_says("undefined-level", "CLK floats");
}

TEST(an_x_is_no_fault_in_the_chips_bits_or_in_another_devices_frame) {
    rig_start("chip=vk1650 warm=yes trace=wire allow=foreign-frame,no-reply");
    rig_begin();
    rig_bits(0x4F, 8);
    for (int clock = 0; clock < 10; clock++)
        rig_clock('x');
    rig_end();
    rig_begin();
    rig_bytes("d0");
    rig_clock('x');
    assert_findings("cut-frame:note");
}

LOOP_TEST(an_x_at_the_first_clock_is_only_a_host_that_sets_up_its_pins, 2) {
    rig_start("chip=vk1638 allow=cut-frame");
    rig_begin();
    rig_bits(0, (unsigned)round);
    rig_clock('x');
    assert_findings(round ? "undefined-level:warning" : "");
}

LOOP_TEST(a_recording_that_ends_before_the_second_clock_cuts_nothing, 2) {
    rig_start("chip=vk1638");
    rig_begin();
    rig_bits(0, 1 + (unsigned)round);
    assert_findings(round ? "cut-frame:note" : "");
}

static const struct {
    const char *chip;
    unsigned clocks;
    vk_time rest;
    const char *advice;
} rests[] = {
    {"tm1637", 3, 10 * VK_MS, "at rest for 10 ms, 3 clocks into byte 1"},
    {"tm1637", 8, 10 * VK_MS, "8 clocks into byte 1"},
    {"tm1637", 10, 10 * VK_MS, "1 clock into byte 2"},
    {"tm1637", 3, 10 * VK_MS - 1, "ends inside a frame"},
    {"tm1637", 9, 10 * VK_MS, "ends inside a frame"}, /* the ACK has come */
    {"vk1640", 3, 10 * VK_MS, "ends inside a frame"},
};

LOOP_TEST(a_long_rest_at_the_end_may_be_a_wait_for_an_ack, VK_COUNT(rests)) {
    rig_start("chip=%s", rests[round].chip);
    rig_begin();
    for (unsigned clock = 0; clock < rests[round].clocks; clock++)
        rig_clock(clock == 6 ? '1' : '0');
    rig_wait(rests[round].rest);
    assert_says("cut-frame", rests[round].advice);
    rig.setup.timeless = true;
    assert_says("cut-frame", "ends inside a frame");
}

TEST(a_release_in_the_ack_of_another_devices_frame_is_no_hidden_stop) {
    rig_start("chip=vk1650");
    rig_begin();
    rig_bits(0xD0, 8);
    rig_clock('0');
    drive_after(VK_US, VK_DIO, 'z');
    rig_bytes("01");
    rig_end();
    assert_findings("foreign-frame:warning");
}

LOOP_TEST(two_different_slips_are_both_errors_unless_a_start_up_follows, 2) {
    rig_start("chip=vk1638");
    rig_begin();
    rig_bits(0, 3);
    rig_end();
    rig_send("00");
    if (round)
        rig_clear();
    assert_findings(round ? "partial-byte:warning unknown-command:warning"
                          : "partial-byte:error unknown-command:error");
}

TEST(a_read_that_cuts_a_two_wire_write_is_placed_at_its_whole_frame) {
    rig_start("chip=tm1637 warm=yes");
    rig_begin();
    rig_bytes("c0");
    rig_clock('1');
    rig_read(0x42, 1);
    rig_bytes("5b");
    rig_end();
    assert_at("interleaved", "frame 2");
}

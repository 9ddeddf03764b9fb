/* What the rules forget at a gap in the recording or before its start, and what they still report.
 */
#include "tests/unit/details.h"

/* The lines come back as they were. */
static void gap(vk_time length) {
    vk_pins pins = rig.sim.pins;
    vk_sim_step(&rig.sim, (vk_sample){rig.now, (vk_pins)VK_ALL_HIGH * VK_PIN_UNRECORDED});
    rig.now += length;
    vk_sim_step(&rig.sim, (vk_sample){rig.now, pins});
}

LOOP_TEST(the_pause_between_frames_is_not_measured_across_a_gap, 2) {
    rig_start("chip=%s warm=yes", round ? "vk1650" : "vk1638");
    rig.pace.gap = 20 * VK_NS;
    rig_send(round ? "48 01" : "40");
    gap(20 * VK_NS);
    rig_send(round ? "48 01" : "40");
    assert_findings("gap:note");
    rig_send(round ? "48 01" : "40");
    assert_findings(round ? "gap:note stop-timing:error" : "gap:note stb-width:error");
}

TEST(a_rise_of_clk_before_a_gap_is_not_measured_to_a_start_after_it) {
    rig_start("chip=vk1650 warm=yes");
    rig_clock('1');
    gap(20 * VK_NS);
    rig.owed = 20 * VK_NS;
    rig_send("48 01");
    assert_findings("gap:note");
}

TEST(a_short_time_that_awaits_its_second_clock_is_dropped_at_a_gap) {
    rig_start("chip=vk1638 warm=yes");
    rig_begin();
    rig.pace.low = rig.pace.setup = 50 * VK_NS;
    rig_clock('0');
    gap(VK_US);
    rig_phases(5 * VK_US);
    rig_end();
    rig_send("40");
    assert_findings("gap:note");
    assert_says("gap", "which cuts a frame");
}

LOOP_TEST(noise_counts_if_it_showed_for_10_ms_before_the_gap, 2) {
    rig_start("chip=vk1640");
    rig_send("8f");
    rig_wait((round ? 11 : 9) * VK_MS);
    gap(VK_SECOND);
    rig_send("8e");
    assert_findings(round ? "gap:note uninitialised-ram:warning" : "gap:note");
    assert_omits("gap", "cuts a frame");
}

TEST(noise_that_was_reported_is_not_counted_again_at_a_gap) {
    rig_start("chip=vk1640");
    rig_send("8f");
    rig_wait(20 * VK_MS);
    rig_send("c0 00");
    gap(VK_MS);
    assert_count("uninitialised-ram", 1);
}

static const struct {
    const char *settings, *before, *after, *without_gap;
} unseen[] = {
    {"chip=vk1640", "40", "8f", "uninitialised-ram:warning"},
    {"chip=vk1640", "c0 01", "40", "display-off:warning"},
    {"chip=vk1618 allow=uninitialised-ram", "c0 01; 8f; 00", "40", "display-off:warning"},
    {"chip=vk1618 warm=yes", "00", "c8 01", "hidden-data:warning"},
    {"chip=vk1616 allow=uninitialised-ram", "40", "8f", "mode-not-set:warning"},
    {"chip=vk1638 warm=yes", "44", "c0 01 01", "extra-bytes:warning"},
    {"chip=vk1638 warm=yes allow=cut-read", "42", "c0 01", "write-in-read-mode:note"},
    {"chip=vk1650 allow=driven-read,bus-contention", "48 00", "4f ff", "scan-disabled:warning"},
};

LOOP_TEST(the_host_may_have_set_anything_in_a_gap, VK_COUNT(unseen)) {
    for (int has_gap = 0; has_gap < 2; has_gap++) {
        rig_start("%s", unseen[round].settings);
        rig_send("%s", unseen[round].before);
        if (has_gap)
            gap(VK_MS);
        rig_send("%s", unseen[round].after);
        assert_findings(has_gap ? "gap:note" : unseen[round].without_gap);
    }
}

TEST(a_data_command_after_a_gap_makes_the_mode_known_again) {
    rig_start("chip=vk1638 warm=yes");
    gap(VK_MS);
    rig_send("44; c0 01 01");
    assert_findings("extra-bytes:warning gap:note");
}

LOOP_TEST(a_dark_time_is_flicker_only_if_it_is_over_before_the_gap, 3) {
    rig_start("chip=vk1640 warm=yes");
    rig_send("c0 3f");
    rig_wait(VK_SECOND);
    if (round == 2)
        gap(VK_MS);
    rig_send("c0 00");
    rig_wait(15 * VK_MS);
    if (round == 1)
        gap(VK_MS);
    rig_send("c0 3f");
    if (round == 0)
        gap(VK_MS);
    rig_send("c1 06"); /* without the gap, this would make it a new picture */
    assert_findings(round ? "gap:note" : "flicker:warning gap:note");
}

TEST(a_lone_zero_that_a_gap_cuts_is_not_blamed) {
    rig_start("chip=vk1638 warm=yes");
    rig_begin();
    rig_bytes("00");
    gap(VK_MS);
    rig_end();
    rig_send("40");
    assert_findings("gap:note");
}

TEST(the_stop_after_a_start_may_be_in_the_gap) {
    rig_start("chip=vk1640 warm=yes");
    rig_begin();
    rig_bytes("8f");
    rig_begin();
    gap(VK_MS);
    rig_end();
    rig_send("40");
    assert_findings("gap:note");
}

TEST(only_the_first_clocks_after_a_gap_may_lack_their_start) {
    rig_start("chip=vk1640 warm=yes");
    rig_send("40");
    gap(VK_MS);
    for (int time = 0; time < 2; time++) {
        rig_bytes("5a");
        rig_end();
        rig_send("40");
        assert_findings(time ? "gap:note missing-start:warning" : "gap:note");
    }
}

TEST(a_clash_on_the_data_line_ends_at_a_gap) {
    rig_start("chip=tm1637 warm=yes");
    rig_begin();
    rig_bits(0x8F, 8);
    rig_clock('1');
    gap(VK_SECOND);
    assert_says("bus-contention", "for 5 us");
    assert_at("bus-contention", "frame 1, byte 1, ACK");
}

/* No driver begins a frame with 0x3F. */
TEST(the_rest_of_a_frame_that_looks_like_a_start_after_a_gap_is_not_blamed) {
    rig_start("chip=tm1637 warm=yes");
    rig_send("40");
    gap(VK_MS);
    rig_send("3f 5a 5a; 40");
    assert_findings("gap:note");
}

/* STB shows where a frame begins, and a program is seen from power-on. */
LOOP_TEST(only_a_two_wire_file_may_begin_with_a_false_start, 3) {
    rig_start("chip=%s", round == 2 ? "vk1638" : "tm1637");
    rig.setup.live = round == 1;
    rig_restart(VK_ALL_HIGH);
    rig_bits(0xFF, 4);
    rig_send("41; 40");
    assert_findings(round ? "unknown-command:error" : "cut-frame:note");
}

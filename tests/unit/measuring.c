/* Which edges the timing rules measure, which they leave alone, and what their findings say.
 * timing.c has the limits themselves. */
#include "tests/unit/details.h"

static bool measured(vk_interval interval) {
    return rig.checker.timing.least[interval] != VK_TIME_LIMIT;
}

/* One clock whose data moves `setup` before CLK rises. */
static void late_clock(char data, vk_time setup) {
    rig_pace pace = rig.pace;
    rig.pace.setup = setup;
    rig_clock(data);
    rig.pace = pace;
}

/* One clock whose fall comes `high` after the rise before. Its data moves with the fall. */
static void early_clock(char data, vk_time high) {
    rig.owed = high;
    rig_clock(data);
}

LOOP_TEST(after_a_stop_clk_must_stay_high_too, 2) {
    rig_start("chip=vk1650");
    rig_send("48 00");
    drive_after(100 * VK_NS - round, VK_CLK, '0');
    assert_findings(round ? "stop-timing:error" : "");
    if (round)
        assert_at("stop-timing", "");
}

TEST(a_stop_is_held_against_the_next_start_and_stb_against_the_next_real_frame) {
    rig_start("chip=vk1650");
    rig_send("48 00");
    drive_after(20 * VK_NS, VK_DIO, '0');
    drive_after(20 * VK_NS, VK_DIO, '1');
    drive_after(20 * VK_NS, VK_CLK, '0');
    assert_findings("");
    rig_start("chip=vk1638");
    rig_send("40");
    drive_after(100 * VK_NS, VK_STB, '0');
    drive_after(100 * VK_NS, VK_STB, '1');
    rig.owed = 100 * VK_NS;
    rig_send("40");
    assert_findings("stb-width:error"); /* an empty frame does not make the pause longer */
}

TEST(three_wires_have_no_start_or_stop_and_two_have_no_stb) {
    rig_start("chip=vk1638");
    rig_send("40; 40");
    drive_after(VK_US, VK_CLK, '0');
    ck_assert(measured(VK_STB_HIGH) && measured(VK_CLK_TO_STB) && !measured(VK_READ_WAIT));
    for (vk_interval interval = VK_START_SETUP; interval <= VK_STOP_HOLD; interval++)
        ck_assert(!measured(interval));
    rig_start("chip=vk1640");
    rig_send("40; 40");
    ck_assert(!measured(VK_STB_HIGH) && !measured(VK_CLK_TO_STB));
}

LOOP_TEST(a_frame_is_timed_from_two_clocks_on, 2) {
    rig_start("chip=vk1638 allow=partial-byte");
    rig.pace.low = rig.pace.setup = 300 * VK_NS;
    rig.pace.tail = 500 * VK_NS;
    rig_begin();
    rig_bits(0, 1 + (unsigned)round);
    rig_end();
    rig_phases(5 * VK_US);
    rig_send("40");
    assert_findings(round ? "clk-to-stb:error clk-width:error" : "");
    if (!round)
        return;
    assert_count("clk-width", 2);
    assert_at("clk-width", "frame 1, byte 1, bit 0");
    assert_at("clk-to-stb", "frame 1");
}

TEST(a_start_that_ends_a_frame_is_not_timed_as_a_stop) {
    rig_start("chip=vk1650 allow=missing-stop");
    rig_begin();
    rig_bytes("48 00");
    rig_clock('1');
    rig.owed = 50 * VK_NS;
    rig_send("48 00");
    assert_findings("start-timing:error");
}

/* The chip takes no bit from the clock before a stop or a second start. */
LOOP_TEST(the_clock_of_a_stop_or_a_start_needs_no_data_setup, 2) {
    rig_start("chip=vk1640 warm=yes allow=missing-stop");
    rig_begin();
    rig_bytes(round ? "40" : "c0");
    late_clock(round ? '1' : '0', 10 * VK_NS);
    drive_after(5 * VK_US, VK_DIO, round ? '0' : '1');
    if (!round)
        rig_begin();
    rig_bytes("40");
    rig_end();
    ck_assert(!vk_findings_of(&rig.checker.findings, VK_RULE_DATA_SETUP));
}

LOOP_TEST(every_bit_of_the_host_needs_its_setup_time, 3 * 8) {
    static const char *const chips[] = {"vk1638", "vk1640", "tm1637"};
    unsigned bit = (unsigned)round % 8;
    rig_start("chip=%s warm=yes", chips[round / 8]);
    rig_begin();
    rig_bytes("c0");
    rig_bits(0xFF, bit);
    late_clock('0', 10 * VK_NS);
    if (round / 8 == 0 || bit)
        assert_has(rig_findings(), "data-setup:error");
    rig_bits(0, 7 - bit);
    assert_findings("cut-frame:note data-setup:error");
    assert_count("data-setup", 1);
    assert_at("data-setup", vk_format_short("frame 1, byte 2, bit %u", bit).text);
}

LOOP_TEST(every_bit_of_the_host_needs_its_hold_time, 2 * 8) {
    unsigned bit = (unsigned)round % 8;
    rig_start("chip=%s warm=yes allow=clk-width", round < 8 ? "vk1638" : "tm1637");
    rig_begin();
    rig_bytes("c0");
    rig_bits(0, bit + 1);
    early_clock(round == 15 ? 'z' : '1', 50 * VK_NS);
    assert_findings("cut-frame:note data-hold:error");
    assert_at("data-hold", vk_format_short("frame 1, byte 2, bit %u", bit).text);
}

TEST(the_last_bit_of_a_read_command_needs_its_hold_time) {
    rig_start("chip=vk1638 trace=wire");
    rig_begin();
    rig_bytes("42");
    drive_after(50 * VK_NS, VK_DIO, '1');
    assert_findings("cut-frame:note data-hold:error");
}

/* When CLK has fallen after a read command or before an ACK, the chip may move the wire. */
LOOP_TEST(an_edge_that_may_be_the_chips_has_no_hold_time, 4) {
    bool wire = round % 2;
    rig_start("chip=%s trace=%s allow=clk-width,read-wait", round < 2 ? "vk1638" : "tm1637",
              wire ? "wire" : "host");
    rig_begin();
    rig_bits(round < 2 ? 0x42 : 0x80, 8);
    drive_after(50 * VK_NS, VK_CLK, '0');
    rig_drive(VK_DIO, round < 2 ? 'z' : '0');
    assert_findings(wire ? "cut-frame:note" : "cut-frame:note data-hold:error");
}

TEST(on_a_wire_the_hosts_own_bits_still_need_their_hold_time) {
    rig_start("chip=tm1637 trace=wire allow=clk-width");
    rig_begin();
    rig_bits(0, 3);
    early_clock('1', 50 * VK_NS);
    assert_findings("cut-frame:note data-hold:error");
}

LOOP_TEST(the_ack_has_no_setup_or_hold_time, 2) {
    rig_start("chip=tm1637 allow=clk-width");
    rig_begin();
    rig_bits(0x40, 8);
    late_clock('z', 10 * VK_NS);
    drive_after(10 * VK_NS, round ? VK_CLK : VK_DIO, '0');
    drive_after(10 * VK_NS, VK_DIO, '0');
    assert_findings("cut-frame:note");
}

TEST(a_key_bit_has_no_hold_time) {
    rig_start("chip=vk1638 trace=wire");
    rig_begin();
    rig_bytes("42");
    rig_clock('0');
    drive_after(10 * VK_NS, VK_DIO, '1');
    assert_findings("cut-frame:note");
}

/* The chip's release after its ACK makes the wire rise, and never fall. */
LOOP_TEST(after_an_ack_only_a_rise_on_the_wire_may_be_the_chips, 3) {
    rig_start("chip=tm1637 warm=yes trace=%s", round == 2 ? "host" : "wire");
    rig_begin();
    rig_bits(0xC0, 8);
    rig_clock('0');
    drive_after(5 * VK_US, VK_CLK, '0');
    drive_after(VK_US, VK_DIO, round == 1 ? '1' : '0');
    late_clock(round == 1 ? '0' : '1', 10 * VK_NS);
    rig_bits(0, 7);
    assert_findings(round ? "cut-frame:note data-setup:error" : "cut-frame:note");
}

LOOP_TEST(on_a_wire_a_rise_that_follows_no_ack_is_the_hosts, 3) {
    rig_start("chip=%s warm=yes trace=wire", round ? "tm1637" : "vk1640");
    rig_begin();
    if (round != 1) {
        rig_bits(0x40, 8);
        rig_bits(0, round ? 2 : 0);
    }
    late_clock('1', 10 * VK_NS);
    rig_bits(0, 2);
    assert_findings("cut-frame:note data-setup:error");
}

TEST(tm1637s_lower_rate_is_for_the_clocks_between_its_key_bits) {
    rig_start("chip=tm1637");
    rig_phases(VK_US);
    rig_read(0x42, 1);
    /* The seven periods between the eight key bits. */
    assert_count("clk-rate", 7);
    assert_at("clk-rate", "frame 1, byte 2, bit 1");
    assert_measured("clk-rate", 2 * VK_US, 4 * VK_US);
    assert_says("clk-rate", "needs 4 us while it sends key bits");
}

TEST(a_key_clock_that_breaks_both_rates_counts_once) {
    rig_start("chip=tm1637 allow=read-wait");
    rig_phases(500 * VK_NS);
    rig_begin();
    rig_bytes("42");
    rig_read_byte();
    assert_count("clk-rate", 16);
    assert_measured("clk-rate", VK_US, 2 * VK_US);
}

TEST(a_file_with_no_time_axis_breaks_no_limit) {
    rig_start("chip=tm1637");
    rig.setup.timeless = true;
    rig_restart(rig.sim.pins);
    rig_phases(VK_US);
    rig_read(0x42, 1);
    rig.pace = (rig_pace){0};
    rig_send("40");
    assert_findings("");
    ck_assert(!measured(VK_CLK_LOW) && !measured(VK_DATA_SETUP));
}

LOOP_TEST(a_fast_clock_is_said_to_spoil_keys_only_if_keys_were_read, 3) {
    static const char *const rules[] = {"clk-width", "clk-rate", "clk-to-stb"};
    rig_start("chip=vk1638");
    rig_phases(300 * VK_NS);
    rig.pace.tail = 500 * VK_NS;
    rig_send("40");
    assert_omits(rules[round], "key");
    rig_read(0x42, 4);
    ck_assert(advice_holds(rules[round], "keys can read wrong") == (round < 2));
}

TEST(a_short_read_wait_is_said_to_spoil_the_first_key_bit) {
    rig_start("chip=vk1638");
    rig.pace.read_wait = 600 * VK_NS;
    rig_read(0x42, 4);
    assert_says("read-wait", "was 600 ns; the chip needs 1 us, or the first key bit can be wrong");
    assert_count("read-wait", 1);
    assert_at("read-wait", "frame 1");
}

LOOP_TEST(the_message_names_each_phase_that_is_too_short_and_no_other, 2) {
    rig_start("chip=vk1638");
    rig.pace.low = rig.pace.setup = 300 * VK_NS;
    rig_send("40");
    rig.pace.high = round ? 350 * VK_NS : VK_US;
    rig_send("40");
    assert_says("clk-width", round ? "CLK was low for 300 ns, and CLK was high for 350 ns; the "
                                     "chip needs 400 ns for each; wait"
                                   : "CLK was low for 300 ns; the chip needs 400 ns; wait");
}

TEST(a_doubtful_breach_tells_of_its_shortest_case) {
    static const int lows[] = {380, 360, 390};
    rig_start("chip=vk1638");
    rig.setup.resolution = 50 * VK_NS;
    vk_sim_step(&rig.sim, (vk_sample){VK_US, 0});
    for (vk_time clock = 0; clock < 3; clock++) {
        vk_time fall = (clock + 1) * 5 * VK_US;
        vk_pins high = vk_pins_with(0, VK_CLK, VK_PIN_HIGH);
        vk_sim_step(&rig.sim, (vk_sample){fall - 2 * VK_US, high});
        vk_sim_step(&rig.sim, (vk_sample){fall, 0});
        vk_sim_step(&rig.sim, (vk_sample){fall + lows[clock] * VK_NS, high});
    }
    assert_says("clk-width", "low for 360 ns against a limit of 400 ns, but one sample is 50 ns");
    assert_says("clk-width", "record at 25 MHz");
    assert_count("clk-width", 3);
}

/* CLK's second low phase in a frame has this length, whatever the sample rate. */
static void one_low_phase(vk_time length) {
    vk_pins high = vk_pins_with(0, VK_CLK, VK_PIN_HIGH);
    vk_sim_step(&rig.sim, (vk_sample){VK_US, 0});
    vk_sim_step(&rig.sim, (vk_sample){5 * VK_US, high});
    vk_sim_step(&rig.sim, (vk_sample){10 * VK_US, 0});
    vk_sim_step(&rig.sim, (vk_sample){10 * VK_US + length, high});
}

static const struct {
    vk_time sample, low; /* in ps */
    const char *findings;
} rounded[] = {
    /* A time stamp may be off by 1 ns, but by no more than an eighth of a sample. */
    {100000, 399000, ""},
    {100000, 398999, "clk-width:note"},
    {100000, 301000, "clk-width:error"},
    {100000, 301001, "clk-width:note"},
    {4000, 399500, ""},
    {4000, 399499, "clk-width:note"},
    /* At 30 MHz a sample is rounded down, and at 15 MHz up. 12 and 6 of them are just 400 ns. */
    {33333, 12 * INT64_C(33333), ""},
    {33333, 11 * INT64_C(33333), "clk-width:error"},
    {66667, 6 * INT64_C(66667), ""},
    {66667, 5 * INT64_C(66667), "clk-width:error"},
    /* That rounding is at most a picosecond for each sample. */
    {99999, 4 * INT64_C(99999), ""},
    {99998, 4 * INT64_C(99998), "clk-width:note"},
    {100001, 3 * INT64_C(100001), "clk-width:error"},
    {100002, 3 * INT64_C(100002), "clk-width:note"},
};

LOOP_TEST(rounding_neither_hides_a_breach_nor_makes_one, VK_COUNT(rounded)) {
    rig_start("chip=vk1638 allow=cut-frame");
    rig.setup.resolution = rounded[round].sample;
    one_low_phase(rounded[round].low);
    assert_findings(rounded[round].findings);
}

LOOP_TEST(each_early_command_counts_and_the_first_is_described, 2) {
    rig_start("chip=%s power-on=0", round ? "vk1q60" : "vk1650");
    rig.owed = 20 * VK_MS;
    rig_send("48 00; 48 00");
    assert_findings(round ? "power-on-wait:warning" : "power-on-wait:error");
    assert_count("power-on-wait", 2);
    assert_measured("power-on-wait", 20 * VK_MS, 60 * VK_MS);
    assert_at("power-on-wait", "frame 1");
    assert_says("power-on-wait", "20 ms after power-on");
    ck_assert(advice_holds("power-on-wait", "borrowed") == round);
}

LOOP_TEST(a_command_before_the_power_is_an_error_on_any_chip, 2) {
    rig_start("chip=vk1q60 power-on=5ms");
    rig.owed = (round ? 1 : 5) * VK_MS;
    rig_send("48 00");
    assert_findings(round ? "power-on-wait:error" : "power-on-wait:warning");
    assert_says("power-on-wait", round ? "4 ms before power-on; wait 64 ms longer"
                                       : "after power-on; the chip's reset can take 60 ms");
}

TEST(a_waived_timing_rule_is_silent) {
    rig_start("chip=vk1650 power-on=0 allow=power-on-wait,clk-width,clk-rate");
    rig_phases(50 * VK_NS);
    rig_send("48 00");
    assert_findings("");
}

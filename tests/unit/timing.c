/* The timing rules: silent at each limit, firing just inside it, and fair to sampled recordings
 * and slow lines. */
#include "tests/support/rig.h"

static const rig_pace vk1638_limits = {500 * VK_NS, 500 * VK_NS, 100 * VK_NS, 100 * VK_NS,
                                       VK_US,       VK_US,       VK_US};
static const rig_pace vk1650_limits = {150 * VK_NS, 100 * VK_NS, 30 * VK_NS, 100 * VK_NS,
                                       100 * VK_NS, 100 * VK_NS, 100 * VK_NS};

static void traffic(void) {
    const vk_part *part = rig.board.part;
    bool opcodes = part->commands == VK_COMMANDS_OPCODES;
    rig_send(opcodes ? "68 55; 6a aa" : "40; c0 55 aa");
    if (part->keys != VK_KEYS_NONE)
        rig_read(opcodes ? 0x4F : 0x42, 1);
}

/* Slow traffic in which this one interval has this length. */
static void squeeze(vk_interval interval, vk_time length) {
    rig_pace *pace = &rig.pace;
    vk_time *fields[VK_INTERVALS] = {
        [VK_CLK_LOW] = &pace->low,      [VK_CLK_HIGH] = &pace->high,
        [VK_DATA_SETUP] = &pace->setup, [VK_STB_HIGH] = &pace->gap,
        [VK_CLK_TO_STB] = &pace->tail,  [VK_READ_WAIT] = &pace->read_wait,
        [VK_START_HOLD] = &pace->lead,  [VK_STOP_SETUP] = &pace->tail,
        [VK_STOP_HOLD] = &pace->gap};
    if (fields[interval]) {
        *fields[interval] = length;
        pace->setup = VK_MIN(pace->setup, pace->low);
        traffic();
    } else if (interval == VK_CLK_PERIOD) {
        pace->setup = pace->low = length / 2;
        pace->high = length - pace->low;
        rig_send(rig.board.part->commands == VK_COMMANDS_OPCODES ? "68 55" : "c0 55");
    } else if (interval == VK_DATA_HOLD) {
        rig_begin();
        rig_bytes("c0");
        rig_bits(0, 4);
        rig_wait(length);
        rig_drive(VK_DIO, '1');
        rig_bits(0, 4);
        rig_end();
    } else {
        rig_clock('1');
        rig.owed = length;
        traffic();
    }
}

static const struct {
    const char *chip;
    vk_interval interval;
    int ns;
    const char *finding;
} limits[] = {
    {"vk1638", VK_CLK_LOW, 400, "clk-width:error"},
    {"vk1638", VK_CLK_HIGH, 400, "clk-width:error"},
    {"vk1638", VK_CLK_PERIOD, 1000, "clk-rate:error"},
    {"vk1638", VK_DATA_SETUP, 100, "data-setup:error"},
    {"vk1638", VK_DATA_HOLD, 100, "data-hold:error"},
    {"vk1638", VK_STB_HIGH, 1000, "stb-width:error"},
    {"vk1638", VK_CLK_TO_STB, 1000, "clk-to-stb:error"},
    {"vk1638", VK_READ_WAIT, 1000, "read-wait:error"},
    {"vk1640", VK_CLK_LOW, 400, "clk-width:error"},
    {"vk1640", VK_CLK_HIGH, 400, "clk-width:error"},
    {"vk1640", VK_CLK_PERIOD, 1000, "clk-rate:error"},
    {"vk1640", VK_DATA_SETUP, 100, "data-setup:error"},
    {"vk1650", VK_CLK_LOW, 100, "clk-width:error"},
    {"vk1650", VK_CLK_HIGH, 100, "clk-width:error"},
    {"vk1650", VK_CLK_PERIOD, 250, "clk-rate:warning"},
    {"vk1650", VK_DATA_SETUP, 30, "data-setup:error"},
    {"vk1650", VK_START_SETUP, 100, "start-timing:error"},
    {"vk1650", VK_START_HOLD, 100, "start-timing:error"},
    {"vk1650", VK_STOP_SETUP, 100, "stop-timing:error"},
    {"vk1650", VK_STOP_HOLD, 100, "stop-timing:error"},
    {"vk1616", VK_CLK_PERIOD, 1000, "clk-rate:error"},
    {"vk1616", VK_CLK_LOW, 400, "clk-width:warning"},
    {"vk1616", VK_STB_HIGH, 1000, "stb-width:warning"},
    {"vk1618", VK_CLK_PERIOD, 1000, "clk-rate:error"},
    {"vk1618", VK_DATA_HOLD, 100, "data-hold:warning"},
    {"vk1618", VK_READ_WAIT, 1000, "read-wait:warning"},
    {"tm1637", VK_CLK_LOW, 400, "clk-width:error"},
    {"tm1637", VK_CLK_PERIOD, 2000, "clk-rate:error"},
    {"tm1637", VK_DATA_SETUP, 100, "data-setup:error"},
    {"tm1637", VK_READ_WAIT, 1000, "read-wait:error"},
    {"vk1628", VK_CLK_HIGH, 500, "clk-width:error"},
    {"vk1620", VK_CLK_LOW, 500, "clk-width:error"},
    {"vk1629a", VK_CLK_LOW, 500, "clk-width:error"},
    {"vk1668", VK_CLK_LOW, 500, "clk-width:warning"},
    {"vk1624", VK_CLK_LOW, 400, "clk-width:warning"},
};

LOOP_TEST(a_limit_is_legal_and_a_picosecond_less_is_not, VK_COUNT(limits)) {
    vk_time limit = limits[round].ns * VK_NS;
    const char *expected = limits[round].finding;
    vk_short_string rule = vk_format_short("%.*s", (int)strcspn(expected, ":"), expected);
    for (vk_time length = limit; length >= limit - 1; length--) {
        rig_start("chip=%s warm=yes", limits[round].chip);
        squeeze(limits[round].interval, length);
        assert_findings(length == limit ? "" : expected);
        ck_assert_int_eq(rig.checker.timing.least[limits[round].interval], length);
    }
    vk_finding finding = rig_finding(rule.text);
    ck_assert(finding.worst == limit - 1 && finding.limit == limit);
    ck_assert((strstr(finding.message, "borrowed") != NULL) == (finding.severity == VK_WARNING));
}

/* On two wires, data may move only once CLK is low, so a short hold has a short high phase too. */
LOOP_TEST(vk1650_holds_data_for_10_ns, 2) {
    rig_start("chip=vk1650 warm=yes allow=clk-width");
    rig.pace.high = 10 * VK_NS - round;
    rig_send("68 55");
    assert_findings(round ? "data-hold:error" : "");
}

LOOP_TEST(tm1637_key_bits_have_half_the_clock_rate, 2) {
    rig_start("chip=tm1637");
    rig_phases(2 * VK_US - round);
    rig_read(0x42, 1);
    assert_findings(round ? "clk-rate:error" : "");
    if (round)
        assert_says("clk-rate", "key");
}

LOOP_TEST(what_no_sheet_limits_is_not_judged, 3) {
    static const char *const chips[] = {"vk1638", "vk1640", "tm1637"};
    rig_start("chip=%s warm=yes", chips[round]);
    rig.pace.lead = VK_NS;
    if (round)
        rig.pace.gap = rig.pace.tail = 100 * VK_NS;
    traffic();
    assert_findings("");
}

LOOP_TEST(vk1650_may_take_60_ms_to_reset, 2) {
    rig_start("chip=vk1650 power-on=0");
    rig.owed = 60 * VK_MS - round * VK_MS;
    rig_clear();
    assert_findings(round ? "power-on-wait:error" : "");
    if (round)
        assert_says("power-on-wait", "wait 1 ms longer");
}

LOOP_TEST(other_chips_need_only_the_power, 2) {
    rig_start("chip=vk1638 power-on=%s", round ? "1ms" : "0");
    rig_clear();
    assert_findings(round ? "power-on-wait:error" : "");
}

TEST(repeats_are_one_finding_that_points_at_the_worst) {
    rig_start("chip=vk1638 warm=yes");
    rig.pace.low = rig.pace.setup = 300 * VK_NS;
    rig_send("40");
    rig_begin();
    rig_bytes("c0");
    rig_bits(0, 3);
    rig.pace.low = rig.pace.setup = 125 * VK_NS;
    rig_bits(0, 5);
    rig_end();
    ck_assert_uint_eq(rig_finding("clk-width").count, 24);
    ck_assert_int_eq(rig_finding("clk-width").first, 15300 * VK_NS);
    assert_says("clk-width", "wait 275 ns longer after CLK falls");
    assert_says("clk-width", "frame 2, byte 2, bit 3");
    vk_finding finding = rig_finding("clk-width");
    assert_is(vk_finding_source(&finding, rig.board.part), "VK1638 datasheet, section 13.3");
}

LOOP_TEST(the_advice_covers_both_phases_whichever_is_shorter, 2) {
    rig_start("chip=vk1638 warm=yes");
    rig.pace.low = rig.pace.setup = (round ? 150 : 250) * VK_NS;
    rig.pace.high = (round ? 250 : 150) * VK_NS;
    rig_send("40");
    assert_says("clk-width",
                round ? "250 ns longer after CLK falls" : "150 ns longer after CLK falls");
    assert_says("clk-width",
                round ? "150 ns longer after CLK rises" : "250 ns longer after CLK rises");
    ck_assert_int_eq(rig_finding("clk-width").worst, 150 * VK_NS);
}

TEST(the_advice_covers_both_sides_of_a_stop) {
    rig_start("chip=vk1650 warm=yes");
    rig.pace.tail = 60 * VK_NS;
    rig.pace.gap = 70 * VK_NS;
    traffic();
    assert_says("stop-timing", "40 ns longer between raising CLK and raising the data line");
    assert_says("stop-timing", "30 ns longer after the stop");
}

TEST(pins_that_change_together_do_so_in_a_working_hosts_order) {
    rig_start("chip=vk1638 warm=yes");
    for (unsigned bit = 0; bit < 16; bit++) {
        vk_pins data = vk_pins_with(0, VK_DIO, 0xA5C0U >> bit & 1);
        vk_pins risen = vk_pins_with(vk_pins_with(data, VK_CLK, VK_PIN_HIGH), VK_STB, bit == 15);
        rig_wait(VK_US);
        vk_sim_step(&rig.sim, (vk_sample){rig.now, bit % 2 ? data : 0});
        rig_wait(VK_US);
        vk_sim_step(&rig.sim, (vk_sample){rig.now, risen});
    }
    assert_is(rig_ram(), "a5");
    assert_findings("clk-to-stb:error data-setup:error");
}

LOOP_TEST(a_sampled_breach_is_an_error_only_when_certain, 3) {
    static const struct {
        int sample, low;
        const char *findings;
    } cases[] = {{100, 300, "clk-width:error"}, {125, 375, "clk-width:note"}, {100, 400, ""}};
    rig_start("chip=vk1638 warm=yes");
    rig.setup.resolution = cases[round].sample * VK_NS;
    squeeze(VK_CLK_LOW, cases[round].low * VK_NS);
    assert_findings(cases[round].findings);
    if (round == 1)
        assert_says("clk-width", "40 MHz");
}

/* At 24 MHz, 1 us is just 24 samples, and a file rounds their times to 1 ns. */
LOOP_TEST(rounded_time_stamps_do_not_blur_a_certain_breach, 4) {
    static const int periods[] = {958, 959, 999, 1000};
    rig_start("chip=vk1638 warm=yes");
    rig.setup.resolution = VK_SECOND / 24000000;
    vk_sim_step(&rig.sim, (vk_sample){0, 0});
    for (vk_time clock = 1; clock <= 2; clock++) {
        vk_time rise = clock * periods[round] * VK_NS;
        vk_sim_step(&rig.sim, (vk_sample){rise - 500 * VK_NS, 0});
        vk_sim_step(&rig.sim, (vk_sample){rise, vk_pins_with(0, VK_CLK, VK_PIN_HIGH)});
    }
    assert_findings(round < 2 ? "clk-rate:error cut-frame:note" : "cut-frame:note");
}

LOOP_TEST(a_host_at_its_limits_never_fails_at_any_sample_rate, 3) {
    static const char *const chips[] = {"vk1638", "vk1640", "vk1650"};
    uint32_t seed = 3;
    unsigned notes = 0;
    for (int i = 0; i < 150; i++) {
        rig_start("chip=%s warm=yes strict=yes allow=early-sample", chips[round]);
        rig.pace = round == 2 ? vk1650_limits : vk1638_limits;
        rig.setup.resolution = (1 + rig_random(&seed, round == 2 ? 100 : 200)) * VK_NS;
        rig.owed += rig_random(&seed, 1000000);
        traffic();
        ck_assert_msg(!vk_checker_failed(&rig.checker, &rig.setup), "a sample of %lld ps: %s",
                      (long long)rig.setup.resolution, rig_findings().text);
        notes += vk_findings_with(&rig.checker.findings, VK_NOTE);
    }
    ck_assert_uint_gt(notes, 0);
}

/* 10k and 10nF reach 0.7 VDD in RC ln(1 / 0.3) = 120.4 us. */
LOOP_TEST(a_released_line_needs_its_rise_time, 2) {
    rig_start("chip=tm1637 warm=yes rc=10k,10nF");
    rig.one = 'z';
    rig_phases((round ? 120 : 121) * VK_US);
    rig.pace.tail = rig.pace.gap = 200 * VK_US;
    rig_send("c0 55");
    assert_is(rig_ram(), round ? "" : "55");
    if (round)
        assert_says("slow-edge", "needs 120.4 us");
    else
        assert_findings("");
}

TEST(a_driven_line_ignores_the_capacitor) {
    rig_start("chip=vk1638 warm=yes rc=10k,10nF");
    rig_send("c0 55");
    assert_is(rig_ram(), "55");
    assert_findings("");
}

TEST(a_late_data_line_gives_the_chip_a_0) {
    rig_start("chip=vk1638 warm=yes rc=10k,1nF");
    rig_begin();
    rig_bytes("c0");
    rig_bits(0, 7);
    rig_clock('z');
    rig_end();
    assert_is(rig_ram(), "00");
    assert_says("slow-edge", "DIO had been rising for 5 us");
}

LOOP_TEST(a_key_bit_is_valid_300_ns_after_the_fall, 2) {
    rig_start("chip=vk1638 press=K2:KS1");
    rig_wait(20 * VK_MS);
    rig_begin();
    rig_bytes("42");
    rig_clock('z');
    rig_wait(VK_US);
    rig_drive(VK_CLK, '0');
    rig_wait(300 * VK_NS - round);
    ck_assert(vk_sim_read(&rig.sim) == !round);
    assert_findings(round ? "cut-frame:note early-sample:error" : "cut-frame:note");
}

/* The causes that another reading of the recording finds: each on every bus, and silent on its near
 * miss. hosts.c tries them on random traffic. */
#include "tests/support/recording.h"

static const char *const chips[] = {"vk1638", "vk1618", "vk1640", "tm1637", "vk1650"};
enum { THREE_WIRE_CHIPS = 2, TWO_WIRE_CHIPS = 3 };

static const vk_findings *played;

static void show_digits(void) {
    if (rig.board.part->commands == VK_COMMANDS_OPCODES)
        rig_send("68 3f; 6a 06; 6c 5b; 6e 4f; 48 51");
    else
        rig_send("40; c0 3f 06 5b 4f; 8a");
}

static void record_start_up(const char *chip) {
    rig_start("chip=%s", chip);
    recording_start();
    rig_clear();
    show_digits();
}

static vk_string play(const char *settings) {
    played = &recording_play(settings)->checker.findings;
    return findings_in_order(played);
}

static bool fired(const char *rule) {
    return vk_findings_of(played, vk_rule_find(rule));
}

/* It is an error, it comes first, and every other finding follows from it. */
static void assert_sole_cause(const char *rule, const char *advice) {
    vk_string list = play("");
    ck_assert_msg(played->count && played->at[0].rule == vk_rule_find(rule), "%s", list.text);
    ck_assert_int_eq(played->at[0].severity, VK_ERROR);
    for (unsigned i = 1; i < played->count; i++)
        ck_assert_msg(played->at[i].follows == played->at[0].rule, "%s", list.text);
    assert_has(first_advice(played), advice);
}

/* ---- stuck-line ---- */

LOOP_TEST(each_line_can_be_stuck_at_each_level, VK_COUNT(chips)) {
    static const struct {
        vk_pin_state state;
        const char *said;
    } states[] = {{VK_PIN_LOW, "low"},
                  {VK_PIN_HIGH, "high"},
                  {VK_PIN_FLOATING, "released"},
                  {VK_PIN_HIGH | VK_PIN_UNKNOWN, "at x"}};
    for (vk_pin pin = round < THREE_WIRE_CHIPS ? VK_STB : VK_CLK; pin < VK_PINS; pin++) {
        for (size_t i = 0; i < VK_COUNT(states); i++) {
            record_start_up(chips[round]);
            rig_wait(20 * VK_MS);
            recording_hold(pin, states[i].state);
            assert_sole_cause(
                "stuck-line",
                vk_format_short("%s stays %s", vk_pin_name(pin), states[i].said).text);
        }
    }
}

LOOP_TEST(a_line_may_fall_once_and_then_stick, VK_COUNT(chips)) {
    record_start_up(chips[round]);
    rig_wait(20 * VK_MS);
    vk_pin pin = round < THREE_WIRE_CHIPS ? VK_STB : VK_DIO;
    vk_pins first = recording.at[0].pins;
    recording_hold(pin, VK_PIN_LOW);
    recording.at[0].pins = first;
    assert_sole_cause("stuck-line", "stays low");
    ck_assert_int_eq(played->at[0].first, 10 * VK_US);
}

LOOP_TEST(a_recording_inside_one_frame_has_no_stuck_line, VK_COUNT(chips)) {
    rig_start("chip=%s", chips[round]);
    recording_start();
    rig_begin();
    rig_bytes(round < THREE_WIRE_CHIPS ? "c0 55 55 55 55" : "");
    for (int clock = 0; clock < 36; clock++)
        rig_clock('0');
    recording_cut_before(30 * VK_US);
    play("");
    ck_assert(!fired("stuck-line"));
    rig_wait(10 * VK_MS); /* no host rests this long inside a frame */
    play("");
    ck_assert(fired("stuck-line"));
}

/* The other module's traffic is longer than the excerpt. */
LOOP_TEST(a_line_that_moves_late_is_not_stuck, VK_COUNT(chips)) {
    rig_start("chip=%s", chips[round]);
    recording_start();
    for (int clock = 0; clock < VK_EXCERPT_SAMPLES; clock++)
        rig_clock(round < THREE_WIRE_CHIPS && clock % 2 ? '0' : '1');
    play("");
    ck_assert(fired("stuck-line"));
    rig_send(round == 4 ? "68 3f" : "c0 3f");
    assert_has(play(""), "display-off:warning");
    ck_assert(!fired("stuck-line"));
}

LOOP_TEST(a_two_wire_driver_does_not_make_stb_stuck, TWO_WIRE_CHIPS) {
    record_start_up(chips[THREE_WIRE_CHIPS + round]);
    assert_is(play("chip=vk1638"), "");
}

/* ---- swapped-lines and inverted-line ---- */

LOOP_TEST(exchanged_lines_are_named, VK_COUNT(chips)) {
    for (vk_pin one = round < THREE_WIRE_CHIPS ? VK_STB : VK_CLK; one < VK_PINS; one++) {
        for (vk_pin other = one + 1; other < VK_PINS; other++) {
            record_start_up(chips[round]);
            recording_swap(one, other);
            assert_sole_cause(
                "swapped-lines",
                vk_format_short("%s and %s exchanged", vk_pin_name(one), vk_pin_name(other)).text);
            assert_has(first_advice(played), "--pins");
        }
    }
}

LOOP_TEST(inverted_lines_are_named_with_the_option, VK_COUNT(chips)) {
    bool three_wire = round < THREE_WIRE_CHIPS;
    record_start_up(chips[round]);
    recording_invert(VK_DIO);
    assert_sole_cause("inverted-line", "with DIO inverted; if the probes are ahead of an inverter, "
                                       "give --invert dio;");
    recording_invert(VK_CLK);
    if (three_wire)
        recording_invert(VK_STB);
    assert_sole_cause("inverted-line", three_wire ? "--invert stb,clk,dio;" : "--invert clk,dio;");
    assert_has(first_advice(played),
               three_wire ? "STB, CLK and DIO inverted" : "CLK and DIO inverted");
}

LOOP_TEST(a_chip_select_that_is_active_high_is_named, THREE_WIRE_CHIPS) {
    record_start_up(chips[round]);
    recording_invert(VK_STB);
    assert_sole_cause("inverted-line", "only with STB inverted");
    play("invert=stb");
    assert_has(first_advice(played), "leave --invert out");
    rig.setup.live = true;
    assert_sole_cause("inverted-line", "invert the level in the firmware; vksim has no");
}

LOOP_TEST(a_fault_that_the_other_reading_has_too_is_not_folded, THREE_WIRE_CHIPS) {
    record_start_up(chips[round]);
    rig_phases(300 * VK_NS);
    show_digits();
    recording_invert(VK_DIO);
    assert_has(play(""), "inverted-line:error >");
    assert_has(play(""), " clk-rate:error");
}

LOOP_TEST(the_other_bit_order_is_no_wiring_fault, THREE_WIRE_CHIPS + 2) {
    rig_start("chip=%s", chips[round]);
    recording_start();
    rig_send("02; 03 fc 60 da f2; 51; 22; 03 fc; f1");
    play("");
    ck_assert_int_eq(played->at[0].rule, VK_RULE_UNKNOWN_COMMAND);
}

TEST(only_one_cause_is_named_at_a_time) {
    record_start_up("vk1638");
    recording_move_data_to_rise(10 * VK_NS);
    recording_ring(VK_CLK, 45, 0, 42 * VK_NS);
    play("");
    ck_assert_int_eq(fired("glitch") + fired("spi-mode"), 1);
}

/* ---- spi-mode ---- */

LOOP_TEST(data_that_moves_at_the_rise_is_the_wrong_spi_mode, VK_COUNT(chips)) {
    static const vk_time delays[] = {0, 10 * VK_NS, 25 * VK_NS};
    for (size_t i = 0; i < VK_COUNT(delays); i++) {
        record_start_up(chips[round]);
        recording_move_data_to_rise(delays[i]);
        assert_sole_cause("spi-mode", round == 4 ? "mode 3, with the high bit first"
                                                 : "mode 3, with the low bit first");
    }
}

LOOP_TEST(data_that_moves_a_little_later_is_not_spi, THREE_WIRE_CHIPS) {
    record_start_up(chips[round]);
    recording_move_data_to_rise(26 * VK_NS);
    play("");
    ck_assert(!fired("spi-mode") && fired("data-hold"));
}

LOOP_TEST(a_slow_recording_cannot_show_the_spi_mode, THREE_WIRE_CHIPS) {
    record_start_up(chips[round]);
    rig_send("41");
    recording_move_data_to_rise(0);
    rig.setup.resolution = 100 * VK_NS;
    play("");
    ck_assert(fired("spi-mode"));
    rig.setup.resolution = 125 * VK_NS;
    play("");
    ck_assert(!fired("spi-mode"));
}

/* ---- glitch ---- */

LOOP_TEST(a_ring_is_a_glitch, VK_COUNT(chips)) {
    record_start_up(chips[round]);
    recording_ring(VK_CLK, 45, 0, 42 * VK_NS);
    assert_sole_cause("glitch", "CLK has 1 pulse of up to 42 ns");
    assert_has(first_advice(played), "--deglitch 100ns.");
    assert_has(first_advice(played), "probe");
    ck_assert(fired("clk-width"));

    record_start_up(chips[round]);
    recording_ring(VK_CLK, 0, 1, 20 * VK_NS);
    assert_sole_cause("glitch", "--deglitch 50ns.");
}

LOOP_TEST(a_ring_on_stb_is_a_glitch, THREE_WIRE_CHIPS) {
    record_start_up(chips[round]);
    recording_ring(VK_STB, 0, 1, 30 * VK_NS);
    recording_ring(VK_CLK, 45, 0, 30 * VK_NS);
    assert_sole_cause("glitch", "CLK and STB have");
}

LOOP_TEST(a_slow_analyser_sees_a_longer_ring, VK_COUNT(chips)) {
    record_start_up(chips[round]);
    recording_ring(VK_CLK, 45, 0, 500 * VK_NS);
    play("");
    ck_assert(!fired("glitch"));
    rig.setup.resolution = 500 * VK_NS;
    assert_sole_cause("glitch", "--deglitch 1us.");
}

LOOP_TEST(a_ring_is_found_far_into_a_long_recording, VK_COUNT(chips)) {
    record_start_up(chips[round]);
    while (recording.count < (size_t)5 * VK_EXCERPT_SAMPLES)
        show_digits();
    recording_ring(VK_CLK, (size_t)3 * VK_EXCERPT_SAMPLES, 0, 42 * VK_NS);
    assert_sole_cause("glitch", "at least 1 pulse");
}

LOOP_TEST(a_runt_far_from_an_edge_is_no_ring, VK_COUNT(chips)) {
    record_start_up(chips[round]);
    rig_begin();
    rig_bits(0x40, 4);
    rig_wait(2 * VK_US);
    rig_drive(VK_CLK, '0');
    rig_wait(40 * VK_NS);
    rig_drive(VK_CLK, '1');
    rig_bits(0, 4);
    rig_end();
    play("");
    ck_assert(!fired("glitch") && fired("clk-width"));
}

LOOP_TEST(a_hosts_own_quick_ack_clock_is_no_ring, 2) {
    rig_start("chip=%s warm=yes", round ? "vk1650" : "tm1637");
    recording_start();
    for (unsigned digit = 0; digit < 4; digit++) {
        rig_begin();
        for (int byte = 0; byte < 2; byte++) {
            rig_bits(byte ? 0x3F : round ? 0x68 + 2 * digit : 0xC0 + digit, 8);
            rig.pace.low = rig.pace.setup = rig.pace.high = 50 * VK_NS;
            rig_ack();
            rig_phases(5 * VK_US);
        }
        rig_end();
    }
    play("");
    ck_assert(!fired("glitch") && fired("clk-width"));
}

LOOP_TEST(a_running_program_has_no_probe, VK_COUNT(chips)) {
    record_start_up(chips[round]);
    recording_ring(VK_CLK, 45, 0, 42 * VK_NS);
    rig.setup.live = true;
    play("");
    ck_assert(!fired("glitch") && fired("clk-width"));
}

/* ---- Two modules with crossed lines, and the wrong kind of bus ---- */

static void show_digits_on_the_crossed_module(void) {
    size_t first = recording.count;
    show_digits();
    for (vk_sample *at = recording.at + first; at < recording.at + recording.count; at++)
        at->pins = vk_pins_with(vk_pins_with(at->pins, VK_CLK, vk_pin_get(at->pins, VK_DIO)),
                                VK_DIO, vk_pin_get(at->pins, VK_CLK));
}

LOOP_TEST(a_crossed_module_is_only_a_note, TWO_WIRE_CHIPS) {
    record_start_up(chips[THREE_WIRE_CHIPS + round]);
    show_digits_on_the_crossed_module();
    show_digits();
    assert_is(play(""), "other-module:note");
    rig.setup.crossed = true; /* the user has named both */
    assert_is(play(""), "");

    rig_begin();
    rig_bytes(round == 2 ? "68" : "c0");
    rig_bits(0, 4);
    rig_end();
    assert_is(play(""), "partial-byte:error");
}

LOOP_TEST(the_fragments_of_a_crossed_module_are_not_blamed, 2) {
    rig_start("chip=tm1637");
    rig.setup.live = true;
    recording_start();
    if (round) {
        rig_clear();
        rig_begin();
    }
    rig_bits(0x5A, round ? 4 : 8);
    rig_end();
    rig_clear();
    assert_is(play(""), round ? "partial-byte:error" : "missing-start:warning");
    rig.setup.crossed = true;
    assert_is(play(""), "");
}

LOOP_TEST(a_three_wire_driver_on_a_two_wire_chip_gets_a_hint, TWO_WIRE_CHIPS) {
    vk_short_string chip = vk_format_short("chip=%s", chips[THREE_WIRE_CHIPS + round]);
    record_start_up("vk1638");
    assert_has(recording_play(chip.text)->bus_hint, "(40 c0 00 ...) with no start");
    record_start_up("vk1618");
    assert_has(recording_play(chip.text)->bus_hint, "(03 40 c0 ...)");
    for (int other = 0; other < TWO_WIRE_CHIPS; other++) {
        record_start_up(chips[THREE_WIRE_CHIPS + other]);
        assert_is(recording_play(chip.text)->bus_hint, "");
    }
}

/* Each search for a cause alone, on both sides of each of its conditions. causes.c has the searches
 * together, on every bus. */
#include "sim/engine/causes/causes.h"
#include "tests/support/recording.h"

static vk_findings found;
static vk_inquiry inquiry;
static vk_excerpt moved; /* for the tests that change the inquiry's excerpt */

static void start(const char *settings) {
    rig_start("%s", settings);
    recording_start();
}

static void start_up(const char *settings) {
    start(settings);
    rig_clear();
    rig_send("40; c0 3f 06 5b 4f; 8a");
}

static const vk_inquiry *inquire(const char *settings) {
    const vk_module *module = recording_play(settings);
    vk_findings_start(&found, 0);
    inquiry = (vk_inquiry){&module->excerpt, &module->sim, &found,
                           vk_try_reading(&module->excerpt, &module->sim, (vk_reading){0})};
    return &inquiry;
}

/* A search that says yes and reports nothing would hide every cause that is tried after it. */
static bool finds_with(bool (*search)(const vk_inquiry *), const char *settings) {
    bool says_yes = search(inquire(settings));
    ck_assert_uint_eq(found.count, says_yes);
    return says_yes;
}

static bool finds(bool (*search)(const vk_inquiry *)) {
    return finds_with(search, "");
}

/* The rule that the whole search folds this one beneath, or VK_RULES. */
static vk_rule cause_of(vk_rule rule) {
    const vk_findings *findings = &recording_play("")->checker.findings;
    for (const vk_finding *each = findings->at; each < findings->at + findings->count; each++) {
        if (each->rule == rule)
            return each->follows;
    }
    ck_abort_msg("no %s in \"%s\"", vk_rules[rule].name, findings_in_order(findings).text);
    abort();
}

/* ---- stuck-line ---- */

static bool is_stuck_at(vk_pin pin, vk_pin_state state) {
    recording_hold(pin, state);
    return finds(vk_find_stuck_line);
}

TEST(a_line_is_stuck_only_beside_two_frames_with_three_bytes) {
    start("chip=vk1638");
    rig_send("40; 8a");
    ck_assert(!is_stuck_at(VK_DIO, VK_PIN_HIGH));

    start("chip=vk1638");
    rig_send("40");
    rig_begin();
    rig_bytes("c0 3f");
    ck_assert(!is_stuck_at(VK_DIO, VK_PIN_HIGH));
    rig_end();
    ck_assert(is_stuck_at(VK_DIO, VK_PIN_HIGH));
}

TEST(a_clock_is_not_stuck_beside_data_that_hardly_moves) {
    start("chip=vk1638");
    rig_send("00; 00 ff");
    ck_assert(!is_stuck_at(VK_CLK, VK_PIN_HIGH));
    rig_send("55");
    ck_assert(is_stuck_at(VK_CLK, VK_PIN_HIGH));
}

/* As the host sets up DIO, it goes low and high; and then it sends only ones. */
static void set_up_data_pin(unsigned edges) {
    start("chip=vk1638");
    for (unsigned edge = 0; edge < edges; edge++) {
        rig_wait(VK_MS);
        rig_drive(VK_DIO, edge % 2 ? '1' : '0');
    }
    rig_send(edges % 2 ? "00; 00 00" : "ff; ff ff");
}

TEST(a_stuck_line_may_have_the_two_edges_of_its_set_up) {
    set_up_data_pin(2);
    ck_assert(finds(vk_find_stuck_line));
    ck_assert_int_eq(found.at[0].first, 2 * VK_MS);
    set_up_data_pin(3);
    ck_assert(!finds(vk_find_stuck_line));
}

TEST(stb_too_may_have_the_two_edges_of_its_set_up) {
    start("chip=vk1638");
    rig_send(" ");
    rig_bytes("40 c0 55");
    ck_assert(finds(vk_find_stuck_line));
}

TEST(traffic_counts_only_after_the_last_edge_of_the_stuck_line) {
    start("chip=vk1638");
    rig_begin();
    rig_drive(VK_DIO, '0'); /* with the first of the four edges of STB */
    rig_bytes("00");
    rig_end();
    rig_send("00 00");
    ck_assert(!finds(vk_find_stuck_line));
    rig_send("00");
    ck_assert(finds(vk_find_stuck_line));
}

TEST(data_is_stuck_only_if_it_rests_after_the_excerpt_too) {
    set_up_data_pin(2);
    while (recording.count <= VK_EXCERPT_SAMPLES)
        rig_send("ff; ff ff");
    ck_assert(finds(vk_find_stuck_line));
    rig_send("40");
    ck_assert(!finds(vk_find_stuck_line));
}

TEST(a_clock_that_starts_after_the_excerpt_is_not_stuck) {
    start("chip=vk1638");
    while (recording.count <= 2 * (size_t)VK_EXCERPT_SAMPLES)
        rig_send("55");
    recording_hold(VK_CLK, VK_PIN_HIGH);
    rig_send("ff");
    ck_assert(!finds(vk_find_stuck_line));
}

TEST(a_line_may_have_moved_in_a_gap) {
    start_up("chip=vk1638");
    ck_assert(is_stuck_at(VK_DIO, VK_PIN_HIGH));
    recording_gap(20 * VK_US, 40 * VK_US);
    ck_assert(!finds(vk_find_stuck_line));
}

TEST(stb_may_stay_low_for_the_longest_frame_and_no_longer) {
    start("chip=vk1638");
    rig_send("c0 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55 55");
    ck_assert(!is_stuck_at(VK_STB, VK_PIN_LOW));
    ck_assert(is_stuck_at(VK_STB, VK_PIN_HIGH));
    rig_send("c0 55 55");
    ck_assert(is_stuck_at(VK_STB, VK_PIN_LOW));
}

/* A command and six bytes, each with its ACK. */
TEST(on_tm1637_data_may_stay_low_for_63_clocks) {
    start("chip=tm1637");
    for (int clock = 0; clock < 63; clock++)
        rig_clock('0');
    ck_assert(!is_stuck_at(VK_DIO, VK_PIN_LOW));
    rig_clock('0');
    ck_assert(is_stuck_at(VK_DIO, VK_PIN_LOW));
}

TEST(data_does_not_mark_the_frames_of_three_wires) {
    start("chip=vk1638");
    rig_send("40; c0 3f");
    ck_assert(is_stuck_at(VK_DIO, VK_PIN_LOW));
}

TEST(a_two_wire_driver_leaves_stb_idle) {
    start_up("chip=tm1637");
    ck_assert(!finds_with(vk_find_stuck_line, "chip=vk1638"));
}

TEST(only_a_file_has_a_probe_to_check) {
    start_up("chip=vk1638");
    ck_assert(is_stuck_at(VK_DIO, VK_PIN_HIGH));
    assert_has(first_advice(&found), "while the other lines carry traffic");
    assert_contains(found.at[0].fix, "the probe");

    start_up("chip=tm1637");
    rig.setup.live = true;
    ck_assert(is_stuck_at(VK_DIO, VK_PIN_HIGH));
    assert_has(first_advice(&found), "while the other line carries traffic");
    ck_assert_ptr_null(strstr(found.at[0].fix, "probe"));
}

TEST(stuck_data_does_not_explain_a_fast_clock) {
    start("chip=vk1638");
    rig_phases(300 * VK_NS);
    rig_clear();
    recording_hold(VK_DIO, VK_PIN_LOW);
    ck_assert_int_eq(cause_of(VK_RULE_UNKNOWN_COMMAND), VK_RULE_STUCK_LINE);
    ck_assert_int_eq(cause_of(VK_RULE_CLK_WIDTH), VK_RULES);
}

TEST(traffic_that_makes_sense_has_no_stuck_line_and_nor_has_a_late_excerpt) {
    start_up("chip=vk1638");
    ck_assert(is_stuck_at(VK_DIO, VK_PIN_HIGH));
    inquiry.plain.varied = true;
    ck_assert(!vk_find_stuck_line(&inquiry));

    moved = *inquire("")->excerpt;
    moved.moved = true;
    inquiry.excerpt = &moved;
    ck_assert(!vk_find_stuck_line(&inquiry));
}

/* ---- glitch ---- */

TEST(the_advised_filter_is_a_round_time_above_the_ring) {
    static const struct {
        int ring_ns;
        const char *option;
    } rings[] = {{2, " 5ns."},   {5, " 10ns."},    {10, " 20ns."},
                 {20, " 50ns."}, {100, " 200ns."}, {200, " 500ns."}};
    for (size_t i = 0; i < VK_COUNT(rings); i++) {
        start_up("chip=vk1638");
        recording_ring(VK_CLK, 45, 0, rings[i].ring_ns * VK_NS);
        ck_assert(finds(vk_find_glitch));
        assert_contains(found.at[0].fix, rings[i].option);
    }
}

/* The ring takes 200 ns from its phase, which is then the host's shortest. */
LOOP_TEST(a_ring_is_at_most_a_quarter_of_the_hosts_shortest_phase, 2) {
    start("chip=vk1638");
    rig_phases((600 - round) * VK_NS);
    rig_clear();
    recording_ring(VK_CLK, 45, 0, 100 * VK_NS);
    ck_assert_int_eq(finds(vk_find_glitch), !round);
}

LOOP_TEST(a_ring_may_last_two_samples_and_not_three, 2) {
    start_up("chip=vk1638");
    recording_ring(VK_CLK, 45, 0, (2 + round) * 200 * VK_NS);
    rig.setup.resolution = 200 * VK_NS;
    ck_assert_int_eq(finds(vk_find_glitch), !round);
}

LOOP_TEST(a_ring_may_last_250_ns_and_no_longer, 2) {
    start_up("chip=vk1638");
    recording_ring(VK_CLK, 45, 0, (250 + round) * VK_NS);
    ck_assert_int_eq(finds(vk_find_glitch), !round);
}

static void send_a_runt(void) {
    rig_begin();
    rig_bits(0x40, 4);
    rig_wait(2 * VK_US);
    rig_drive(VK_CLK, '0');
    rig_wait(40 * VK_NS);
    rig_drive(VK_CLK, '1');
    rig_bits(0x04, 4);
    rig_end();
}

TEST(rings_are_not_blamed_if_runts_outnumber_them) {
    start_up("chip=vk1638");
    recording_ring(VK_CLK, 45, 0, 40 * VK_NS);
    send_a_runt();
    ck_assert(finds(vk_find_glitch));
    send_a_runt();
    ck_assert(!finds(vk_find_glitch));
}

TEST(rings_are_counted_and_the_first_is_the_place) {
    start("chip=vk1638");
    rig_send("40; c0 3f; 8f");
    recording_ring(VK_CLK, 1, 32, 40 * VK_NS);
    ck_assert(finds(vk_find_glitch));
    assert_contains(found.at[0].message, "CLK has 2 pulses of up to 40 ns");
    ck_assert_int_eq(found.at[0].first, 20 * VK_US + 40 * VK_NS); /* the first rise is at 20 us */
}

TEST(the_first_sample_of_an_excerpt_is_no_edge_of_a_ring) {
    start("chip=vk1638");
    rig_send("40; c0 3f; 8f");
    recording_ring(VK_CLK, 0, 45, 40 * VK_NS);
    moved = *inquire("")->excerpt;
    while (vk_pin_is(moved.samples.at->pins, VK_CLK, VK_PIN_HIGH)) {
        moved.samples.at++;
        moved.samples.count--;
    }
    inquiry.excerpt = &moved;
    ck_assert(vk_find_glitch(&inquiry));
    assert_contains(found.at[0].message, "CLK has 1 pulse ");
}

TEST(eight_rings_that_make_a_whole_byte_are_a_glitch) {
    start("chip=vk1638");
    rig_send("40; 8f; c0 3f");
    recording_ring(VK_CLK, 49, 2, 40 * VK_NS);
    ck_assert(finds(vk_find_glitch));
    ck_assert_uint_eq(inquiry.plain.bad_bytes, 0);
}

/* Without its ring, the last frame would be cut where the ring made it whole. */
TEST(pulses_that_a_frame_needs_are_no_rings) {
    start_up("chip=vk1638");
    size_t edges = 0;
    for (size_t i = 1; i < recording.count; i++)
        edges += vk_pin_is(recording.at[i].pins ^ recording.at[i - 1].pins, VK_CLK, VK_PIN_HIGH);
    rig_begin();
    rig_bytes("c0");
    rig_bits(0xFF, 7);
    rig_end();
    recording_ring(VK_CLK, edges + 21, 0, 40 * VK_NS);
    ck_assert(!finds(vk_find_glitch));
    ck_assert_uint_eq(inquiry.plain.bad_bytes, 0);
}

TEST(a_ring_of_stb_is_named_although_it_breaks_no_other_rule) {
    start_up("chip=vk1638");
    recording_ring(VK_STB, 2, 0, 30 * VK_NS);
    ck_assert(finds(vk_find_glitch));
    ck_assert_uint_eq(inquiry.plain.fired, 0);
}

static void send_a_pulse_of_stb(vk_time after_clock) {
    rig_begin();
    rig_bytes("c0");
    rig_bits(0x0F, 4);
    rig_wait(after_clock);
    rig_drive(VK_STB, '1');
    rig_wait(40 * VK_NS);
    rig_drive(VK_STB, '0');
    rig_wait(2 * VK_US);
    rig_bits(0x03, 4);
    rig_end();
}

/* The pulse lasts 40 ns, so it may begin up to 80 ns after the edge of CLK. */
LOOP_TEST(a_lone_pulse_is_crosstalk_only_just_after_an_edge_of_another_line, 2) {
    start_up("chip=vk1638");
    send_a_pulse_of_stb((80 + round) * VK_NS);
    ck_assert_int_eq(finds(vk_find_glitch), !round);
}

TEST(crosstalk_is_not_blamed_if_other_pulses_outnumber_it) {
    start_up("chip=vk1638");
    send_a_pulse_of_stb(20 * VK_NS);
    send_a_runt();
    ck_assert(finds(vk_find_glitch));
    assert_contains(found.at[0].message, "STB has 1 pulse ");
    send_a_runt();
    ck_assert(!finds(vk_find_glitch));
}

TEST(a_ring_is_not_blamed_if_nothing_makes_sense_without_it) {
    start("chip=vk1638");
    rig_send("41; 45");
    recording_ring(VK_CLK, 5, 0, 40 * VK_NS);
    ck_assert(!finds(vk_find_glitch));
}

LOOP_TEST(a_running_program_has_no_ring_however_short, 2) {
    start_up("chip=vk1638");
    recording_ring(VK_CLK, 45, 0, round ? 1 : 40 * VK_NS);
    ck_assert(finds(vk_find_glitch));
    rig.setup.live = true;
    ck_assert(!finds(vk_find_glitch));
}

/* ---- spi-mode ---- */

/* Each clock moves the data once. */
static void move_data(unsigned clocks, vk_time after_rise) {
    for (; clocks; clocks--) {
        char level = vk_pin_is(rig.sim.pins, VK_DIO, VK_PIN_HIGH) ? '1' : '0';
        rig_clock(level);
        rig_wait(after_rise);
        rig_drive(VK_DIO, level == '1' ? '0' : '1');
    }
}

static void send_moves(unsigned at_rise, unsigned elsewhere, vk_time delay) {
    start("chip=vk1638");
    rig_begin();
    move_data(at_rise, delay);
    move_data(elsewhere, VK_US);
    rig_end();
}

TEST(the_wrong_spi_mode_moves_the_data_at_most_rises) {
    send_moves(12, 4, 10 * VK_NS);
    move_data(16, VK_US); /* for another chip, since STB is high */
    ck_assert(finds(vk_find_spi_mode));
    assert_contains(found.at[0].message, "(12 of 16 times)");
    ck_assert_int_eq(found.at[0].first, 20 * VK_US + 10 * VK_NS);

    send_moves(8, 8, 10 * VK_NS);
    ck_assert(!finds(vk_find_spi_mode));
    send_moves(3, 0, 10 * VK_NS);
    ck_assert(!finds(vk_find_spi_mode));
}

TEST(starts_and_stops_are_no_moves_of_the_data) {
    start("chip=vk1640");
    rig_send(";;;;;;;");
    rig_begin();
    move_data(8, 0);
    rig_end();
    ck_assert(finds(vk_find_spi_mode));
    assert_contains(found.at[0].message, "(8 of 8 times)");
}

TEST(an_spi_block_may_move_its_data_one_rounded_sample_late_and_not_two) {
    send_moves(16, 0, 32 * VK_NS);
    rig.setup.resolution = 31250; /* 32 MHz */
    ck_assert(finds(vk_find_spi_mode));
    send_moves(16, 0, 62 * VK_NS);
    rig.setup.resolution = 31250;
    ck_assert(!finds(vk_find_spi_mode));
}

TEST(the_wrong_spi_mode_does_not_explain_a_fast_clock) {
    start("chip=vk1638");
    rig_phases(300 * VK_NS);
    rig_clear();
    recording_move_data_to_rise(10 * VK_NS);
    ck_assert_int_eq(cause_of(VK_RULE_DATA_HOLD), VK_RULE_SPI_MODE);
    ck_assert_int_eq(cause_of(VK_RULE_CLK_WIDTH), VK_RULES);
}

/* ---- swapped-lines, inverted-line and other-module ---- */

static const char *const sets_of_lines[] = {NULL,   "stb;",     "clk;",     "stb,clk;",
                                            "dio;", "stb,dio;", "clk,dio;", "stb,clk,dio;"};

LOOP_TEST(each_set_of_inverted_lines_is_named, VK_COUNT(sets_of_lines)) {
    start("chip=vk1638");
    rig.pace.setup = 2 * VK_US; /* or an inverted CLK would be the wrong SPI mode */
    rig_clear();
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        if (round >> pin & 1)
            recording_invert(pin);
    }
    ck_assert_int_eq(finds(vk_find_inverted_lines), round != 0);
    if (!round)
        return;
    assert_has(first_advice(&found), vk_format_short("--invert %s", sets_of_lines[round]).text);
    ck_assert_int_eq(strstr(found.at[0].fix, "SPI mode 3") != NULL, round == 1 << VK_CLK);
    ck_assert_int_eq(found.at[0].first, 0);
}

TEST(an_inverted_clock_that_moves_with_the_data_is_the_wrong_spi_mode) {
    start("chip=vk1638");
    rig.pace.setup = rig.pace.low - 10 * VK_NS;
    rig_clear();
    recording_invert(VK_CLK);
    ck_assert(finds(vk_find_inverted_lines));
    ck_assert_int_eq(found.at[0].rule, VK_RULE_SPI_MODE);
}

TEST(another_reading_must_explain_far_more_than_the_plain_one) {
    start("chip=vk1638");
    rig_send("40; c0 3f 06 5b 4f 66 6d 7d; 8a"); /* ten bytes */
    recording_swap(VK_CLK, VK_DIO);
    inquire("");
    inquiry.plain.good_bytes = 8;
    ck_assert(!vk_find_swapped_lines(&inquiry));
    inquiry.plain.good_bytes = 4;
    ck_assert(vk_find_swapped_lines(&inquiry));
}

TEST(one_module_alone_is_not_crossed) {
    start_up("chip=tm1637");
    ck_assert(!finds(vk_find_crossed_module));
    start_up("chip=vk1638");
    recording_swap(VK_CLK, VK_DIO);
    ck_assert(!finds(vk_find_crossed_module));
}

/* ---- Another two-wire chip ---- */

TEST(the_other_chip_is_the_whole_advice) {
    start_up("chip=tm1637");
    const vk_findings *findings = &recording_play("chip=vk1640")->checker.findings;
    ck_assert_str_eq(findings->at[0].fix, "this traffic is that of a TM1637: give --chip tm1637, "
                                          "or use a driver for VK1640");
}

/* ---- What starts a search in a run that went well ---- */

TEST(only_empty_frames_in_a_row_start_the_search_for_a_crossed_module) {
    start_up("chip=tm1637");
    for (int i = 0; i < 8; i++)
        rig_send("40; ; ; ; 8a");
    ck_assert(!rig.checker.framing.had_fragments);
    rig_send("40; ; ; ; ; ; ; ; 8a");
    ck_assert(rig.checker.framing.had_fragments);
}

LOOP_TEST(only_a_short_pulse_of_stb_starts_the_search_for_a_ring, 2) {
    start_up("chip=vk1638");
    rig_wait(VK_MS);
    rig_drive(VK_STB, '0');
    rig_wait((250 + round) * VK_NS);
    rig_drive(VK_STB, '1');
    ck_assert_int_eq(rig.checker.framing.had_strobe_pulse, !round);
}

/* ---- The hint that the traffic is for three wires ---- */

static vk_string hint_after(unsigned stray_clocks, const char *frames, unsigned more_clocks) {
    start("chip=vk1638");
    rig_bits(0xFF, stray_clocks);
    rig_send("%s", frames);
    rig_bits(0xFF, more_clocks);
    return vk_three_wire_hint(inquire("chip=tm1637"));
}

TEST(the_hint_needs_three_whole_bytes_after_at_most_one_stray_clock) {
    assert_has(hint_after(0, "40; c0 3f", 0), "(40 c0 3f ...)");
    assert_has(hint_after(1, "8f; 44; c1", 0), "(8f 44 c1 ...)");
    assert_is(hint_after(2, "40; c0 3f", 0), "");
    assert_is(hint_after(0, "40; c0 3f", 3), "");
    assert_is(hint_after(0, "40; c0", 0), "");
}

TEST(the_hint_needs_two_commands_that_are_not_both_modes) {
    assert_has(hint_after(0, "03; 40; c0", 0), "(03 40 c0 ...)");
    assert_has(hint_after(0, "40; 03; c0", 0), "(40 03 c0 ...)");
    assert_is(hint_after(0, "c0 3f 06", 0), "");
    assert_is(hint_after(0, "3f; 40; c0", 0), "");
    assert_is(hint_after(0, "00; 00; 00", 0), "");
}

TEST(an_excerpt_that_ends_inside_a_byte_gets_the_hint) {
    for (unsigned shift = 0; shift < 2; shift++) {
        start("chip=vk1638");
        rig_send(shift ? "40; c0 55" : "40; c0 00");
        while (recording.count <= VK_EXCERPT_SAMPLES)
            rig_send("c0 00");
        assert_has(vk_three_wire_hint(inquire("chip=tm1637")), "(40 c0 ");
    }
}

TEST(the_hint_is_only_for_the_opening_of_a_two_wire_run_that_makes_no_sense) {
    assert_has(hint_after(0, "40; c0 3f", 0), "three-wire");
    inquiry.plain.varied = true;
    assert_is(vk_three_wire_hint(&inquiry), "");

    moved = *inquiry.excerpt;
    moved.moved = true;
    inquiry.plain.varied = false;
    inquiry.excerpt = &moved;
    assert_is(vk_three_wire_hint(&inquiry), "");

    inquire("");
    inquiry.plain.varied = false;
    assert_is(vk_three_wire_hint(&inquiry), "");
}

/* The order of findings, and which of them are folded beneath a cause. */
#include "tests/support/recording.h"

static vk_string order(void) {
    return findings_in_order(&recording_play("")->checker.findings);
}

static void start(const char *settings) {
    rig_start("%s", settings);
    recording_start();
}

static void send_cut_byte(void) {
    rig_begin();
    rig_bytes(rig.board.part->commands == VK_COMMANDS_OPCODES ? "68" : "c0");
    rig_bits(0, 4);
    rig_end();
}

LOOP_TEST(a_slow_edge_comes_ahead_of_the_bits_that_it_loses, 2) {
    start(round ? "chip=vk1650 rc=10k,1nF" : "chip=tm1637 rc=10k,1nF");
    rig.one = 'z';
    rig_phases(50 * VK_US);
    rig_clear();
    rig_begin();
    rig_bits(0x00, 3);
    rig.pace.high = 10 * VK_US; /* CLK needs 12 us, so this clock is lost */
    rig_bits(0x00, 1);
    rig.pace.high = 50 * VK_US;
    rig_bits(0x00, 3);
    rig_end();
    const vk_findings *findings = &recording_play("")->checker.findings;
    ck_assert_int_eq(findings->at[0].rule, VK_RULE_SLOW_EDGE);
    ck_assert_uint_gt(findings->count, 1);
    for (unsigned i = 1; i < findings->count; i++)
        ck_assert_int_eq(findings->at[i].follows, VK_RULE_SLOW_EDGE);
}

LOOP_TEST(a_fault_far_from_the_cause_stands_alone, 2) {
    start(round ? "chip=vk1628" : "chip=vk1638");
    rig_clear();
    rig_send("42; 41");
    assert_is(order(), "cut-read:warning >unknown-command:error");
    rig_send("40; 40; 40; 41"); /* the fifth frame after it may still be a key byte */
    assert_is(order(), "cut-read:warning >unknown-command:error");
    rig_send("41");
    assert_is(order(), "unknown-command:error cut-read:warning");
}

LOOP_TEST(a_fault_before_the_cause_stands_alone, 2) {
    start(round ? "chip=vk1628" : "chip=vk1638");
    rig_clear();
    rig_send("41; 42");
    assert_is(order(), "unknown-command:error cut-read:warning");
}

LOOP_TEST(a_group_is_as_grave_as_its_gravest, 2) {
    start(round ? "chip=vk1628" : "chip=vk1638");
    rig_clear();
    rig_send("9f; 40; 42; 41; 40; 40; 40; 40; 40");
    send_cut_byte();
    assert_is(order(),
              "cut-read:warning >unknown-command:error partial-byte:error reserved-bits:warning");
}

TEST(a_rule_that_is_turned_off_causes_nothing) {
    start("chip=vk1638 allow=cut-read");
    rig_clear();
    rig_send("42; 41");
    assert_is(order(), "unknown-command:error");
}

TEST(a_chain_is_folded_beneath_its_first_cause) {
    start("chip=vk1638");
    rig_clear();
    rig_send("42; 41 00");
    assert_is(order(), "cut-read:warning >unknown-command:error >extra-bytes:warning");
    ck_assert_int_eq(recording_play("")->checker.findings.at[2].follows, VK_RULE_CUT_READ);
}

LOOP_TEST(a_swallowed_control_command_explains_a_dark_display, 2) {
    start(round ? "chip=tm1637" : "chip=vk1638");
    rig_send("c0 3f; 40 06");
    assert_is(order(), "display-off:warning extra-bytes:warning");
    rig_send("40 8c");
    assert_is(order(), "extra-bytes:warning >display-off:warning");
}

TEST(a_missing_stop_explains_the_command_that_is_taken_as_data) {
    start("chip=vk1640");
    rig_clear();
    rig_begin();
    rig_bytes("8f");
    rig_send("44");
    assert_is(order(), "missing-stop:warning >extra-bytes:warning");
}

LOOP_TEST(a_driven_read_explains_the_contention, 2) {
    start(round ? "chip=vk1618" : "chip=vk1638");
    rig_clear();
    rig_send("42 ff");
    assert_is(order(), "driven-read:error >bus-contention:warning");
    assert_says("driven-read", "a diode between MOSI and DIO");
}

LOOP_TEST(the_wrong_bit_order_explains_the_foreign_frames, 2) {
    start(round ? "chip=vk1q60" : "chip=vk1650");
    rig_send("12 80; 16 fc");
    assert_is(order(), "unknown-command:error >foreign-frame:warning");
}

LOOP_TEST(an_lcd_on_the_bus_is_a_foreign_device, 2) {
    start(round ? "chip=vk1q60" : "chip=vk1650");
    rig_send("4e 08; 4e 3c; 4e 38; 4e 8c; 4e 88");
    assert_is(order(), "foreign-frame:warning >undocumented-opcode:note");
    assert_says("foreign-frame", "0x27");
    assert_says("foreign-frame", "LCD");

    /* A driver that repeats its own settings at every address is no other device. */
    start("chip=vk1650");
    rig_send("48 80; 4a 80; 4e 80");
    assert_is(order(), "reserved-bits:warning undocumented-opcode:note");
}

/* ---- The manual's table of causes in the traffic ---- */

/* Whether `rule` is folded if its one case comes so many frames after that of `cause`. */
static bool is_folded(vk_rule cause, vk_rule rule, int frames_later) {
    vk_follows follows = {0};
    for (int frame = VK_MIN(frames_later, 0); frame <= VK_MAX(frames_later, 0); frame++) {
        vk_follows_next_frame(&follows, true);
        if (frame == 0)
            vk_follows_note(&follows, cause);
        if (frame == frames_later)
            vk_follows_note(&follows, rule);
    }
    vk_follows_end(&follows, true);
    return vk_follows_cause(&follows, rule, VK_RULE_BIT(cause) | VK_RULE_BIT(rule)) == cause;
}

#define PICTURE                                                                                    \
    "uninitialised-ram display-off mode-not-set hidden-data flicker unwired-data wrong-board"

static const struct {
    const char *cause;
    int first, last;  /* frame of a consequence, counted from that of the cause */
    const char *near; /* some of its consequences in those frames */
    const char *anywhere;
} consequences[] = {
    {"no-pull-up", -1, 1, "partial-byte unknown-command no-reply clk-width", PICTURE},
    {"slow-edge", -1, 1, "missing-stop test-mode early-sample data-setup", PICTURE},
    {"interleaved", -2, 0, "partial-byte missing-start", "hidden-data unwired-data wrong-board"},
    {"cut-read", 0, 5, "unknown-command address-range", ""},
    {"release-race", 0, 1, "missing-stop partial-byte extra-bytes", ""},
    {"missing-ack", 0, 0, "partial-byte extra-bytes bus-contention", ""},
    {"missing-stop", 0, 0, "extra-bytes address-range", ""},
    {"unknown-command", 0, 0, "extra-bytes test-mode reserved-bits", ""},
    {"driven-read", 0, 0, "bus-contention", ""},
    {"wrong-board", 0, 0, "", "unwired-data"},
};

LOOP_TEST(a_cause_reaches_only_its_own_frames_and_the_picture, VK_COUNT(consequences)) {
    vk_rule cause = vk_rule_find(consequences[round].cause);
    for (vk_rule rule = 0; rule < VK_RULES; rule++) {
        const char *name = vk_rules[rule].name;
        bool anywhere = vk_is_one_of(name, consequences[round].anywhere);
        for (int later = -8; later <= 8; later++) {
            bool in_reach = later >= consequences[round].first && later <= consequences[round].last;
            if (!in_reach || anywhere || vk_is_one_of(name, consequences[round].near))
                ck_assert_msg(is_folded(cause, rule, later) == (in_reach || anywhere),
                              "%s, %d frames after %s", name, later, consequences[round].cause);
        }
    }
}

LOOP_TEST(a_stuck_line_follows_from_nothing, VK_COUNT(consequences)) {
    ck_assert(!is_folded(vk_rule_find(consequences[round].cause), VK_RULE_STUCK_LINE, 0));
}

TEST(a_cause_that_is_turned_off_does_not_hide_an_earlier_one) {
    vk_follows follows = {0};
    vk_rule_set dark = VK_RULE_BIT(VK_RULE_DISPLAY_OFF);
    vk_follows_explain(&follows, VK_RULE_EXTRA_BYTES, dark);
    vk_follows_explain(&follows, VK_RULE_GLITCH, dark);
    ck_assert_int_eq(
        vk_follows_cause(&follows, VK_RULE_DISPLAY_OFF, dark | VK_RULE_BIT(VK_RULE_EXTRA_BYTES)),
        VK_RULE_EXTRA_BYTES);
}

TEST(a_frame_counts_once_for_each_rule_as_soon_as_it_is_over) {
    vk_follows follows = {0};
    for (unsigned frame = 1; frame <= 3; frame++) {
        vk_follows_note(&follows, VK_RULE_CLK_RATE);
        vk_follows_note(&follows, VK_RULE_CLK_RATE);
        vk_follows_next_frame(&follows, true);
        ck_assert_uint_eq(follows.frames[VK_RULE_CLK_RATE], frame);
    }
    vk_follows_end(&follows, true);
    ck_assert_uint_eq(follows.frames[VK_RULE_CLK_RATE], 3);
}

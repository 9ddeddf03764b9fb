/* Habits of drivers that work on real chips, each beside the fault that looks like it. */
#include "tests/support/recording.h"

static const char *const ack_chips[] = {"tm1637", "vk1650"};
static const char *const two_wire_chips[] = {"tm1637", "vk1650", "vk1640"};

static bool has_opcodes(void) {
    return rig.board.part->commands == VK_COMMANDS_OPCODES;
}

static void begin_write(void) {
    rig_begin();
    rig_bytes(has_opcodes() ? "68" : "c0");
}

/* ---- The address wraps ---- */

TEST(the_wrap_is_a_note_where_it_was_seen) {
    rig_start("chip=tm1637 warm=yes");
    rig_send("c0 1 2 3 4 5 6; c5 1");
    assert_findings("");
    rig_send("c5 1 2");
    assert_findings("address-range:note");
    assert_says("address-range", "past address 5 and goes on at 0");
    assert_says("address-range", "byte 3");
}

TEST(the_wrap_is_a_warning_where_it_is_inferred) {
    rig_start("chip=vk1638 warm=yes");
    rig_send("cf 1 2");
    assert_findings("address-range:warning");
    assert_says("address-range", "past address 15 and goes on at 0");

    rig_start("chip=vk1638 warm=yes");
    rig_send("cf; 40 1 2");
    assert_findings("address-range:warning extra-bytes:warning");
}

LOOP_TEST(a_chip_that_does_not_wrap_says_that_relatives_do, 3) {
    rig_start("warm=yes chip=%s",
              (const char *[]){"vk1640", "vk1629", "vk1638 variant=literal"}[round]);
    rig_send("cf 1 2");
    assert_findings("address-range:warning");
    assert_says("address-range", "dropped");
    assert_says("address-range", "as TM1637 does");
}

TEST(vk1616_is_told_the_addresses_of_its_datasheet) {
    rig_start("chip=vk1616 warm=yes");
    rig_send("ce 1");
    assert_says("address-range", "RAM; keep to the addresses 0, 2, 4 and 6");
}

/* ---- Slips at start-up ---- */

LOOP_TEST(a_lone_zero_is_a_slip_until_the_display_is_on, 3) {
    rig_start("chip=%s", (const char *[]){"tm1637", "vk1638", "vk1640"}[round]);
    rig_send("00; 40; 00");
    assert_findings("unknown-command:error"); /* no start-up has followed yet */
    rig_clear();
    assert_findings("unknown-command:warning");
    rig_send("80; 00; 8f");
    assert_findings("unknown-command:error unknown-command:warning");
}

LOOP_TEST(a_zero_with_more_bytes_or_another_mode_is_no_slip, 4) {
    rig_start("chip=%s", round % 2 ? "tm1637" : "vk1638");
    rig_send(round / 2 ? "00 3f" : "01");
    rig_clear();
    assert_findings("unknown-command:error");
}

LOOP_TEST(a_warm_chip_has_no_start_up, 2) {
    rig_start("chip=%s warm=yes", round ? "tm1637" : "vk1638");
    rig_send("00");
    rig_clear();
    assert_findings("unknown-command:error");
}

TEST(slips_and_errors_of_one_rule_become_one_error) {
    rig_start("chip=vk1638");
    rig_send("00; 41; 00");
    assert_findings("unknown-command:error");
    ck_assert_uint_eq(rig_finding("unknown-command").count, 3);
}

static const char *const one_of_each_bus[] = {"vk1638", "vk1640", "tm1637", "vk1650"};

static void send_short_frame(void) {
    rig_begin();
    rig_bits(0x40, 5);
    rig_end();
}

LOOP_TEST(only_the_first_frame_may_be_short, VK_COUNT(one_of_each_bus)) {
    rig_start("chip=%s", one_of_each_bus[round]);
    send_short_frame();
    assert_findings("partial-byte:error");
    rig_clear();
    assert_findings("partial-byte:warning");

    rig_start("chip=%s", one_of_each_bus[round]);
    rig_send(has_opcodes() ? "68 00" : "40");
    send_short_frame();
    rig_clear();
    assert_findings("partial-byte:error");
}

LOOP_TEST(data_in_a_short_first_frame_must_be_sent_again, VK_COUNT(one_of_each_bus)) {
    for (int again = 0; again < 2; again++) {
        rig_start("chip=%s allow=uninitialised-ram", one_of_each_bus[round]);
        begin_write();
        rig_bits(0x3F, 5);
        rig_end();
        if (!again)
            rig_send(has_opcodes() ? "48 01" : "8f");
        rig_clear();
        assert_findings(again ? "partial-byte:warning" : "partial-byte:error");
    }
}

/* ---- Starts and stops ---- */

LOOP_TEST(a_start_just_before_a_stop_is_no_missing_stop, VK_COUNT(two_wire_chips)) {
    rig_start("chip=%s", two_wire_chips[round]);
    rig_clear();
    begin_write();
    rig_bytes("3f");
    rig_clock('1');
    rig_begin();
    rig_end();
    rig_clear();
    assert_findings("");
}

LOOP_TEST(a_first_frame_with_no_start_counts_if_the_recording_is_whole, VK_COUNT(two_wire_chips)) {
    static const char *const settings[] = {"", "power-on=-100ms", "power-on=0s"};
    for (size_t i = 0; i < VK_COUNT(settings); i++) {
        rig_start("chip=%s %s", two_wire_chips[round], settings[i]);
        rig_wait(100 * VK_MS);
        rig_bits(0x40, 8);
        rig_end();
        rig_clear();
        assert_findings(i == 2 ? "missing-start:warning" : "cut-frame:note");
    }
    assert_says("missing-start", "set both lines high at start-up");
}

/* The eighth bit is 0. The host releases DIO this long before CLK falls for the ACK. */
static void release_before_the_fall(vk_time time) {
    begin_write();
    rig_bits(0x06, 8);
    rig_wait(rig.pace.high);
    rig_drive(VK_DIO, 'z');
    rig.owed = time;
    rig_ack();
}

LOOP_TEST(a_release_just_before_clk_falls_is_no_stop, VK_COUNT(ack_chips)) {
    rig_start("chip=%s warm=yes", ack_chips[round]);
    release_before_the_fall(999 * VK_NS);
    ck_assert(rig.sim.chip.bus.open && rig.sim.chip.bus.pull);
    rig_end();
    assert_findings("release-race:warning");
    assert_says("release-race", "999 ns before CLK fell");
    assert_says("release-race", "byte 2");
    assert_is(rig_ram(), "06");

    rig_start("chip=%s warm=yes", ack_chips[round]);
    release_before_the_fall(VK_US);
    ck_assert(!rig.sim.chip.bus.open);
    assert_findings("missing-ack:warning");
}

LOOP_TEST(with_rc_the_line_itself_decides, VK_COUNT(ack_chips)) {
    rig_start("chip=%s warm=yes rc=1k,100pF", ack_chips[round]);
    release_before_the_fall(300 * VK_NS); /* it rises in 120 ns */
    assert_findings("missing-ack:warning");
}

LOOP_TEST(a_stop_by_release_keeps_its_time, 2) {
    rig_start("chip=%s warm=yes", round ? "vk1650" : "vk1q60");
    rig.one = 'z';
    rig.pace.tail = 150 * VK_NS;
    rig.pace.gap = 120 * VK_NS;
    rig_send("68 3f; 6a 06");
    assert_findings("");
    assert_is(rig_ram(), "3f 06");
    vk_time stop = rig.now;
    rig_wait(VK_MS);
    ck_assert_uint_eq(rig.sim.frame_count, 2);
    ck_assert_int_eq(rig.sim.frame.end, stop);
    ck_assert_int_eq(rig.checker.timing.least[VK_STOP_SETUP], 150 * VK_NS);
    ck_assert_int_eq(rig.checker.timing.least[VK_STOP_HOLD], 120 * VK_NS);
}

/* ---- Key reads ---- */

LOOP_TEST(data_that_looks_like_a_key_read_is_not_interleaved, 2) {
    rig_start("chip=%s warm=yes", round ? "vk1629b" : "vk1638");
    rig_send("c0 42 ff ff ff ff; 8f");
    assert_findings("");
    rig_send("c0 42 ff ff ff ff");
    rig_bytes("3f"); /* the write goes on after STB has risen */
    assert_findings("interleaved:warning");
}

LOOP_TEST(a_read_between_two_bytes_is_interleaved, 2) {
    rig_start("chip=%s warm=yes allow=undefined-level", round ? "vk1618" : "vk1638");
    begin_write();
    rig_read(0x42, rig.board.part->key_bytes);
    assert_findings("interleaved:warning");
}

LOOP_TEST(a_host_with_no_stops_is_not_interleaved, VK_COUNT(ack_chips)) {
    rig_start("chip=%s warm=yes", ack_chips[round]);
    begin_write();
    rig_bytes("3f");
    rig_clock('1');
    rig_read(has_opcodes() ? 0x4F : 0x42, 1);
    assert_findings("missing-stop:warning");
}

LOOP_TEST(the_replies_are_kept_with_their_counts, 2) {
    rig_start("chip=%s warm=yes", round ? "vk1629" : "vk1638");
    for (int ks = 1; ks <= 8; ks++) {
        rig_key(vk_format_short("K3:KS%d", ks).text, true);
        rig_wait(20 * VK_MS);
        for (int reads = 0; reads < ks; reads++)
            rig_read(0x42, 4);
    }
    const vk_key_read_rules *reads = &rig.checker.key_reads;
    ck_assert_uint_eq(reads->reply_count, 6);
    ck_assert_uint_eq(reads->replies[2].size, 4);
    ck_assert_mem_eq(reads->replies[2].bytes, "\x11\x01\x00\x00", 4);
    ck_assert_uint_eq(reads->replies[2].count, 3);
    ck_assert_uint_eq(reads->other_replies, 7 + 8);
}

/* ---- Blinks ---- */

static void blink(bool by_switch, int times, int dark_ms, int lit_ms) {
    for (; times; times--) {
        if (has_opcodes())
            rig_send(by_switch ? "48 00" : "68 00");
        else
            rig_send(by_switch ? "80" : "c0 00");
        rig_wait(dark_ms * VK_MS);
        if (has_opcodes())
            rig_send(by_switch ? "48 01" : "68 3f");
        else
            rig_send(by_switch ? "8f" : "c0 3f");
        rig_wait(lit_ms * VK_MS);
    }
}

static const struct {
    int times, dark_ms, lit_ms;
    bool by_switch, flickers;
} blinks[] = {
    {10, 50, 50, true, false}, {2, 50, 50, true, false},   {1, 50, 50, true, true},
    {10, 21, 21, true, false}, {10, 19, 19, true, true},   {10, 30, 85, true, false},
    {10, 30, 95, true, true},  {10, 90, 25, true, true},   {10, 50, 50, false, false},
    {10, 44, 44, false, true}, {10, 50, 950, false, true},
};

LOOP_TEST(an_even_fast_blink_is_meant, VK_COUNT(blinks) * VK_COUNT(one_of_each_bus)) {
    size_t row = (size_t)round % VK_COUNT(blinks);
    rig_start("chip=%s", one_of_each_bus[(size_t)round / VK_COUNT(blinks)]);
    rig_clear();
    rig_send(has_opcodes() ? "68 3f" : "c0 3f");
    rig_wait(VK_SECOND);
    blink(blinks[row].by_switch, blinks[row].times, blinks[row].dark_ms, blinks[row].lit_ms);
    assert_findings(blinks[row].flickers ? "flicker:warning" : "");
    rig_wait(VK_SECOND);
    blink(true, 1, 30, 500);
    assert_findings("flicker:warning");
}

/* ---- Recordings that miss a part of the traffic ---- */

/* As several popular drivers do: DIO goes low in the ninth clock, where the ACK hides that. */
static void send_with_low_in_ack(const char *frame) {
    rig_begin();
    for (char *end = NULL; *frame; frame = end) {
        rig_bits((unsigned)strtoul(frame, &end, 16), 8);
        if (!rig.board.part->bus.has_ack)
            continue;
        rig_ack();
        rig_wait(2 * VK_US);
        rig_drive(VK_DIO, '0');
    }
    rig_end();
}

static void show_digits(void) {
    if (has_opcodes()) {
        send_with_low_in_ack("68 3f");
        send_with_low_in_ack("6a 06");
    } else {
        send_with_low_in_ack("40");
        send_with_low_in_ack("c0 3f 06 5b 4f");
    }
}

LOOP_TEST(a_recording_may_begin_at_any_moment, VK_COUNT(one_of_each_bus)) {
    for (vk_time begin = 0; begin < 600 * VK_US; begin += 3 * VK_US) {
        rig_start("chip=%s", one_of_each_bus[round]);
        recording_start();
        for (int i = 0; i < 3; i++)
            show_digits();
        recording_cut_before(begin);
        const vk_module *module = recording_play("warm=yes");
        const vk_findings *findings = &module->checker.findings;
        ck_assert_msg(!vk_findings_rules(findings, VK_WARNING), "from %s: %s",
                      vk_time_text(begin).text, findings_in_order(findings).text);
        ck_assert(!strstr(first_advice(findings).text, "--warm"));
        ck_assert_mem_eq(module->sim.chip.regs.ram, "\x3f\x06", 2);
    }
}

LOOP_TEST(a_gap_may_cut_any_moment, VK_COUNT(one_of_each_bus)) {
    uint32_t seed = 1;
    for (int trial = 0; trial < 300; trial++) {
        rig_start("chip=%s", one_of_each_bus[round]);
        recording_start();
        rig_clear();
        rig_send(has_opcodes() ? "48 01" : "44");
        show_digits();
        vk_time from = 1 + rig_random(&seed, (unsigned)(rig.now / VK_US)) * VK_US;
        vk_time to = from + 1 + rig_random(&seed, 500) * VK_US;
        for (int i = 0; i < 3; i++)
            show_digits();
        rig_wait(50 * VK_MS);
        recording_gap(from, to);
        const vk_module *module = recording_play("");
        vk_string list = findings_in_order(&module->checker.findings);
        ck_assert_msg(strcmp(list.text, "gap:note") == 0, "%s to %s: %s", vk_time_text(from).text,
                      vk_time_text(to).text, list.text);
        ck_assert_int_eq(module->checker.timing.least[VK_CLK_LOW], 5 * VK_US);
        ck_assert_mem_eq(module->sim.chip.regs.ram, "\x3f\x06", 2);
    }
}

LOOP_TEST(a_frame_that_a_gap_cuts_is_not_counted, VK_COUNT(one_of_each_bus)) {
    rig_start("chip=%s warm=yes", one_of_each_bus[round]);
    recording_start();
    begin_write();
    vk_time from = rig.now + VK_US;
    rig_bytes("3f");
    rig_end();
    rig_send(has_opcodes() ? "6a 06" : "c1 06");
    recording_gap(from, from + 20 * VK_US);
    const vk_module *module = recording_play("");
    ck_assert_uint_eq(module->sim.frame_count, 1);
    ck_assert_uint_eq(module->sim.chip.regs.written, 2);
    assert_has(first_advice(&module->checker.findings), "cuts a frame");
}

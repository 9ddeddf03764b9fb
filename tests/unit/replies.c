/* The rules about the data line while it is the chip's turn: ACKs and key bits. */
#include "tests/unit/details.h"

static void poll(int reads, vk_time between) {
    for (int i = 0; i < reads; i++) {
        rig_wait(between);
        vk_sim_read(&rig.sim);
    }
}

LOOP_TEST(each_driven_key_bit_counts_once_at_its_own_clock, 2 * 8) {
    unsigned bit = (unsigned)round % 8;
    rig_start("chip=%s allow=cut-read", round < 8 ? "vk1638" : "tm1637");
    rig_begin();
    rig_bytes("42");
    for (unsigned clock = 0; clock < 8; clock++)
        rig_clock(clock == bit ? '0' : 'z');
    if (round >= 8)
        rig_ack();
    rig_end();
    assert_findings("driven-read:error");
    assert_count("driven-read", 1);
    assert_at("driven-read", vk_format_short("frame 1, byte 2, bit %u", bit).text);
}

TEST(only_the_bytes_that_carry_keys_can_be_driven_over) {
    rig_start("chip=vk1618");
    rig_send("42 00 00 00 00 00");
    assert_count("driven-read", 24);
}

LOOP_TEST(the_clock_of_a_stop_is_no_driven_key_bit, 2) {
    rig_start("chip=tm1637");
    rig_read(0x42, 0);
    if (round)
        rig_clock('1');
    rig_send("40");
    assert_findings("");
}

TEST(no_reply_counts_one_missing_ack_for_each_frame) {
    rig_start("chip=tm1637 trace=wire warm=yes");
    rig_send("c0 01 02; 8f");
    assert_count("no-reply", 2);
    assert_at("no-reply", "frame 1, byte 1, ACK");
}

TEST(another_devices_frame_needs_no_ack) {
    rig_start("chip=vk1650 trace=wire");
    rig_send("d0 00");
    assert_findings("foreign-frame:warning");
}

LOOP_TEST(no_reply_shows_the_first_eight_key_bytes, 3) {
    static const char *const frames[] = {"42 88", "42 ff 01 02", "42 ff 1 2 3 4 5 6 7 8"};
    static const char *const shown[] = {"read 88,", "read ff0102,", "read ff01020304050607,"};
    rig_start("chip=vk1638 trace=wire");
    rig_send("%s", frames[round]);
    assert_says("no-reply", shown[round]);
    assert_at("no-reply", "frame 1");
}

TEST(a_reply_is_judged_from_its_first_byte_to_its_last_and_no_further) {
    rig_start("chip=vk1638 trace=wire warm=yes");
    rig_send("c0 ff ff ff ff ff; 42 00; 42");
    ck_assert(!vk_findings_of(&rig.checker.findings, VK_RULE_NO_REPLY));
    rig_send("42 00 00 00 80");
    assert_count("no-reply", 1);
}

TEST(a_clash_in_the_ack_tells_its_time_and_its_clock) {
    rig_start("chip=tm1637");
    rig_begin();
    rig_bits(0x80, 8);
    vk_time eighth_fall = rig.now + rig.owed;
    rig_clock('1');
    rig_end();
    assert_says("bus-contention", "for 10 us the host drove");
    assert_says("bus-contention", "for its ACK; make the pin an input from the eighth fall");
    assert_at("bus-contention", "frame 1, byte 1, ACK");
    assert_count("bus-contention", 1);
    ck_assert_int_eq(rig_finding("bus-contention").first, eighth_fall);
}

LOOP_TEST(on_a_bus_with_an_ack_a_clash_is_for_a_key_bit_only_in_a_reply, 3) {
    rig_start("chip=tm1637 warm=yes press=K1:KS8"); /* its code is 0xF0 */
    rig_wait(20 * VK_MS);
    rig_begin();
    if (round)
        rig_bytes(round == 1 ? "42" : "c0");
    if (round != 1)
        rig_bits(0x42, 8);
    rig_clock('1');
    drive_after(VK_US, VK_DIO, 'z');
    assert_says("bus-contention", round == 1 ? "a key bit; keep the pin an input" : "its ACK");
}

TEST(a_clash_may_last_until_the_frame_ends_or_the_run_does) {
    rig_start("chip=vk1638");
    rig_begin();
    rig_bytes("42");
    rig_read_byte();
    drive_after(VK_US, VK_DIO, '1');
    rig_wait(3 * VK_US);
    assert_says("bus-contention", "for 3 us");
    assert_says("bus-contention", "a key bit");
    drive_after(VK_US, VK_STB, '1');
    rig_wait(VK_MS);
    assert_says("bus-contention", "for 4 us");
    assert_count("bus-contention", 1);
    ck_assert_int_eq(rig_finding("bus-contention").place.clock, -1);
}

TEST(early_samples_are_one_finding_that_points_at_the_earliest) {
    static const int waits[] = {200, 100, 100, 250};
    rig_start("chip=vk1638");
    rig_begin();
    rig_bytes("42");
    for (size_t bit = 0; bit < VK_COUNT(waits); bit++) {
        drive_after(5 * VK_US, VK_CLK, '0');
        rig_drive(VK_DIO, 'z');
        poll(1, waits[bit] * VK_NS);
        drive_after(5 * VK_US, VK_CLK, '1');
    }
    assert_count("early-sample", 4);
    assert_measured("early-sample", 100 * VK_NS, 300 * VK_NS);
    assert_at("early-sample", "frame 1, byte 2, bit 1");
    assert_says("early-sample", "read 100 ns after CLK fell; the chip takes up to 300 ns");
    assert_says("early-sample", "wait 200 ns longer");
}

LOOP_TEST(only_a_key_bit_can_be_sampled_early, 4) {
    static const unsigned clocks_before[] = {7, 8, 16, 17};
    rig_start("chip=tm1637");
    rig_begin();
    rig_bits(0x42, VK_MIN(clocks_before[round], 8));
    for (unsigned clock = 8; clock < clocks_before[round]; clock++)
        rig_clock('z');
    drive_after(5 * VK_US, VK_CLK, '0');
    poll(1, 10 * VK_NS);
    assert_findings(round == 2 ? "cut-frame:note early-sample:error" : "cut-frame:note");
}

LOOP_TEST(bytes_past_the_keys_cannot_be_sampled_early, 2) {
    rig_start("chip=vk1618");
    rig_begin();
    rig_bytes("42");
    for (int byte = 0; byte < 2 + round; byte++)
        rig_read_byte();
    drive_after(5 * VK_US, VK_CLK, '0');
    poll(1, 10 * VK_NS);
    assert_findings(round ? "cut-frame:note" : "cut-frame:note early-sample:error");
}

/* The chip pulls within 100 ns, and releases within 300 ns. */
TEST(the_ack_reads_low_from_100_ns_after_its_fall_to_300_ns_after_the_next) {
    rig_start("chip=tm1637");
    rig_begin();
    rig_bits(0x40, 8);
    for (int ninth = 0; ninth < 2; ninth++) {
        drive_after(5 * VK_US, VK_CLK, '0');
        rig_drive(VK_DIO, 'z');
        rig_wait((ninth ? 300 : 100) * VK_NS - 1);
        ck_assert(vk_sim_read(&rig.sim) == !ninth);
        rig_wait(1);
        ck_assert(vk_sim_read(&rig.sim) == ninth);
        drive_after(5 * VK_US, VK_CLK, '1');
    }
}

LOOP_TEST(a_host_that_drives_low_reads_its_own_level_unless_dout_is_its_own_pin, 2) {
    rig_start("chip=%s", round ? "vk1629" : "vk1638");
    rig_drive(VK_DIO, '0');
    ck_assert(vk_sim_read(&rig.sim) == round);
}

static void release_after(const char *settings, unsigned clocks) {
    rig_start("%s allow=cut-frame", settings);
    rig_begin();
    rig_bits(0, clocks - 1);
    rig_clock('z');
}

TEST(a_wait_for_an_ack_is_16_reads_in_10_ms_or_more) {
    release_after("chip=tm1637", 7);
    poll(15, VK_MS);
    assert_findings("");
    poll(1, 0);
    assert_findings("ack-wait:error");
    release_after("chip=tm1637", 7);
    poll(100, 0);
    poll(1, 10 * VK_MS - 1);
    assert_findings("");
    poll(1, 1);
    assert_says("ack-wait", "has had 7 clocks of this byte");
}

TEST(each_wait_for_an_ack_counts_once) {
    release_after("chip=tm1637", 1);
    poll(100, VK_MS);
    assert_count("ack-wait", 1);
    rig_drive(VK_CLK, '0');
    poll(15, VK_MS);
    assert_count("ack-wait", 1);
    poll(1, VK_MS);
    assert_count("ack-wait", 2);
}

LOOP_TEST(reads_are_no_wait_for_an_ack_where_none_is_due, 6) {
    static const char *const chips[] = {"vk1640", "tm1637", "tm1637", "tm1637", "tm1637", "vk1650"};
    rig_start("chip=%s allow=cut-frame,foreign-frame", chips[round]);
    rig_begin();
    switch (round) {
    case 0: /* the bus has no ACK */
        rig_clock('z');
        break;
    case 1: /* the frame has ended */
        rig_bytes("40");
        rig_end();
        rig_drive(VK_DIO, 'z');
        break;
    case 2: /* it has had no clock */
        drive_after(VK_US, VK_CLK, '0');
        rig_drive(VK_DIO, 'z');
        break;
    case 3: /* the host drives the line itself */
        rig_clock('1');
        break;
    default: /* the chip sends keys, or the frame is another device's */
        rig_bytes(round == 4 ? "42" : "d0");
        rig_clock('z');
    }
    poll(100, VK_MS);
    assert_findings("");
}

TEST(a_read_that_ends_before_its_first_byte_has_no_reply) {
    rig_start("chip=vk1638");
    rig_send("42");
    ck_assert_uint_eq(rig.checker.key_reads.reply_count, 0);
    rig_read(0x42, 1);
    ck_assert_uint_eq(rig.checker.key_reads.reply_count, 1);
}

/* TM1637 has no key code 0x00. */
LOOP_TEST(only_a_trace_of_the_wire_can_show_that_no_chip_replies, 2) {
    rig_start("chip=tm1637 trace=%s", round ? "wire" : "host");
    rig_begin();
    rig_bits(0x42, 8);
    rig_clock(round ? '0' : 'z');
    rig_bytes("00");
    rig_end();
    assert_findings(round ? "no-reply:note" : "driven-read:error");
}

TEST(a_read_with_no_key_byte_does_not_show_that_no_chip_replies) {
    rig_start("chip=tm1637 trace=wire");
    rig_begin();
    rig_bits(0x42, 8);
    rig_clock('0');
    rig_end();
    assert_findings("");
}

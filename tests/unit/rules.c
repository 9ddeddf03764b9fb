/* The rules that do not measure a datasheet's time: each firing, and silent on its near miss.
 * field_bugs.c has more. */
#include "tests/support/rig.h"

#define ZEROS " 0 0 0 0 0 0 0 0 0 0 0 0"

static const struct {
    const char *settings, *frames, *findings, *advice;
} cases[] = {
    {"chip=vk1638", "00", "unknown-command:error", "VK1618"},
    {"chip=vk1638", "03", "unknown-command:error", "display mode"},
    {"chip=vk1638", "41", "unknown-command:error", "bit 0"},
    {"chip=vk1640", "42", "unknown-command:error", "reads the keys"},
    {"chip=tm1637", "12 80", "unknown-command:error", "--chip vk1650"},
    {"chip=vk1650", "12 80; 16 fc", "foreign-frame:warning unknown-command:error", "0x12"},
    {"chip=vk1650", "90 01; d0 3f", "foreign-frame:warning unknown-command:error", "0x90"},
    {"chip=vk1650", "24 01; 34 3f", "foreign-frame:warning unknown-command:error", "0x24"},
    {"chip=vk1650", "d0 00; d0 01", "foreign-frame:warning", "address 0x68"},
    {"chip=vk1650 warm=yes", "12 80; 68 3f", "foreign-frame:warning", "address 0x09"},
    {"chip=vk1638", "48", "test-mode:error", "send 0x40"},
    {"chip=vk1638", "40; 44; 80; 87; cf", "", NULL},
    {"chip=vk1638", "90", "reserved-bits:warning", "taken as 0x80"},
    {"chip=vk1650", "48 80", "reserved-bits:warning", "three bits"},
    {"chip=vk1650", "48 7c", "", NULL},
    {"chip=vk1650", "4a 00", "undocumented-opcode:note", "send 0x48"},
    {"chip=vk1638 warm=yes", "cf 0", "", NULL},
    {"chip=vk1638 warm=yes", "cf 0 0", "address-range:warning", "0 to 15"},
    {"chip=vk1638 warm=yes", "d0 0", "address-range:warning", "address 16"},
    {"chip=vk1618 warm=yes", "cd 0", "", NULL},
    {"chip=vk1618 warm=yes", "ce 0", "address-range:warning", "0 to 13"},
    {"chip=tm1637 warm=yes", "c6 0", "address-range:warning", "0 to 5"},
    {"chip=vk1638 warm=yes", "40 c0", "extra-bytes:warning", "raise STB"},
    {"chip=vk1650 warm=yes", "68 0 0", "extra-bytes:warning", "a frame for each"},
    {"chip=vk1640 warm=yes", "44; c0 0 0", "extra-bytes:warning", "next address"},
    {"chip=vk1638", "c0 3f", "display-off:warning", "0x88"},
    {"chip=vk1650", "68 3f", "display-off:warning", "0x48, 0x01"},
    {"chip=vk1638 warm=yes", "c0 3f", "", NULL},
    {"chip=vk1638", "c0 3f; 8f; 80", "", NULL},
    {"chip=vk1618", "c0 1 0" ZEROS "; 8f; 00", "display-off:warning", "mode command first"},
    {"chip=vk1618", "c0 1 0" ZEROS "; 8f; 00; 8f", "", NULL},
    {"chip=vk1616", "c0 1 0" ZEROS "; 8f", "mode-not-set:warning", "0x00"},
    {"chip=vk1616", "00; c0 1 0 1 0 1 0 1; 8f", "", NULL},
    {"chip=vk1616 warm=yes", "c0 1", "", NULL},
    {"chip=vk1616 warm=yes", "00; c8 1", "hidden-data:warning", "the chip's grids"},
    {"chip=vk1618 warm=yes", "01; 8f; c8 1", "", NULL},
    {"chip=vk1618 warm=yes", "01; 8f; ca 1", "hidden-data:warning", "0x02 for 6 grids"},
    {"chip=vk1618 warm=yes", "cc 1", "", NULL},
    {"chip=vk1638", "c0 0 0 0" ZEROS "; 8f", "uninitialised-ram:warning", "address 15"},
    {"board=qyf", "c0 0 0 0" ZEROS "; 8f", "", NULL},
    {"chip=vk1638 warm=yes", "8f", "", NULL},
    {"board=led-and-key warm=yes", "c1 02", "unwired-data:note", "--board bare"},
    {"board=led-and-key warm=yes", "c1 01", "", NULL},
    {"chip=vk1638 board=bare warm=yes", "c1 04", "unwired-data:note", "no SEG pin"},
    {"chip=vk1638 allow=test-mode,display-off", "48; c0 1", "", NULL},
    {"chip=tm1637 press=K1:KS1 press=K2:KS2", "40", "key-combination:warning", "K1:KS1, K2:KS2"},
    {"board=qyf press=S1 press=S2 press=S9", "40", "key-combination:warning", "S10 reads as down"},
    {"board=qyf press=S1 press=S2", "40", "", NULL},
};

LOOP_TEST(frames, VK_COUNT(cases)) {
    const char *findings = cases[round].findings;
    rig_start("%s", cases[round].settings);
    rig_send("%s", cases[round].frames);
    assert_findings(findings);
    if (*findings)
        assert_says(vk_format_short("%.*s", (int)strcspn(findings, ":"), findings).text,
                    cases[round].advice);
}

LOOP_TEST(a_warning_fails_only_a_strict_run_and_a_note_never, 2) {
    rig_start("chip=vk1650 strict=%s", round ? "yes" : "no");
    rig_send("4a 00");
    ck_assert(!vk_checker_failed(&rig.checker, &rig.setup));
    rig_send("48 80");
    ck_assert(vk_checker_failed(&rig.checker, &rig.setup) == round);
}

TEST(every_rule_is_explained_and_found_by_name) {
    for (vk_rule rule = 0; rule < VK_RULES; rule++) {
        ck_assert_int_eq(vk_rule_find(vk_rules[rule].name), rule);
        ck_assert(*vk_rules[rule].fires && *vk_rules[rule].why && *vk_rules[rule].fix);
    }
}

LOOP_TEST(partial_byte, 3) {
    static const char *const chips[] = {"vk1638", "vk1640", "tm1637"};
    for (unsigned bytes = 0; bytes < 2; bytes++) {
        /* On two wires the stop has a clock of its own. */
        for (unsigned clocks = round ? 1 : 0; clocks < 8; clocks++) {
            rig_start("chip=%s", chips[round]);
            rig_begin();
            rig_bytes(bytes ? "40" : "");
            rig_bits(0, clocks - (round ? 1 : 0));
            rig_end();
            bool fires = clocks >= 2 || (clocks == 1 && bytes && !round);
            assert_findings(fires ? "partial-byte:error" : "");
            ck_assert_uint_eq(rig.sim.frame_count, bytes);
        }
    }
}

LOOP_TEST(read_overrun, 4) {
    static const char *const chips[] = {"vk1638", "vk1618", "vk1628", "vk1650"};
    static const unsigned most[] = {4, 5, 5, 1};
    rig_start("chip=%s warm=yes", chips[round]);
    rig_read(round == 3 ? 0x4F : 0x42, most[round]);
    assert_findings("");
    rig_read(round == 3 ? 0x4F : 0x42, most[round] + 1);
    assert_findings("read-overrun:warning");
}

LOOP_TEST(write_in_read_mode, 2) {
    rig_start("chip=vk1638 warm=yes");
    rig_read(0x42, 4);
    rig_send(round ? "8f; c0 3f" : "40; c0 3f");
    assert_findings(round ? "write-in-read-mode:note" : "");
    assert_is(rig_ram(), "3f");
}

LOOP_TEST(driven_read_at_either_level_unless_dout_is_its_own_pin, 3) {
    static const char *const findings[] = {"driven-read:error",
                                           "bus-contention:warning driven-read:error", ""};
    rig_start("chip=%s", round == 2 ? "vk1629" : "vk1638");
    rig_send(round ? "42 ff" : "42 00");
    assert_findings(findings[round]);
}

/* The chip takes up to 100 ns to pull. */
LOOP_TEST(bus_contention_needs_the_chip_to_have_pulled, 2) {
    rig_start("chip=tm1637 warm=yes");
    rig_begin();
    rig_bits(0x8F, 8);
    rig_wait(5 * VK_US);
    rig_drive(VK_CLK, '0');
    rig_wait(100 * VK_NS + round);
    rig.owed = 0;
    rig_ack();
    rig_end();
    assert_findings(round ? "bus-contention:warning" : "");
}

LOOP_TEST(a_host_may_pull_low_in_the_ninth_clock, 2) {
    rig_start("chip=%s warm=yes", round ? "vk1650" : "tm1637");
    rig_begin();
    rig_bits(round ? 0x68 : 0xC0, 8);
    rig_clock('z');
    rig_wait(VK_US);
    rig_drive(VK_DIO, '0');
    rig_wait(VK_US);
    rig_drive(VK_DIO, 'z');
    rig_bytes("5b");
    rig_end();
    assert_is(rig_ram(), "5b");
    assert_findings("");
}

TEST(missing_ack_when_the_stop_follows_the_eighth_rise) {
    rig_start("chip=tm1637");
    rig_begin();
    rig_bits(0x40, 8);
    rig_wait(VK_US);
    rig_drive(VK_DIO, '1');
    assert_findings("missing-ack:warning");
}

LOOP_TEST(missing_start_needs_a_bytes_worth_of_clocks, 2) {
    rig_start("chip=vk1640");
    rig_send("40");
    rig_bits(0xC1, round ? 8 : 7);
    rig_send("40");
    assert_findings(round ? "missing-start:warning" : "");
}

TEST(modules_may_share_clk) {
    rig_start("chip=tm1637");
    for (int turn = 0; turn < 2; turn++) {
        rig_clear();
        for (int clock = 0; clock < 60; clock++)
            rig_clock('1');
    }
    assert_findings("");
}

TEST(polling_is_no_fault_where_the_ack_comes_or_the_wait_is_short) {
    rig_start("chip=tm1637");
    rig_begin();
    for (unsigned clock = 0; clock < 9; clock++) {
        rig_clock(clock == 6 || clock == 8 ? 'z' : '0');
        for (int poll = 0; poll < 100; poll++) {
            rig_wait((clock == 8 ? 1000 : 90) * VK_US);
            ck_assert(vk_sim_read(&rig.sim) == (clock == 6));
        }
    }
    rig_end();
    assert_findings("");
}

TEST(missing_start_in_the_last_frame) {
    rig_start("chip=tm1637");
    rig_send("40");
    rig_bytes("8f");
    rig_end();
    assert_findings("missing-start:warning");
}

TEST(a_repeated_start_for_another_device_is_no_missing_stop) {
    rig_start("chip=vk1650 warm=yes");
    rig_begin();
    rig_bytes("d0 00");
    rig_clock('1');
    rig_send("d1 12; 68 3f");
    assert_findings("foreign-frame:warning");
}

LOOP_TEST(undefined_level_inside_a_frame_alone, 2) {
    rig_start("chip=vk1638 warm=yes");
    rig_drive(VK_DIO, 'x');
    rig_drive(VK_CLK, 'x');
    rig_begin();
    rig_bytes("c0");
    rig_bits(0, 7);
    rig_clock(round ? 'x' : '1');
    rig_end();
    assert_is(rig_ram(), "80");
    assert_findings(round ? "undefined-level:warning" : "");
}

TEST(an_open_drain_host_is_no_fault_on_any_chip) {
    for (const vk_part *part = vk_parts; part < vk_parts + vk_part_count; part++) {
        rig_start("chip=%s", part->name);
        rig.one = 'z';
        rig_clear();
        if (part->keys != VK_KEYS_NONE)
            rig_read(part->commands == VK_COMMANDS_OPCODES ? 0x4F : 0x42, part->key_bytes);
        assert_findings("");
    }
}

TEST(a_host_that_restarts_may_pulse_stb_while_clk_floats) {
    rig_start("chip=vk1638");
    for (int boot = 0; boot < 3; boot++) {
        rig_drive(VK_CLK, 'z');
        rig_drive(VK_DIO, 'z');
        rig_send("%s", "");
        rig_drive(VK_CLK, '1');
        rig_clear();
    }
    assert_findings("");
}

LOOP_TEST(a_recording_may_begin_and_end_inside_a_frame, 2) {
    rig_start("chip=%s warm=yes", round ? "vk1640" : "vk1638");
    rig_restart(0);
    rig_bytes("c1 11");
    rig_end();
    rig_send("c2 22");
    assert_findings("cut-frame:note");
    rig_begin();
    rig_bytes("c3 33");
    rig_bits(0, 5);
    assert_findings("cut-frame:note");
    ck_assert_uint_eq(rig_finding("cut-frame").count, 2);
    assert_is(rig_ram(), ".. .. 22 33");
    ck_assert_uint_eq(rig.sim.frame_count, 1);
}

LOOP_TEST(no_reply_when_the_wire_shows_no_ack, 2) {
    rig_start("chip=tm1637 trace=wire");
    rig_begin();
    rig_bits(0x40, 8);
    rig_clock(round ? '1' : '0');
    rig_end();
    assert_findings(round ? "no-reply:note" : "");
}

LOOP_TEST(no_reply_when_the_wire_shows_impossible_keys, 2) {
    rig_start("chip=vk1638 trace=wire");
    rig_send(round ? "42 ff ff ff ff" : "42 77 00 10 01");
    assert_findings(round ? "no-reply:note" : "");
}

TEST(the_chips_own_edges_on_the_wire_are_not_held_against_the_host) {
    rig_start("chip=vk1638 trace=wire");
    rig_begin();
    rig_bytes("42");
    rig.pace.setup = 10 * VK_NS;
    rig_bytes("11 00 11 00");
    rig_end();
    assert_findings("");
}

/* Sends a frame so that its last byte is taken at `time`. */
static void send_for(vk_time time, const char *head, unsigned last) {
    rig_begin();
    rig_bytes(head);
    rig_bits(last, 7);
    rig.owed = time - rig.now - rig.pace.low;
    rig_clock(last >> 7 ? '1' : '0');
    rig_end();
}

LOOP_TEST(noise_counts_once_it_has_shown_for_10_ms, 2) {
    rig_start("chip=vk1638");
    rig_send("c0 0 0 0" ZEROS);
    send_for(10 * VK_MS, "", 0x8F);
    send_for(20 * VK_MS - !round, "cf", 0);
    assert_findings(round ? "uninitialised-ram:warning" : "");
}

LOOP_TEST(flicker_is_from_10_ms_up_to_100_ms, 4) {
    static const vk_time gaps[] = {10 * VK_MS - 1, 10 * VK_MS, 100 * VK_MS - 1, 100 * VK_MS};
    for (int by_switch = 0; by_switch < 2; by_switch++) {
        rig_start("chip=vk1638");
        rig_clear();
        rig_send("c0 3f");
        send_for(50 * VK_MS, by_switch ? "" : "c0", by_switch ? 0x80 : 0);
        send_for(50 * VK_MS + gaps[round], by_switch ? "" : "c0", by_switch ? 0x8F : 0x3F);
        assert_findings(round == 1 || round == 2 ? "flicker:warning" : "");
    }
}

LOOP_TEST(a_gap_before_another_picture_is_no_flicker, 2) {
    rig_start("chip=vk1640");
    rig_clear();
    rig_send("c0 06");
    rig_wait(VK_SECOND);
    rig_send("c0 00");
    rig_wait(50 * VK_MS);
    /* "12" passes through "1" as it is written. */
    rig_send(round ? "c0 06 5b" : "c0 5b");
    assert_findings("");
}

TEST(a_frame_longer_than_the_record_is_one_frame) {
    rig_start("chip=vk1638 warm=yes");
    rig_send("44");
    rig_begin();
    rig_bytes("c0");
    for (unsigned i = 0; i < 600; i++)
        rig_bits(i, 8);
    rig_end();
    ck_assert_uint_eq(rig.sim.frame_count, 2);
    ck_assert_uint_eq(rig_finding("extra-bytes").count, 599);
    assert_is(rig_ram(), "57");
}

/* Bugs that people have reported with these chips. Each test plays the faulty host and then the
 * fixed one, and holds the message to what would lead to the fix. */
#include "tests/support/rig.h"

#define PAIR(name) LOOP_TEST(name, 2)
#define FAULTY (round == 0)

/* The fixed host has no finding at all. */
#define assert_pair(findings) assert_findings(FAULTY ? (findings) : "")
#define assert_leads(rule, part) (FAULTY ? assert_says(rule, part) : (void)0)

static void start_clear(const char *settings) {
    rig_start("%s", settings);
    rig_clear();
    rig_wait(100 * VK_MS);
}

PAIR(digits_right_and_keys_wrong_on_a_faster_processor) {
    start_clear("board=led-and-key");
    rig_phases((FAULTY ? 300 : 500) * VK_NS);
    rig_send("c0 06");
    rig_read(0x42, 4);
    assert_is(rig_text(), "1       ");
    assert_pair("clk-rate:error clk-width:error");
    assert_leads("clk-width", "100 ns longer after CLK falls");
    assert_leads("clk-width", "100 ns longer after CLK rises");
    assert_leads("clk-width", "keys can read wrong");
}

PAIR(tm1637_works_on_an_uno_and_not_on_an_esp32) {
    start_clear("board=tm1637-clock");
    rig.pace.high = FAULTY ? 50 * VK_NS : VK_US;
    rig.pace.setup = 2 * VK_US;
    rig_send("c0 06 5b");
    assert_pair("clk-width:error data-hold:error");
    assert_leads("clk-width", "350 ns longer after CLK rises");
    ck_assert(!FAULTY || rig_finding("clk-width").count == 27);
}

PAIR(only_some_keys_read_through_a_shift_in_with_no_delay) {
    start_clear("board=led-and-key press=S8");
    rig_begin();
    rig_bytes("42");
    rig_phases(FAULTY ? 350 * VK_NS : VK_US);
    for (int i = 0; i < 4; i++)
        rig_read_byte();
    rig_end();
    assert_pair("clk-rate:error clk-width:error");
    assert_leads("clk-width", "keys can read wrong");
    assert_leads("clk-width", "byte 2, bit 0");
}

PAIR(only_the_first_key_is_missed) {
    start_clear("board=led-and-key press=S1");
    rig.pace.read_wait = (FAULTY ? 600 : 2000) * VK_NS;
    rig_read(0x42, 4);
    assert_pair("read-wait:error");
    assert_leads("read-wait", "first key bit");
    assert_leads("read-wait", "400 ns longer after the command's last rise");
}

PAIR(keys_read_one_place_off) {
    unsigned byte = 0;
    start_clear("board=led-and-key press=S5");
    rig_begin();
    rig_bytes("42");
    for (unsigned bit = 0; bit < 8; bit++) {
        rig_wait(5 * VK_US);
        rig_drive(VK_CLK, '0');
        rig_drive(VK_DIO, 'z');
        rig_wait(50 * VK_NS);
        byte |= (unsigned)(FAULTY && vk_sim_read(&rig.sim)) << bit;
        rig_wait(5 * VK_US);
        rig_drive(VK_CLK, '1');
        byte |= (unsigned)(!FAULTY && vk_sim_read(&rig.sim)) << bit;
    }
    rig_end();
    /* The first early read finds the line as the host left it, released. */
    ck_assert_uint_eq(byte, FAULTY ? 0x21 : 0x10);
    assert_pair("early-sample:error");
    assert_leads("early-sample", "after raising CLK");
}

PAIR(acks_fail_however_slow_the_clock) {
    start_clear("board=tm1637-clock");
    rig_phases(100 * VK_US);
    rig.pace.setup = FAULTY ? 40 * VK_NS : 99 * VK_US;
    rig_send("44");
    assert_pair("data-setup:error");
    assert_leads("data-setup", "60 ns longer between setting the bit and raising CLK");
    assert_leads("data-setup", "byte 1, bit 2");
}

LOOP_TEST(a_module_with_capacitors_stays_dark, 3) {
    rig_start("board=tm1637-clock rc=10k,%s", round == 2 ? "100pF" : "10nF");
    rig.one = 'z';
    rig_phases((round == 1 ? 121400 : 50000) * VK_NS);
    rig_send("40; c0 06 5b 4f 66; 8f");
    assert_is(rig_text(), FAULTY ? "    " : "1234");
    assert_pair("partial-byte:error slow-edge:error");
    ck_assert(!FAULTY || rig_finding("slow-edge").first < rig_finding("partial-byte").first);
    assert_leads("slow-edge", "wait at least 121.4 us");
    assert_leads("slow-edge", "remove the capacitors");
}

PAIR(the_display_works_and_keys_need_a_stronger_pull_up) {
    start_clear(FAULTY ? "board=tm1637-clock press=K1:KS1 rc=47k,200pF"
                       : "board=tm1637-clock press=K1:KS1 rc=1k,200pF");
    rig_send("c0 06");
    assert_findings("");
    vk_short_string reply = rig_read(0x42, 1);
    /* 0xF7 has a 1 after a 0 at bit 4, and another after the ACK at bit 0. */
    assert_is(reply, FAULTY ? "e6" : "f7");
    assert_is(rig_text(), "1   ");
    assert_pair("slow-edge:error");
    assert_leads("slow-edge", "DIO had been rising");
    assert_leads("slow-edge", "stronger pull-up");
}

PAIR(a_capture_shows_dio_low_while_the_host_drives_it_high) {
    start_clear("board=tm1637-clock");
    rig_begin();
    rig_bits(0x8F, 8);
    rig_clock(FAULTY ? '1' : 'z');
    rig_end();
    assert_pair("bus-contention:warning");
    assert_leads("bus-contention", "for 10 us");
    assert_leads("bus-contention", "input from the eighth fall");
}

PAIR(no_key_data_comes_back_over_spi) {
    start_clear("board=led-and-key press=S1");
    if (FAULTY)
        rig_send("42 00 00 00 00");
    else
        assert_is(rig_read(0x42, 4), "01 00 00 00");
    assert_pair("driven-read:error");
    assert_leads("driven-read", "make the pin an input");
}

PAIR(garbage_characters_from_a_glitch_on_clk) {
    start_clear("board=tm1637-decimal");
    rig_begin();
    rig_bytes("c0");
    rig_bits(0x06, 3);
    if (FAULTY) {
        rig_wait(VK_US);
        rig_drive(VK_CLK, '0');
        rig_wait(20 * VK_NS);
        rig_drive(VK_CLK, '1');
    }
    rig_bits(0x06 >> 3, 5);
    rig_ack();
    rig_end();
    assert_has(rig_ram(), FAULTY ? "0e 00" : "06 00");
    assert_pair("clk-rate:error clk-width:error partial-byte:error");
    assert_leads("clk-width", "low for 20 ns");
    assert_leads("partial-byte", "glitch on CLK");
}

PAIR(a_hook_appears_after_a_digit_with_its_point) {
    start_clear("board=jy-lm1640");
    rig_send("44");
    rig_begin();
    rig_bytes("c0 bf");
    if (!FAULTY)
        rig_end();
    rig_send("44");
    assert_has(rig_ram(), FAULTY ? "bf 44 00" : "bf 00 00");
    assert_pair("extra-bytes:warning missing-stop:warning");
    assert_leads("missing-stop", "after 0xbf with no stop");
    assert_leads("missing-stop", "taken as data");
}

PAIR(dark_with_two_commands_in_one_frame) {
    rig_start("board=tm1637-clock");
    rig_send(FAULTY ? "c0 06 5b 4f 66; 40 8c" : "c0 06 5b 4f 66; 40; 8c");
    assert_is(rig_text(), FAULTY ? "    " : "1234");
    assert_pair("display-off:warning extra-bytes:warning unwired-data:note");
    assert_leads("extra-bytes", "end the frame after 0x40: send a stop and a start");
}

PAIR(keys_read_on_some_chips_only_with_no_ninth_clock) {
    start_clear("board=tm1637-clock");
    for (int poll = 0; poll < 2; poll++) {
        rig_begin();
        rig_bytes("42");
        rig_read_byte();
        if (!FAULTY)
            rig_ack();
        rig_end();
    }
    if (FAULTY)
        assert_says("missing-ack", "clock once more after every byte");
    else
        assert_findings("");
}

PAIR(tm1637_driven_as_i2c_stays_dark) {
    rig_start("board=tm1637-clock");
    rig_send(FAULTY ? "02; 03 60 da f2 66; f1" : "40; c0 06 5b 4f 66; 8f");
    assert_is(rig_text(), FAULTY ? "    " : "1234");
    assert_pair("unknown-command:error");
    assert_leads("unknown-command", "other bit order it is the command 0x40");
    assert_leads("unknown-command", "low bit first");
}

/* Hosts wait for the ACK before the ninth rise of CLK, or after it. */
static bool wait_for_ack(bool lose_a_clock, bool clk_high, int polls) {
    bool acked = false;
    start_clear("board=tm1637-clock");
    rig_begin();
    rig_bits(0x40, lose_a_clock ? 7 : 8);
    rig_wait(5 * VK_US);
    rig_drive(VK_CLK, '0');
    rig_drive(VK_DIO, 'z');
    rig_wait(5 * VK_US);
    if (clk_high)
        rig_drive(VK_CLK, '1');
    for (int poll = 0; poll < polls; poll++) {
        acked |= !vk_sim_read(&rig.sim);
        rig_wait(20 * VK_MS / polls);
    }
    return acked;
}

PAIR(a_program_hangs_waiting_for_an_ack) {
    for (int clk_high = 0; clk_high < 2; clk_high++) {
        ck_assert(wait_for_ack(FAULTY, clk_high, 1000) == !FAULTY);
        assert_findings(FAULTY ? "ack-wait:error cut-frame:note" : "cut-frame:note");
        assert_leads("ack-wait", clk_high ? "8 clocks" : "7 clocks");
        assert_leads("ack-wait", "time limit");
    }
}

TEST(a_recording_of_that_hang_shows_where_the_bus_stopped) {
    wait_for_ack(true, false, 1);
    assert_findings("cut-frame:note");
    assert_says("cut-frame", "7 clocks into byte 1");
    assert_says("cut-frame", "waits for an ACK");
}

PAIR(a_shared_i2c_bus_hangs) {
    start_clear("board=tm1650");
    if (FAULTY)
        rig_send("32 20 57");
    rig_send("68 06");
    assert_is(rig_text(), "1   ");
    assert_pair("foreign-frame:warning");
    assert_leads("foreign-frame", "I2C address 0x19");
    assert_leads("foreign-frame", "may acknowledge");
    assert_leads("foreign-frame", "two pins of its own");
}

PAIR(a_port_expander_at_0x27_switches_the_display_off) {
    start_clear("board=tm1650");
    rig_send(FAULTY ? "68 06; 4e 08" : "68 06");
    assert_is(rig_text(), FAULTY ? "    " : "1   ");
    assert_pair("undocumented-opcode:note");
    assert_leads("undocumented-opcode", "I2C address 0x27");
}

PAIR(the_display_dies_when_another_driver_takes_clk) {
    start_clear("board=led-and-key");
    rig_drive(VK_CLK, 'z');
    if (FAULTY) {
        rig_send(";;");
    } else {
        rig_drive(VK_CLK, '1');
        rig_send("40; c0 06; 8f");
    }
    assert_pair("undefined-level:warning");
    assert_leads("undefined-level", "CLK floats");
    assert_leads("undefined-level", "an output again");
}

PAIR(the_display_dies_when_another_driver_takes_dio) {
    start_clear("board=led-and-key");
    rig_begin();
    for (unsigned bit = 0; bit < 8; bit++)
        rig_clock((char)(FAULTY ? 'z' : '0' + (0x8F >> bit & 1)));
    rig_end();
    assert_pair("undefined-level:warning unknown-command:error");
    assert_leads("undefined-level", "DIO floats");
}

PAIR(an_interrupt_may_pause_a_byte_but_not_send_a_frame_inside_it) {
    start_clear("board=led-and-key");
    rig_begin();
    rig_bytes("c0");
    rig_bits(0x06, 3);
    if (FAULTY)
        rig_send("c2 00");
    else
        rig_wait(VK_SECOND);
    rig_bits(0x06 >> 3, 5);
    rig_end();
    ck_assert((strcmp(rig_text().text, "1       ") == 0) == !FAULTY);
    if (FAULTY)
        assert_says("partial-byte", "an interrupt that uses the same pins");
    else
        assert_findings("");
}

PAIR(the_last_columns_stay_dark) {
    rig_start("chip=vk1618");
    rig_send("%s; 40; c0 1 0 1 0 1 0 1 0 1 0 1 0 1 0; 8f", FAULTY ? "00" : "03");
    assert_is(rig_lit(), FAULTY ? "1 1 1 1" : "1 1 1 1 1 1 1");
    assert_pair("hidden-data:warning");
    assert_leads("hidden-data", "mode command 0x03 for 7 grids");
}

PAIR(a_brightness_of_0_to_7_switches_the_display_off) {
    rig_start("board=tm1637-clock");
    rig_send("40; c0 06 5b 4f 66; %s", FAULTY ? "87" : "8f");
    assert_is(rig_text(), FAULTY ? "    " : "1234");
    assert_pair("display-off:warning");
    assert_leads("display-off", "bit 3 is the switch");
}

PAIR(keys_read_on_a_tm1650_and_not_on_a_clone) {
    start_clear("board=tm1650 press=KS1:GRID1");
    assert_is(rig_read(FAULTY ? 0x49 : 0x4F, 1), "44");
    assert_pair("undocumented-opcode:note");
    assert_leads("undocumented-opcode", "send 0x4f");
}

PAIR(keys_always_read_0x2e) {
    rig_start("chip=vk1650 press=KS1:GRID1 allow=uninitialised-ram");
    if (!FAULTY)
        rig_send("48 09");
    rig_wait(200 * VK_MS);
    assert_is(rig_read(0x4F, 1), FAULTY ? "2e" : "44");
    assert_pair("scan-disabled:warning");
    assert_leads("scan-disabled", "send 0x48, 0x01 first");
}

PAIR(stray_segments_beyond_the_fourth_digit) {
    rig_start("board=tm1637-6digit");
    rig_send("40; c0 0 0 0 0 %s; 8f", FAULTY ? "" : "0 0");
    ck_assert((*rig_lit().text != 0) == FAULTY);
    assert_pair("uninitialised-ram:warning");
    assert_leads("uninitialised-ram", "address 4-5");
}

PAIR(a_flicker_at_each_wake_from_deep_sleep) {
    start_clear("board=tm1637-clock");
    rig_send("c0 06 5b 4f 66");
    rig_wait(60 * VK_SECOND);
    if (FAULTY)
        rig_send("c0 0 0 0 0");
    rig_wait(30 * VK_MS);
    rig_send("c0 06 5b 4f 66");
    assert_pair("flicker:warning");
    assert_leads("flicker", "dark for 30.");
    assert_leads("flicker", "no clear");
}

PAIR(two_keys_change_the_digits) {
    rig_start("board=qyf press=S7 press=S8");
    rig.board.diodes = !FAULTY;
    rig_send("40; c0 0 0 80 0 80 0 0 0 0 0 0 0 0 0 0 0; 8f");
    assert_is(rig_text(), FAULTY ? "11      " : "1       ");
    assert_pair("ghosting:warning");
    assert_leads("ghosting", "S7, S8");
    assert_leads("ghosting", "diode");
}

PAIR(a_whole_string_lands_on_one_digit) {
    start_clear("board=led-and-key");
    rig_send("%s; c0 06 00 5b 00 4f", FAULTY ? "44" : "40");
    assert_is(rig_text(), FAULTY ? "3       " : "123     ");
    assert_pair("extra-bytes:warning");
    assert_leads("extra-bytes", "send 0x40 for auto-increment");
}

PAIR(six_digits_read_321654) {
    start_clear("board=tm1637-6digit");
    rig_send(FAULTY ? "c0 06 5b 4f 66 6d 7d" : "c0 4f 5b 06 7d 6d 66");
    assert_is(rig_text(), FAULTY ? "321654" : "123456");
}

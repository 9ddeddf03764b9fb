/* Released lines with a pull-up and a capacitor. 10 kohm and 1 nF reach 0.7 VDD in
 * RC ln(1 / 0.3) = 12.04 us. */
#include "tests/unit/details.h"

static void start_slow(const char *chip) {
    rig_start("chip=%s warm=yes rc=10k,1nF allow=cut-frame", chip);
}

static void lose_pulse(vk_pin pin) {
    drive_after(20 * VK_US, pin, '0');
    drive_after(20 * VK_US, pin, 'z');
    drive_after(3 * VK_US, pin, '0');
}

TEST(late_bits_are_one_finding_that_describes_the_first) {
    start_slow("vk1638");
    rig_begin();
    rig_bytes("c0");
    rig_bits(0, 2);
    rig_clock('z');
    rig_clock('0');
    rig.pace.low = rig.pace.setup = 2 * VK_US;
    rig_clock('z');
    assert_count("slow-edge", 2);
    assert_at("slow-edge", "frame 1, byte 2, bit 2");
    assert_says("slow-edge", "for 5 us when CLK rose; on this board it needs 12.04 us");
    assert_says("slow-edge", "wait at least 13.04 us");
    ck_assert_int_eq(rig_finding("slow-edge").worst, 5 * VK_US);
    ck_assert_int_eq(vk_time_ns(rig_finding("slow-edge").limit), 12040);
}

TEST(a_lost_clock_is_reported_at_the_bit_that_it_should_have_taken) {
    start_slow("vk1638");
    rig_begin();
    rig_bits(0, 3);
    lose_pulse(VK_CLK);
    assert_says("slow-edge", "CLK had been rising for 3 us when the host pulled it low again");
    assert_at("slow-edge", "frame 1, byte 1, bit 3");
    rig_wait(VK_MS);
    ck_assert_uint_eq(rig.sim.frame.clocks, 3);
}

TEST(outside_a_frame_it_takes_eight_lost_pulses) {
    start_slow("tm1637");
    for (int pulse = 0; pulse < 7; pulse++)
        lose_pulse(VK_CLK);
    assert_findings("");
    lose_pulse(VK_CLK);
    assert_findings("slow-edge:error");
}

TEST(a_stop_is_lost_if_dio_is_pulled_low_again_too_soon) {
    start_slow("tm1637");
    rig_begin();
    rig_bytes("40");
    rig_clock('0');
    lose_pulse(VK_DIO);
    assert_says("slow-edge", "DIO had been rising for 3 us");
    assert_at("slow-edge", "frame 1, byte 2, bit 0");
}

LOOP_TEST(a_lost_pulse_of_dio_that_is_no_stop_does_no_harm, 4) {
    start_slow(round ? "tm1637" : "vk1638");
    rig_begin();
    rig_bits(0x40, round == 3 ? 8 : 3);
    if (round == 1)
        drive_after(5 * VK_US, VK_CLK, '0');
    if (round == 2)
        rig_restart(vk_pins_with(VK_ALL_HIGH, VK_DIO, VK_PIN_LOW)); /* no frame is open */
    if (round == 3)
        rig_clock('0'); /* the ACK */
    lose_pulse(VK_DIO);
    assert_findings("");
}

LOOP_TEST(dio_may_still_be_rising_at_a_clock_that_takes_no_bit_from_the_host, 3) {
    start_slow(round == 1 ? "tm1637" : "vk1638");
    rig_drive(VK_DIO, '0');
    if (round) {
        rig_begin();
        rig_bits(0x42, 8);
    }
    rig_clock('z');
    drive_after(5 * VK_US, VK_CLK, '0');
    assert_findings("");
}

/* K2:KS1 makes bit 1 of the first key byte a 1. */
LOOP_TEST(a_key_bit_of_1_needs_the_rise_time_after_the_chip_lets_go, 3) {
    rig_start("chip=vk1638 rc=10k,1nF press=K2:KS1 allow=cut-frame");
    rig_wait(20 * VK_MS);
    rig_begin();
    rig_bytes("42");
    rig_clock('z');
    ck_assert(!vk_sim_read(&rig.sim));
    drive_after(5 * VK_US, VK_CLK, '0');
    rig_wait((round == 2 ? 13 : 12) * VK_US);
    ck_assert(vk_sim_read(&rig.sim) == (round == 2));
    if (round == 1) {
        rig_drive(VK_CLK, '1');
        ck_assert(!vk_sim_read(&rig.sim));
    }
    assert_findings(round == 2 ? "" : "slow-edge:error");
    if (round == 2)
        return;
    assert_says("slow-edge", "for 12 us when the host read it");
    assert_at("slow-edge", "frame 1, byte 2, bit 1");
}

TEST(a_read_after_the_rise_of_clk_is_of_that_clocks_bit) {
    rig_start("chip=vk1638 rc=10k,1nF");
    rig_key("K3:KS1", true);
    rig_wait(20 * VK_MS);
    rig_begin();
    rig_bytes("42");
    rig_clock('0');
    drive_after(VK_US, VK_DIO, 'z');
    vk_sim_read(&rig.sim);
    assert_at("slow-edge", "frame 1, byte 2, bit 0");
}

/* With no key down, TM1637 sends 0xFF. */
LOOP_TEST(on_tm1637_a_slow_line_spoils_key_bits_and_no_other_read, 5) {
    static const unsigned clocks[] = {3, 8, 9, 16, 17};
    start_slow("tm1637");
    rig_phases(20 * VK_US);
    rig_begin();
    rig_bits(0x42, VK_MIN(clocks[round], 8));
    for (unsigned clock = 8; clock < clocks[round]; clock++)
        rig_clock('z');
    drive_after(20 * VK_US, VK_CLK, '0');
    rig_drive(VK_DIO, '0');
    drive_after(VK_US, VK_DIO, 'z');
    rig_wait(VK_US);
    vk_sim_read(&rig.sim);
    assert_findings(round == 2 || round == 3 ? "slow-edge:error" : "");
}

TEST(a_line_that_is_released_just_before_the_end_still_arrives) {
    start_slow("vk1638");
    rig_begin();
    rig_bytes("c0");
    rig_bits(0x55, 7);
    rig.one = 'z';
    rig_clock('0');
    assert_is(rig_ram(), "55");
}

TEST(a_change_of_another_pin_does_not_restart_a_rise) {
    start_slow("vk1638");
    rig_drive(VK_DIO, '0');
    rig_drive(VK_DIO, 'z');
    drive_after(10 * VK_US, VK_CLK, '0');
    rig_wait(3 * VK_US);
    ck_assert(vk_sim_wire(&rig.sim));
}

TEST(a_host_may_drive_a_rising_line_high) {
    start_slow("vk1638");
    rig_begin();
    drive_after(5 * VK_US, VK_CLK, '0');
    drive_after(5 * VK_US, VK_CLK, 'z');
    drive_after(VK_US, VK_CLK, '1');
    drive_after(5 * VK_US, VK_CLK, '0');
    rig_wait(VK_MS);
    ck_assert_uint_eq(rig.sim.frame.clocks, 1);
    assert_findings("");
}

LOOP_TEST(with_no_pull_up_a_released_line_stays_low_unless_the_chip_has_one, 2) {
    rig_start("chip=%s warm=yes rc=none allow=undefined-level", round ? "vk1650" : "vk1638");
    rig_begin();
    rig_bytes(round ? "68" : "c0");
    rig_bits(0, 7);
    rig_clock('z');
    assert_is(rig_ram(), round ? "01" : "00");
    assert_findings(round ? "cut-frame:note" : "cut-frame:note no-pull-up:error");
}

TEST(a_read_of_a_rising_line_inside_a_write_is_of_no_key_bit) {
    start_slow("vk1638");
    rig_begin();
    rig_bytes("c0");
    rig_bits(0, 2);
    drive_after(5 * VK_US, VK_CLK, '0');
    rig_drive(VK_DIO, 'z');
    rig_wait(VK_US);
    ck_assert(!vk_sim_read(&rig.sim));
    assert_findings("");
}

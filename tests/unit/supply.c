/* The bench: the supply, the host's high level and the pull-ups. The limits are the datasheets':
 * 3 V to 5.5 V, a high level of 0.7 VDD, and at most VDD + 0.5 V on a pin. */
#include "tests/support/rig.h"

static const char *const chips[] = {"vk1638", "vk1640", "tm1637", "vk1650"};

static const struct {
    const char *settings, *findings, *advice;
} cases[] = {
    {"supply=3V", "", NULL},
    {"supply=5.5V", "", NULL},
    {"supply=2.99V", "supply-range:error", "2.99 V; the chip needs 3 V to 5.5 V"},
    {"supply=5.51V", "supply-range:error", "5.51 V"},
    {"supply=3.3V logic=3.3V", "", NULL},
    {"supply=5V logic=3.5V", "", NULL},
    {"supply=5V logic=3.49V", "logic-level:warning", "on 5 V needs 3.5 V"},
    {"logic=3.3V", "logic-level:warning", "--supply"},
    {"logic=0.9V", "logic-level:error", "drives 0.9 V; a chip on 5 V ("},
    {"supply=5V logic=2.5V", "logic-level:warning", "mostly works"},
    {"supply=5V logic=2.49V", "logic-level:error", "high level; lower"},
    {"supply=3.3V logic=3.8V", "", NULL},
    {"supply=3.3V logic=3.81V", "logic-level:error", "at most 3.8 V"},
};

LOOP_TEST(levels, VK_COUNT(cases) * VK_COUNT(chips)) {
    size_t row = (size_t)round % VK_COUNT(cases);
    rig_start("chip=%s %s", chips[(size_t)round / VK_COUNT(cases)], cases[row].settings);
    rig_clear();
    assert_findings(cases[row].findings);
    if (!cases[row].advice)
        return;
    const char *rule = cases[row].findings[0] == 's' ? "supply-range" : "logic-level";
    assert_says(rule, cases[row].advice);
    ck_assert_uint_eq(rig_finding(rule).count, 1);
}

LOOP_TEST(an_open_drain_host_has_the_chips_own_level, VK_COUNT(chips)) {
    rig_start("chip=%s supply=5V logic=1.8V", chips[round]);
    rig.one = 'z';
    rig_restart(VK_ALL_FLOATING);
    rig_clear();
    assert_findings("");
}

LOOP_TEST(a_push_pull_host_needs_a_pull_up_only_for_keys, 2) {
    rig_start("chip=%s rc=none", round ? "tm1637" : "vk1638");
    rig_clear();
    assert_findings("");
    rig_key("K2:KS1", true);
    rig_wait(20 * VK_MS);
    assert_is(rig_read(0x42, 1), "00");
    assert_findings("no-pull-up:error");
    assert_says("no-pull-up", "no bit reads as 1");
}

LOOP_TEST(an_open_drain_host_gets_nothing_through_with_no_pull_up, 3) {
    rig_start("chip=%s rc=none", chips[round]);
    rig.one = 'z';
    rig_clear();
    ck_assert_uint_eq(rig.sim.frame_count, 0);
    assert_says("no-pull-up", "CLK was released, and with no pull-up it was still low");
}

TEST(vk1650_has_its_own_pull_ups) {
    rig_start("chip=vk1650 rc=none");
    rig.one = 'z';
    rig_clear();
    assert_is(rig_read(0x4F, 1), "2e");
    assert_findings("");
}

/* VK1650 datasheet, section 11.3: the display cycle is at most 20 ms, and the response 80 ms. */
LOOP_TEST(a_slow_vk1650_sees_a_key_within_80_ms, 40) {
    rig_start("chip=%s osc=slow", round % 2 ? "vk1650" : "vk1q60");
    rig_clear();
    ck_assert_int_eq(vk_chip_cycle_time(&rig.sim.chip), 20 * VK_MS);
    rig_wait(round * 3 * VK_MS);
    rig_key("KS1:GRID1", true);
    rig_wait(39 * VK_MS);
    assert_is(rig_read(0x4F, 1), "2e");
    rig_wait(41 * VK_MS);
    assert_is(rig_read(0x4F, 1), "44");
}

LOOP_TEST(a_slow_edge_names_the_clock_that_comes_too_early, 2) {
    rig_start("chip=%s rc=10k,1nF", round ? "vk1640" : "vk1638");
    rig_begin();
    rig_bits(0, 3);
    rig_clock('z');
    assert_says("slow-edge", "byte 1, bit 3");
}

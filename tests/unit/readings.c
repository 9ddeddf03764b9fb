/* How much sense an excerpt makes when it is played again. */
#include "sim/engine/causes/reading.h"
#include "tests/support/recording.h"

static void start(const char *settings) {
    rig_start("%s", settings);
    recording_start();
}

static vk_sense sense_of(vk_reading reading, bool moved) {
    vk_excerpt excerpt = {.moved = moved};
    vk_excerpt_add(&excerpt, recording.at, recording.count);
    vk_sense sense = vk_try_reading(&excerpt, &rig.sim, reading);
    vk_excerpt_free(&excerpt);
    return sense;
}

static vk_short_string counts_in(vk_reading reading) {
    vk_sense sense = sense_of(reading, false);
    return vk_format_short("%u good, %u bad%s", sense.good_bytes, sense.bad_bytes,
                           sense.varied ? ", varied" : "");
}

static const vk_reading plain;

#define EIGHT_BYTES " 01 01 01 01 01 01 01 01"

static const struct {
    const char *chip, *frames, *counts;
} traffic[] = {
    {"chip=vk1638", "40", "1 good, 0 bad"},
    {"chip=vk1638", "40; 40", "2 good, 0 bad"},
    {"chip=vk1638", "40; 8f; 8f", "3 good, 0 bad, varied"},
    {"chip=vk1638", "41; 40; 45", "1 good, 2 bad"},
    {"chip=vk1638", "40 8f", "0 good, 2 bad"},
    {"chip=vk1638", "c0", "0 good, 1 bad"},
    {"chip=vk1638", "c0 01", "2 good, 0 bad"},
    {"chip=vk1638", "c0" EIGHT_BYTES EIGHT_BYTES, "17 good, 0 bad"},
    {"chip=vk1638", "c0 01" EIGHT_BYTES EIGHT_BYTES, "0 good, 18 bad"},
    {"chip=vk1638", "42", "0 good, 1 bad"},
    {"chip=vk1638", "42 ff", "2 good, 0 bad"},
    {"chip=vk1638", "42 ff ff ff ff", "5 good, 0 bad"},
    {"chip=vk1638", "42 ff ff ff ff ff", "0 good, 6 bad"},
    {"chip=vk1628", "03", "1 good, 0 bad"},
    {"chip=vk1628", "00", "0 good, 0 bad"}, /* wrong lines give it too */
    {"chip=vk1628", "00 00", "0 good, 2 bad"},
    {"chip=vk1650", "48 01; 68 3f", "4 good, 0 bad, varied"},
    {"chip=vk1650", "48; e0 01", "0 good, 3 bad"},
};

LOOP_TEST(only_frames_that_a_correct_driver_sends_are_good, VK_COUNT(traffic)) {
    start(traffic[round].chip);
    rig_send("%s", traffic[round].frames);
    assert_is(counts_in(plain), traffic[round].counts);
}

TEST(a_frame_that_loses_bits_is_bad_unless_the_recording_cuts_it) {
    start("chip=vk1638");
    rig_begin();
    rig_bytes("c0 01");
    rig_bits(0, 3);
    assert_is(counts_in(plain), "0 good, 0 bad");
    rig_end();
    assert_is(counts_in(plain), "0 good, 2 bad");
}

TEST(a_frame_with_no_byte_does_not_count) {
    start("chip=vk1638");
    rig_send("40; ; 40");
    assert_is(counts_in(plain), "2 good, 0 bad");
}

TEST(sense_needs_two_commands_and_three_quarters_of_the_bytes) {
    ck_assert(vk_makes_sense((vk_sense){.good_bytes = 30, .bad_bytes = 10, .varied = true}));
    ck_assert(!vk_makes_sense((vk_sense){.good_bytes = 29, .bad_bytes = 10, .varied = true}));
    ck_assert(!vk_makes_sense((vk_sense){.good_bytes = 30}));
}

TEST(a_reading_undoes_its_fault_up_to_the_last_sample) {
    start("chip=vk1638");
    rig_send("40; c0 01; 8f");
    recording_ring(VK_CLK, 5, 0, 40 * VK_NS);
    recording_invert(VK_STB);
    recording_swap(VK_STB, VK_DIO);
    vk_reading reading = {
        .swapped = {VK_STB, VK_DIO}, .inverted = VK_PIN_HIGH, .deglitch = 100 * VK_NS};
    assert_is(counts_in(reading), "4 good, 0 bad, varied");
}

TEST(a_reading_may_be_for_another_chip) {
    start("chip=tm1637");
    rig_send("40; c0 01; 8f");
    rig_start("chip=vk1638");
    assert_is(counts_in(plain), "0 good, 0 bad");
    assert_is(counts_in((vk_reading){.part = vk_part_find("tm1637")}), "4 good, 0 bad, varied");
}

TEST(a_reading_has_every_rule_on_and_no_key_down) {
    start("chip=vk1650 allow=stuck-line,undocumented-opcode press=KS1:GRID1 press=KS2:GRID2");
    rig_send("4a 00");
    assert_findings("key-combination:warning");
    ck_assert_uint_eq(sense_of(plain, false).fired, VK_RULE_BIT(VK_RULE_UNDOCUMENTED_OPCODE));
}

TEST(the_chip_is_running_in_an_excerpt_from_the_middle_or_of_a_warm_run) {
    start("chip=vk1638");
    rig_send("40; c0 01");
    ck_assert_uint_eq(sense_of(plain, false).fired, VK_RULE_BIT(VK_RULE_DISPLAY_OFF));
    ck_assert_uint_eq(sense_of(plain, true).fired, 0);
    rig.setup.warm = true;
    ck_assert_uint_eq(sense_of(plain, false).fired, 0);
}

TEST(an_empty_excerpt_makes_no_sense) {
    start("chip=vk1638");
    recording.count = 0;
    assert_is(counts_in(plain), "0 good, 0 bad");
}

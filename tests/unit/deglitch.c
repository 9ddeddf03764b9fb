/* The filter behind --deglitch. */
#include "sim/engine/causes/deglitch.h"
#include "tests/support/rig.h"

/* A letter is a sample of one line, 10 ns after the one before it. */
static vk_short_string filtered(const char *levels, int shortest_ns, uint64_t dropped) {
    vk_sample samples[sizeof(vk_short_string)];
    vk_deglitcher filter = {.shortest = shortest_ns * VK_NS};
    vk_short_string result = {""};
    size_t count = strlen(levels);
    for (size_t i = 0; i < count; i++) {
        vk_pin_state state = levels[i] == 'x' ? VK_PIN_HIGH | VK_PIN_UNKNOWN : levels[i] == '1';
        samples[i] = (vk_sample){(vk_time)i * 10 * VK_NS, vk_pins_with(0, VK_CLK, state)};
    }
    vk_deglitch(&filter, samples, 0, count);
    for (size_t i = 0; i < count; i++)
        result.text[i] = vk_pin_letter(samples[i].pins, VK_CLK);
    ck_assert_uint_eq(filter.dropped, dropped);
    return result;
}

TEST(an_edge_that_rings_keeps_its_time) {
    assert_is(filtered("000101111010100000", 25, 3), "000111111000000000");
}

TEST(a_short_pulse_is_dropped_and_one_at_the_limit_is_kept) {
    assert_is(filtered("0001100001110000", 30, 1), "0000000001110000");
}

TEST(the_first_level_and_an_unknown_one_are_no_edges) {
    assert_is(filtered("10000", 30, 0), "10000");
    assert_is(filtered("x0111101x0000", 30, 1), "x0111111x0000");
}

enum { SAMPLES = 6000, LINES = 16 };

LOOP_TEST(a_stream_gives_the_same_in_any_pieces, 20) {
    static vk_sample whole[SAMPLES];
    static vk_sample pieces[SAMPLES];
    uint32_t seed = (uint32_t)round;
    vk_sample sample = {0, 0};
    for (size_t i = 0; i < SAMPLES; i++) {
        sample.time += (1 + rig_random(&seed, 30)) * VK_NS;
        sample.pins = vk_pins_toggled(sample.pins, rig_random(&seed, 1 + (unsigned)round % LINES));
        whole[i] = pieces[i] = sample;
    }
    vk_deglitcher at_once = {.shortest = 40 * VK_NS};
    vk_deglitcher in_steps = at_once;
    vk_deglitch(&at_once, whole, 0, SAMPLES);
    for (size_t finished = 0, given = 0; given < SAMPLES;) {
        size_t held = given - finished;
        size_t more = 1 + rig_random(&seed, 200);
        given = VK_MIN(given + more, SAMPLES);
        ck_assert_uint_le(held, VK_DEGLITCH_HELD);
        finished += vk_deglitch(&in_steps, pieces + finished, held, given - finished);
    }
    ck_assert_mem_eq(whole, pieces, sizeof whole);
    ck_assert_uint_gt(at_once.dropped, 0);
    ck_assert_uint_eq(at_once.dropped, in_steps.dropped);
}

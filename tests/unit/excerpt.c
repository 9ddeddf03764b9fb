/* Which samples are kept for the search for causes. */
#include "sim/engine/causes/excerpt.h"
#include "tests/support/suite.h"

/* The manual gives the size. A file is read in blocks of about this many samples. */
enum { SIZE = 16384, BLOCK = 30000 };

static vk_sample run[3 * BLOCK]; /* the time of each is its index */
static vk_excerpt excerpt;
static vk_findings findings;

static void start(void) {
    for (size_t i = 0; i < VK_COUNT(run); i++)
        run[i] = (vk_sample){(vk_time)i, i % 2};
    vk_excerpt_free(&excerpt);
    vk_findings_start(&findings, 0);
}

static void feed(size_t first, size_t count) {
    vk_excerpt_add(&excerpt, run + first, count);
    vk_excerpt_follow_errors(&excerpt, &findings, run + first, count);
}

static void find(vk_rule rule, vk_severity severity, vk_time time) {
    vk_findings_count(&findings, rule, severity, vk_time_place(time));
}

static void assert_holds(size_t first, size_t count) {
    ck_assert_uint_eq(excerpt.samples.count, count);
    ck_assert_int_eq(excerpt.samples.at[0].time, (vk_time)first);
    ck_assert_int_eq(memcmp(excerpt.samples.at, run + first, count * sizeof *run), 0);
    ck_assert_int_eq(excerpt.moved, first != 0);
}

TEST(the_opening_is_kept_and_closes_only_when_a_sample_is_left_out) {
    start();
    feed(0, 1);
    assert_holds(0, 1);
    feed(1, SIZE - 1);
    feed(SIZE, 0);
    assert_holds(0, SIZE);
    ck_assert(!excerpt.closed);
    feed(SIZE, 1);
    assert_holds(0, SIZE);
    ck_assert(excerpt.closed);
}

TEST(a_late_error_is_in_the_middle_of_the_excerpt) {
    start();
    feed(0, BLOCK);
    find(VK_RULE_FLICKER, VK_WARNING, 5);
    find(VK_RULE_CLK_WIDTH, VK_ERROR, BLOCK + 12000);
    find(VK_RULE_PARTIAL_BYTE, VK_ERROR, BLOCK + 10000);
    find(VK_RULE_CLK_RATE, VK_ERROR, BLOCK + 14000);
    feed(BLOCK, BLOCK);
    assert_holds(BLOCK + 10000 - SIZE / 2, SIZE);
    ck_assert(excerpt.closed);
}

TEST(an_error_in_a_short_block_keeps_that_block_and_nothing_later) {
    start();
    feed(0, BLOCK);
    find(VK_RULE_CLK_WIDTH, VK_ERROR, BLOCK + 100);
    feed(BLOCK, 500);
    assert_holds(BLOCK, 500);
    feed(BLOCK + 500, BLOCK);
    assert_holds(BLOCK, 500);
}

TEST(an_error_after_the_last_sample_keeps_the_end_of_the_block) {
    start();
    feed(0, BLOCK);
    find(VK_RULE_ACK_WAIT, VK_ERROR, 2 * BLOCK + 100);
    feed(BLOCK, BLOCK);
    assert_holds(2 * BLOCK - SIZE / 2, SIZE / 2);
}

/* At its last sample, the opening would lack all that the error leads to. */
LOOP_TEST(an_error_inside_the_opening_leaves_it_in_place, 2) {
    start();
    find(VK_RULE_CLK_WIDTH, VK_ERROR, SIZE - 2 + round);
    feed(0, BLOCK);
    assert_holds(round ? SIZE / 2 - 1 : 0, SIZE);
}

TEST(warnings_do_not_move_the_excerpt) {
    start();
    feed(0, BLOCK);
    find(VK_RULE_FLICKER, VK_WARNING, BLOCK + 100);
    feed(BLOCK, BLOCK);
    assert_holds(0, SIZE);
}

TEST(a_few_samples_do_not_replace_the_opening) {
    start();
    feed(0, BLOCK);
    find(VK_RULE_CLK_WIDTH, VK_ERROR, BLOCK + 1);
    feed(BLOCK, 8);
    assert_holds(0, SIZE);
}

TEST(a_run_that_fits_is_kept_whole) {
    start();
    feed(0, 500);
    find(VK_RULE_CLK_WIDTH, VK_ERROR, 999);
    feed(500, 500);
    assert_holds(0, 1000);
    ck_assert(!excerpt.closed);
}

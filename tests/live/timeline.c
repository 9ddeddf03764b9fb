/* Which states of a display are pictures. VK1638's display cycle is 4.6 ms. */
#include "sim/output/timeline/timeline.h"
#include "tests/support/rig.h"

static vk_timeline timeline;
static VK_ARRAY(vk_shown) pictures;

static void take(void *context, const vk_shown *shown) {
    (void)context;
    ck_assert(VK_PUSH(pictures, *shown));
}

static void start(void) {
    rig_start("chip=vk1638 board=led-and-key");
    rig_clear();
    pictures.count = 0;
    vk_timeline_attach(&timeline, &rig.sim, take, NULL);
}

/* Two digits, and then a pause in milliseconds. */
static void show(unsigned left, unsigned right, double pause) {
    rig_send("c0 %02x 00 %02x", left, right);
    rig_wait((vk_time)(pause * (double)VK_MS));
}

/* As "0600 ~4600": the two digits of each picture, with ~ before a blur. */
static vk_string listing(bool only_steady) {
    vk_string text = {""};
    size_t ended = pictures.count;
    vk_sim_wait(&rig.sim, rig.now);
    vk_timeline_finish(&timeline, only_steady, take, NULL);
    for (size_t i = 0; i < pictures.count; i++) {
        const vk_shown *shown = &pictures.at[i];
        ck_assert(shown->start <= shown->end && (!i || shown[-1].end == shown->start));
        vk_append(text.text, sizeof text.text, "%s%s%02x%02x", i ? " " : "", shown->blur ? "~" : "",
                  shown->picture.rows[0], shown->picture.rows[1]);
    }
    pictures.count = ended;
    return text;
}

#define assert_pictures(expected) assert_is(listing(false), expected)

TEST(the_dark_start_is_no_picture_but_a_later_dark_is) {
    start();
    show(0, 0, 50);
    assert_pictures("");
    show(6, 0, 50);
    show(0, 0, 50);
    assert_pictures("0600 0000");
}

LOOP_TEST(a_mixture_of_its_neighbours_is_a_picture_only_from_10_ms, 2) {
    start();
    show(0x06, 0x06, 50);
    show(0x5B, 0x06, round ? 10.1 : 9.5);
    show(0x5B, 0x5B, 50);
    assert_pictures(round ? "0606 5b06 5b5b" : "0606 5b5b");
}

LOOP_TEST(anything_else_is_a_picture_from_one_display_cycle, 2) {
    start();
    show(0x06, 0, 50);
    show(0x7F, 0, round ? 4.7 : 4);
    show(0x06, 0, 50);
    assert_pictures(round ? "0600 7f00 0600" : "0600");
}

TEST(a_flash_that_is_written_slowly_is_one_picture) {
    start();
    show(0x06, 0x06, 50);
    show(0x7F, 0x06, 6);
    show(0x7F, 0x7F, 6);
    show(0x06, 0x7F, 6);
    show(0x06, 0x06, 50);
    assert_pictures("0606 7f7f 0606");
}

/* The picture is up for most, half or little of each round. 9 lights only segments of 8. */
LOOP_TEST(a_loop_that_clears_and_redraws_shows_what_it_draws, 4) {
    static const double lit_and_dark[][2] = {{4, 0.5}, {6, 6}, {0.5, 4}, {0, 0}};
    static const unsigned glyphs[] = {0x7F, 0x6F, 0x06};
    start();
    for (size_t i = 0; i < VK_COUNT(glyphs); i++) {
        for (vk_time end = rig.now + 300 * VK_MS; rig.now < end;) {
            show(glyphs[i], glyphs[i], lit_and_dark[round][0]);
            show(0, 0, lit_and_dark[round][1]);
        }
    }
    assert_pictures("7f7f 6f6f 0606");
    ck_assert_int_lt(llabs(pictures.at[1].start - 300 * VK_MS), 15 * VK_MS);
}

TEST(a_brief_glitch_in_each_round_of_a_loop_is_not_seen) {
    start();
    for (int i = 0; i < 50; i++) {
        show(0x06, 0, 4);
        show(0x7F, 0, 0);
    }
    show(0x06, 0, 4);
    assert_pictures("0600");
}

LOOP_TEST(fast_changes_are_a_blur_from_100_ms, 2) {
    start();
    show(0x3F, 0, 50);
    for (int i = 0; i < (round ? 30 : 20); i++) {
        show(0x06, 0, 2);
        show(0x40, 0, 2);
    }
    show(0x5B, 0, 50);
    assert_pictures(round ? "3f00 ~4600 5b00" : "3f00 5b00");
}

TEST(a_last_state_counts_however_short_unless_the_run_was_stopped) {
    start();
    show(0x06, 0, 1);
    assert_is(listing(true), "0600");
    show(0x06, 0, 50);
    show(0x5B, 0, 1);
    assert_pictures("0600 5b00");
    assert_is(listing(true), "0600");
}

/* Whatever the host does, the pictures follow each other with no hole, which `listing` checks, and
 * each state of 10 ms is among them. */
LOOP_TEST(no_steady_state_is_lost_among_random_ones, 40) {
    static const double pauses[] = {0, 0, 1, 3, 5, 9, 11, 40};
    uint32_t seed = (uint32_t)round + 1;
    struct {
        vk_time time;
        unsigned left;
    } steady[200];
    size_t count = 0;
    start();
    for (size_t i = 0; i < VK_COUNT(steady); i++) {
        unsigned left = 1 + rig_random(&seed, 7);
        double pause = pauses[rig_random(&seed, round % 2 ? 6 : 8)];
        show(left, 0, pause);
        steady[count].time = rig.now - VK_MS;
        steady[count].left = left;
        count += pause > 10;
    }
    show(0x7F, 0, 20);
    show(0x40, 0, 20);
    listing(false);
    for (size_t i = 0, at = 0; i < count; i++) {
        while (pictures.at[at].end <= steady[i].time)
            at++;
        ck_assert_uint_eq(pictures.at[at].picture.rows[0], steady[i].left);
    }
}

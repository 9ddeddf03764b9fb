/* The tape: a run that is kept, marked with its findings, and played again from any time. */
#include "sim/engine/module.h"
#include "sim/waveform/gen/host.h"
#include "tests/support/rig.h"

#include <sys/resource.h>

static vk_module module;
static vk_host host;

static void put(void *unused, vk_sample sample) {
    (void)unused;
    vk_module_feed(&module, &sample, 1);
}

static void start(size_t most_blocks) {
    vk_error error;
    vk_module_close(&module);
    ck_assert(vk_setup_set(&module.setup, "chip", "vk1638", &error) &&
              vk_setup_set(&module.setup, "warm", "yes", &error) &&
              vk_module_load_board(&module, &error) && vk_module_fit_board(&module, &error) &&
              vk_module_power_on(&module, (vk_sample){0, VK_ALL_HIGH}, &error) &&
              vk_module_record(&module, most_blocks, &error));
    host = vk_host_for(module.setup.part, NULL, put);
}

/* Frame n writes the byte n, and begins at n ms. */
static void count_up(unsigned frames) {
    for (unsigned frame = 1; frame <= frames; frame++) {
        host.now = frame * VK_MS;
        vk_host_frame(&host, (uint8_t[]){0xC0, (uint8_t)frame}, 2, NULL, 0);
    }
}

static void assert_stands_at(const vk_playhead *playhead, unsigned frames) {
    ck_assert_int_eq(playhead->sim.now, frames * VK_MS + 900 * VK_US);
    ck_assert_uint_eq(playhead->sim.frame_count, frames);
    ck_assert_uint_eq(playhead->sim.chip.regs.ram[0], frames % 256);
    ck_assert_int_gt(playhead->sim.chip.next_tick, playhead->sim.now);
    ck_assert_ptr_null(playhead->sim.observers);
}

TEST(a_seek_or_a_play_reaches_the_state_that_the_run_had) {
    static vk_playhead playhead;
    start(0);
    count_up(1000);
    ck_assert_uint_gt(module.tape.blocks.count, 2);
    ck_assert_uint_eq(module.sim.frame_count, 1000);
    for (unsigned frames = 1000; frames > 37; frames -= 37) {
        vk_tape_seek(&module.tape, &playhead, frames * VK_MS + 900 * VK_US);
        assert_stands_at(&playhead, frames);
    }
    vk_tape_rewind(&module.tape, &playhead);
    for (unsigned frames = 0; frames <= 1000; frames += 250) {
        vk_tape_play(&module.tape, &playhead, frames * VK_MS + 900 * VK_US);
        vk_tape_play(&module.tape, &playhead, 0); /* it never goes back */
        assert_stands_at(&playhead, frames);
    }
}

/* Sample n is at n us. */
static void feed_idle(size_t count) {
    static vk_sample samples[3 * VK_TAPE_BLOCK];
    size_t done = module.tape.count;
    for (size_t i = 0; i < count; i++)
        samples[i] = (vk_sample){(vk_time)(done + i) * VK_US, VK_ALL_HIGH};
    vk_module_feed(&module, samples, count);
}

TEST(samples_are_found_by_time_across_blocks) {
    static vk_playhead playhead;
    start(0);
    feed_idle(5);
    feed_idle(2 * (size_t)VK_TAPE_BLOCK - 5);
    ck_assert(module.tape.blocks.count == 2 && !module.tape_full);
    for (vk_time sample = 0; sample < (vk_time)module.tape.count; sample += 127) {
        ck_assert_uint_eq(vk_tape_after(&module.tape, sample * VK_US - 1), sample);
        ck_assert_uint_eq(vk_tape_after(&module.tape, sample * VK_US), sample + 1);
    }
    vk_tape_seek(&module.tape, &playhead, VK_SECOND);
    ck_assert(playhead.next == module.tape.count && playhead.sim.now == VK_SECOND);
}

TEST(a_seek_finds_a_time_at_which_the_host_was_idle_between_two_blocks) {
    static vk_playhead playhead;
    start(0);
    feed_idle(VK_TAPE_BLOCK);
    vk_sim_wait(&module.sim, VK_SECOND);
    vk_module_step(&module, VK_ALL_HIGH);
    vk_tape_seek(&module.tape, &playhead, 500 * VK_MS);
    ck_assert_int_eq(playhead.sim.now, 500 * VK_MS);
}

TEST(a_key_that_is_pressed_after_the_tape_began_is_played_too) {
    static vk_playhead playhead;
    start(0);
    ck_assert(vk_module_hold(&module, vk_key(3, 0), true, 0));
    ck_assert_uint_eq(module.sim.keys, vk_key(3, 0));
    vk_tape_seek(&module.tape, &playhead, VK_MS);
    ck_assert_uint_eq(playhead.sim.keys, vk_key(3, 0));
}

static void report(vk_rule rule, vk_time time, uint64_t frame) {
    vk_findings_count(&module.checker.findings, rule, VK_WARNING, (vk_place){time, frame, -1});
}

static vk_string mark_times(void) {
    vk_string times = {""};
    for (size_t i = 0; i < module.tape.marks.count; i++)
        vk_append(times.text, sizeof times.text, " %d",
                  (int)(module.tape.marks.at[i].time / VK_MS));
    return times;
}

TEST(marks_are_in_order_of_time_with_one_for_each_rule_in_a_frame) {
    start(0);
    report(VK_RULE_EXTRA_BYTES, 3 * VK_MS, 1);
    report(VK_RULE_EXTRA_BYTES, 4 * VK_MS, 1);
    report(VK_RULE_TEST_MODE, 5 * VK_MS, 1);
    report(VK_RULE_EXTRA_BYTES, 6 * VK_MS, 2);
    report(VK_RULE_FLICKER, 2 * VK_MS, 0);
    report(VK_RULE_FLICKER, VK_MS, 0);
    assert_is(mark_times(), " 1 2 3 5 6");
    ck_assert_uint_eq(vk_tape_mark_after(&module.tape, 3 * VK_MS), 3);
    ck_assert_uint_eq(vk_tape_mark_after(&module.tape, 0), 0);
}

TEST(a_short_tape_drops_its_oldest_blocks_and_their_marks) {
    start(2);
    report(VK_RULE_FLICKER, VK_MS, 0);
    report(VK_RULE_FLICKER, 20 * VK_MS, 0);
    feed_idle(2 * (size_t)VK_TAPE_BLOCK);
    ck_assert_int_eq(vk_tape_start(&module.tape), 0);
    feed_idle(1);
    ck_assert(module.tape.blocks.count == 2 && module.tape.count == VK_TAPE_BLOCK + 1);
    ck_assert_int_eq(vk_tape_at(&module.tape, 0).time, VK_TAPE_BLOCK * VK_US);
    assert_is(mark_times(), " 20");
}

TEST(a_copy_of_a_module_can_be_played_again_to_the_same_end) {
    static vk_module copy;
    start(0);
    count_up(500);
    vk_sim_wait(&module.sim, VK_SECOND);
    vk_module_rewind_copy(&copy, &module);
    ck_assert(copy.sim.now == 0 && copy.setup.warm);
    vk_module_replay(&copy, &module);
    ck_assert(copy.sim.frame_count == 500 && copy.sim.now == VK_SECOND);
    ck_assert_int_gt(copy.sim.chip.next_tick, VK_SECOND);
}

TEST(a_verdict_on_a_copy_leaves_no_mark_and_a_new_power_on_has_no_tape) {
    static vk_module copy;
    vk_error error;
    start(0);
    put(NULL, (vk_sample){VK_MS, vk_pins_with(VK_ALL_HIGH, VK_STB, VK_PIN_LOW)});
    for (vk_time edge = 0; edge < 4; edge++)
        put(NULL, (vk_sample){(2 + edge) * VK_MS, vk_pins_with(0, VK_CLK, edge % 2)});
    vk_module_finish_copy(&copy, &module, 0);
    ck_assert_uint_eq(vk_findings_of(&copy.checker.findings, VK_RULE_CUT_FRAME), 1);
    vk_module_finish_copy(&copy, &module, VK_RULE_BIT(VK_RULE_CUT_FRAME));
    ck_assert_uint_eq(vk_findings_of(&copy.checker.findings, VK_RULE_CUT_FRAME), 0);
    ck_assert(!module.tape.marks.count && !vk_module_has_verdict(&module));
    ck_assert(vk_module_power_on(&module, (vk_sample){0, VK_ALL_HIGH}, &error));
    ck_assert(!module.tape.head && !module.tape.count);
}

#ifndef __SANITIZE_ADDRESS__ /* its allocator does not run out at the limit */
TEST(a_run_goes_on_with_every_sample_when_the_tape_has_no_more_memory) {
    enum { MOST_BLOCKS = 1000 };
    static vk_sample samples[VK_TAPE_BLOCK];
    struct rlimit usual;
    vk_time count = 0;
    start(0);
    feed_idle(1); /* so that each feed below needs a new block for its last sample */
    ck_assert_int_eq(getrlimit(RLIMIT_DATA, &usual), 0);
    ck_assert_int_eq(setrlimit(RLIMIT_DATA, &(struct rlimit){1, usual.rlim_max}), 0);
    for (int block = 0; block < MOST_BLOCKS && !module.tape_full; block++) {
        for (size_t i = 0; i < VK_TAPE_BLOCK; i++, count++)
            samples[i] = (vk_sample){count * VK_US, vk_pins_with(VK_ALL_HIGH, VK_CLK, i % 2)};
        vk_module_feed(&module, samples, VK_TAPE_BLOCK);
    }
    ck_assert_int_eq(setrlimit(RLIMIT_DATA, &usual), 0);
    ck_assert(module.tape_full);
    ck_assert_int_eq(module.sim.now, (count - 1) * VK_US);
    ck_assert_uint_eq(module.sim.edges[VK_CLK], count);
}
#endif

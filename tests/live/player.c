/* The window's sense of time, with no window: the tape, seeking, stepping and slow motion. */
#include "sim/engine/board/font.h"
#include "sim/window/window.h"
#include "tests/support/suite.h"

static vk_scene scene = {.player = {.speed = 1, .playing = true}};
static vk_player *const player = &scene.player;
static vk_demo demo;

static void start(vk_bug bug) {
    vk_error error;
    ck_assert(vk_demo_start(&demo, vk_demo_programs, bug, NULL, &error));
    ck_assert(vk_show_demo(&player->show, &demo, &error));
}

static void play(double seconds) {
    player->playing = true;
    vk_player_advance(player, seconds);
    vk_player_look(player);
}

static vk_picture seen(void) {
    vk_player_look(player);
    return vk_picture_seen(&player->views[0].light, &demo.module->board);
}

static const char *digits(void) {
    static vk_digits_text text;
    vk_picture picture = seen();
    text = vk_picture_text(&picture, &demo.module->board);
    return text.text;
}

TEST(a_seek_finds_the_chip_as_it_was) {
    enum { STOPS = 200 };
    static vk_chip was[STOPS];
    static vk_time when[STOPS];
    start(VK_BUG_NONE);
    for (int i = 0; i < STOPS; i++) {
        if (i % 30 < 2)
            vk_player_press(player, &demo.module->board.keys[i / 30], i % 30 == 0);
        play(0.0237);
        when[i] = demo.module->sim.now;
        was[i] = demo.module->sim.chip;
        vk_chip_run_to(&was[i], when[i]);
    }
    ck_assert_uint_gt(demo.module->tape.blocks.count, 4);
    for (int hop = 0; hop < STOPS; hop++) {
        int i = hop * 77 % STOPS;
        vk_player_seek(player, when[i]);
        vk_player_look(player);
        const vk_chip *chip = &player->at.sim.chip;
        ck_assert_mem_eq(chip->regs.ram, was[i].regs.ram, VK_MAX_RAM);
        ck_assert_uint_eq(chip->mux.tick, was[i].mux.tick);
        ck_assert_uint_eq(chip->scan.latched, was[i].scan.latched);
    }
}

TEST(a_long_run_forgets_only_its_oldest_part) {
    start(VK_BUG_FAST_CLOCK);
    demo.module->tape.most_blocks = 2;
    play(5);
    ck_assert_uint_eq(demo.module->tape.blocks.count, 2);
    vk_player_seek(player, 0);
    ck_assert_int_gt(player->time, 3 * VK_SECOND);
    ck_assert_int_gt(demo.module->tape.marks.at[0].time, player->time);
    ck_assert_str_eq(digits(), "button 1"); /* the stale first bit, at this clock rate */
}

TEST(a_click_with_no_length_still_reaches_the_firmware) {
    start(VK_BUG_NONE);
    play(0.1);
    ck_assert_str_eq(digits(), "HELL0   ");
    vk_player_press(player, &demo.module->board.keys[5], true);
    vk_player_press(player, &demo.module->board.keys[5], false);
    play(0.3);
    ck_assert_str_eq(digits(), "button 6");
    ck_assert_uint_eq(player->at.sim.keys, 0);
}

TEST(steps_go_by_frames_and_edges_in_both_directions) {
    vk_time ends[12];
    start(VK_BUG_NONE);
    for (int frame = 0; frame < 12; frame++) {
        vk_player_step_frame(player, 1);
        vk_player_look(player);
        ck_assert_uint_eq(player->at.sim.frame_count, frame + 1);
        ends[frame] = player->time;
    }
    for (int frame = 10; frame >= 0; frame--) {
        vk_player_step_frame(player, -1);
        ck_assert_int_eq(player->time, ends[frame]);
    }
    vk_player_step_edge(player, 1);
    vk_player_look(player);
    ck_assert(player->at.sim.chip.bus.open);
    vk_player_step_edge(player, -1);
    ck_assert_int_eq(player->time, ends[0]);
}

TEST(findings_are_visited_in_turn) {
    start(VK_BUG_CLEAR_FIRST);
    play(0.8);
    vk_player_seek(player, 0);
    for (int i = 0; i < 2; i++) {
        vk_player_step_finding(player, 1);
        ck_assert_int_eq(player->time / VK_MS, 100 + 240 * i); /* each clear */
        ck_assert_str_eq(digits(), "        ");
    }
}

TEST(slow_motion_lights_one_grid_at_a_time) {
    unsigned visited = 0;
    start(VK_BUG_NONE);
    play(0.01);
    player->speed = 0.001;
    for (int i = 0; i < 100; i++) {
        play(0.05);
        vk_picture picture = seen();
        unsigned grids = 0;
        for (int grid = 0; grid < 8; grid++)
            grids |= (picture.rows[grid] != 0) << grid;
        ck_assert_int_le(__builtin_popcount(grids), 1);
        visited |= grids;
    }
    ck_assert_uint_eq(visited, 0x1F);
}

TEST(steady_light_is_the_same_at_any_frame_rate) {
    start(VK_BUG_NONE);
    play(0.03);
    for (int i = 1; i < 20; i++) {
        play(0.00073 * i);
        ck_assert_float_eq_tol(player->views[0].light.duty[0][1], 14.0F / 16 / 9, 1e-5);
    }
}

TEST(the_scope_zooms_from_its_first_span_and_no_further_out_than_is_of_use) {
    start(VK_BUG_NONE);
    vk_scene_do(&scene, (vk_action){VK_DO_ZOOM, -1});
    ck_assert_int_eq(scene.span, 1500 * VK_US);
    play(1);
    for (int i = 0; i < 100; i++)
        vk_scene_do(&scene, (vk_action){VK_DO_ZOOM, -1});
    ck_assert_int_eq(scene.span / VK_SECOND, 5);
}

static bool crash(vk_firmware *firmware, vk_error *error) {
    (void)firmware;
    return VK_FAIL(error, "it crashed");
}

TEST(a_crash_in_the_window_still_fails_the_run_afterwards) {
    vk_error error;
    start(VK_BUG_NONE);
    play(0.1);
    demo.firmware.run = crash;
    play(0.1);
    ck_assert_str_eq(player->message.text, "it crashed");
    ck_assert(!vk_firmware_end_frame(&demo.firmware, &error));
    ck_assert_str_eq(error.text, "it crashed");
}

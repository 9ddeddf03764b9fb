/* The rules about what a person would see. */
#include "tests/unit/details.h"

/* The display shows each step's frames for that many milliseconds. */
typedef struct {
    const char *frames;
    int ms;
} step;

static void show(const step *steps) {
    for (; steps->frames; steps++) {
        rig_send("%s", steps->frames);
        rig_wait(steps->ms * VK_MS);
    }
}

TEST(addresses_are_listed_alone_and_in_runs) {
    rig_start("chip=vk1640");
    rig_send("c1 0; c3 0 0; c7 0; 8f");
    assert_says("uninitialised-ram", "address 0, 2, 5-6, 8-15; clear");
    assert_says("uninitialised-ram", "name the module with --board");
}

LOOP_TEST(noise_counts_only_where_the_mode_and_the_board_have_an_led, 4) {
    static const char *const starts[][3] = {
        {"chip=vk1618", "00; 8f", "address 0-7; clear"},
        {"chip=vk1618", "03; 8f", "address 0, 2, 4, 6, 8, 10, 12; clear"},
        {"board=qyf", "8f",
         "address 0, 2, 4, 6, 8, 10, 12, 14; clear those before switching on; if the chip"},
        {"chip=vk1650", "48 09", "address 0-3; clear"}};
    rig_start("%s", starts[round][0]);
    rig_send("%s", starts[round][1]);
    assert_says("uninitialised-ram", starts[round][2]);
}

TEST(each_showing_of_noise_counts_once_from_when_it_began) {
    rig_start("chip=vk1640");
    rig_wait(VK_SECOND);
    show((step[]){{"8f", 20}, {"c0 0", 20}, {"c1 0", 20}, {0}});
    assert_count("uninitialised-ram", 1);
    assert_says("uninitialised-ram", "address 0-15");
    ck_assert_int_eq(rig_finding("uninitialised-ram").first / VK_MS, 1000);
    show((step[]){{"80", 200}, {"8f", 5}, {"80", 200}, {0}});
    assert_count("uninitialised-ram", 1);
    show((step[]){{"8f", 20}, {"80", 200}, {0}});
    assert_count("uninitialised-ram", 2);
}

TEST(a_change_of_brightness_does_not_end_a_showing_of_noise) {
    rig_start("chip=vk1640");
    show((step[]){{"8f", 6}, {"88", 6}, {"80", 0}, {0}});
    assert_findings("uninitialised-ram:warning");
}

TEST(a_file_with_no_time_axis_is_judged_by_its_last_picture_alone) {
    rig_start("chip=vk1640");
    rig.setup.timeless = true;
    show((step[]){{"8f", 50}, {0}});
    rig_clear();
    assert_findings("");
}

LOOP_TEST(hidden_data_counts_if_it_stays_for_10_ms_on_a_lit_display, 3) {
    rig_start("chip=vk1618 warm=yes");
    rig_wait(VK_SECOND);
    show((step[]){
        {"00", 0}, {round == 2 ? "80" : "8f", 0}, {"c8 01", round ? 11 : 9}, {"c8 00", 0}, {0}});
    assert_findings(round == 1 ? "hidden-data:warning" : "");
}

static const struct {
    const char *settings, *frames, *findings, *advice;
} cases[] = {
    /* clang-format off */
    {"chip=vk1618 warm=yes", "00; c8 01 00 01", "hidden-data:warning", "address 8, 10 holds data for grids that are not scanned: the mode has 4; send the mode command 0x02 for 6 grids"},
    {"chip=vk1618 warm=yes", "00; c9 08", "hidden-data:warning", "0x01 for 5 grids"},
    {"chip=vk1618 warm=yes", "00; c9 20", "hidden-data:warning", "address 9 holds data"},
    {"chip=vk1618 warm=yes", "00; cc 01", "hidden-data:warning", "0x03 for 7 grids"},
    {"chip=vk1618 warm=yes", "00; c8 e0 07", "", NULL}, /* no mode has a pin for these bits */
    {"chip=vk1618 warm=yes board=bare", "00; c8 e0", "", NULL},
    {"chip=vk1618 warm=yes board=bare", "00; c1 38", "", NULL},
    {"chip=vk1618 warm=yes board=bare", "01; c1 38 00 20", "unwired-data:note", "address 1, 3 has bits set for which VK1618 has no SEG pin"},
    {"chip=vk1618 warm=yes", "01; c1 38", "", NULL},
    {"chip=vk1616", "40", "", NULL},
    {"chip=vk1616 allow=uninitialised-ram", "8f", "mode-not-set:warning", "scans 7 grids and has 4"},
    {"chip=vk1616 allow=display-off", "01; c0 00", "mode-not-set:warning", "scans 5 grids"},
    {"chip=vk1618 allow=uninitialised-ram", "8f; 00", "", NULL},
    {"chip=vk1618 allow=uninitialised-ram", "c0 01; 00", "display-off:warning", "never switched on"},
    {"chip=vk1618 allow=uninitialised-ram", "c0 01; 8f; 80; 00", "", NULL},
    {"chip=vk1650 allow=uninitialised-ram", "68 01; 48 01; 48 08", "", NULL},
    /* clang-format on */
};

LOOP_TEST(ram_and_the_mode_are_judged_together, VK_COUNT(cases)) {
    const char *findings = cases[round].findings;
    rig_start("%s", cases[round].settings);
    rig_send("%s", cases[round].frames);
    assert_findings(findings);
    if (*findings)
        assert_says(vk_format_short("%.*s", (int)strcspn(findings, ":"), findings).text,
                    cases[round].advice);
}

TEST(display_off_points_at_the_first_data) {
    rig_start("chip=vk1638");
    rig_send("40; c0 3f; c2 06");
    assert_at("display-off", "frame 2");
}

/* Each begins with two lit digits, "3f 06", that have shown for a second. */
static const struct {
    step steps[8];
    unsigned flickers;
} redraws[] = {
    /* clang-format off */
    {{{"c0 00 00", 15}, {"c0 3f 06", 0}}, 1},
    {{{"c0 00 00", 15}, {"c0 3f 06", 200}, {"c0 00 00", 15}, {"c0 3f 06", 0}}, 2},
    {{{"c0 00 00", 15}, {"c0 3f 06", 200}, {"c2 5b", 200}, {"c3 4f", 0}}, 1},
    {{{"c0 00 00", 15}, {"c0 3f 06", 0}, {"c1 00", 0}}, 1},
    {{{"c0 00 00", 15}, {"c0 3f 06", 0}, {"88", 0}, {"c2 5b", 0}}, 0},
    {{{"c0 00 00", 15}, {"c0 3f 06 5b", 0}}, 0},
    {{{"c0 00 00", 15}, {"c0 3f 06", 1}, {"c1 00", 1}, {"c1 06", 0}}, 1},
    {{{"c0 00 00", 15}, {"c0 3f", 200}, {"c1 06", 0}}, 0},
    {{{"c0 00 00", 8}, {"88", 8}, {"c0 3f 06", 0}}, 1},
    {{{"c0 00", 15}, {"c0 3f", 0}}, 0},
    {{{"c0 00", 200}, {"c1 00", 15}, {"c1 06", 0}}, 1},
    {{{"c2 5b", 1}, {"c0 00 00 00", 15}, {"c0 3f 06 5b", 0}}, 1},
    {{{"80", 15}, {"88", 0}}, 1},
    /* clang-format on */
};

LOOP_TEST(flicker_is_a_short_dark_time_between_two_showings_of_one_picture, VK_COUNT(redraws)) {
    rig_start("chip=vk1640 warm=yes");
    show((step[]){{"c0 3f 06", 1000}, {0}});
    show(redraws[round].steps);
    assert_findings(redraws[round].flickers ? "flicker:warning" : "");
    if (redraws[round].flickers)
        assert_count("flicker", redraws[round].flickers);
}

/* The manual asks for 20 ms of dark by the control command, or 45 ms by blank data. */
LOOP_TEST(an_even_blink_is_meant_from_exactly_its_least_dark_time, 4) {
    static const char *const frames[][2] = {{"80", "8f"}, {"c0 00", "c0 3f"}};
    bool by_data = round & 1;
    bool too_short = round & 2;
    vk_time half = (by_data ? 45 : 20) * VK_MS - too_short * VK_NS;
    rig_start("chip=vk1640 warm=yes");
    rig_send("c0 3f; 8f");
    for (int change = 0; change < 8; change++) {
        rig_wait(VK_SECOND + change * half - rig.now);
        rig_send("%s", frames[by_data][change % 2]);
    }
    assert_findings(too_short ? "flicker:warning" : "");
}

LOOP_TEST(a_lamp_that_stays_lit_does_not_hide_the_flicker_of_the_digits, 2) {
    rig_start("board=led-and-key warm=yes");
    show((step[]){{"c0 3f 01", 1000}, {round ? "c0 00" : "c1 00", 15}, {"c0 3f 01", 0}, {0}});
    assert_findings(round ? "flicker:warning" : "");
    if (!round)
        return;
    assert_says("flicker", "dark for 15.");
    ck_assert_int_eq(rig_finding("flicker").first / VK_MS, 1000);
}

TEST(each_combination_of_keys_that_lights_a_ghost_counts_once) {
    rig_start("board=qyf warm=yes");
    rig_key("S1", true);
    rig_key("S2", true);
    assert_findings("");
    rig_send("c0 01; c2 01");
    assert_count("ghosting", 1);
    assert_says("ghosting", "holding S1, S2");
    rig_key("S3", true);
    assert_count("ghosting", 2);
}

TEST(one_key_is_no_combination) {
    rig_start("chip=tm1637");
    rig_key("K2:KS3", true);
    assert_findings("");
    rig_key("K2:KS4", true);
    assert_says("key-combination", "one key at a time");
}

/* Light as integrated from the SEG and GRID pins, against the datasheets' duty cycles. */
#include "tests/support/rig.h"

static const unsigned sixteenths[] = {1, 2, 4, 10, 11, 12, 13, 14};

static const struct {
    const char *chip, *mode;
    unsigned slots, cycle_us;
} scans[] = {
    {"vk1638", NULL, 9, 4608}, {"vk1640", NULL, 16, 8192}, {"vk1616", "00", 5, 2560},
    {"vk1616", "03", 8, 4096}, {"vk1618", "00", 5, 2560},  {"vk1618", "01", 6, 3072},
    {"vk1618", "02", 7, 3584}, {"vk1618", "03", 8, 4096},  {"tm1637", NULL, 7, 3982},
    {"vk1650", NULL, 4, 8000},
};

/* Watches the running pins of a copy for whole display cycles. */
static vk_light expose(int cycles) {
    static vk_sim copy;
    vk_exposure exposure = {.start = rig.now, .since = rig.now};
    vk_observer observer = {.context = &exposure, .outputs = vk_exposure_add};
    vk_light light;
    copy = rig.sim;
    vk_sim_detach(&copy);
    vk_sim_observe(&copy, &observer);
    vk_sim_wait(&copy, rig.now + cycles * vk_chip_cycle_time(&copy.chip));
    vk_exposure_finish(&exposure, copy.now, &light);
    vk_sim_detach(&copy);
    return light;
}

LOOP_TEST(eight_brightnesses_have_the_sheets_duty, VK_COUNT(scans)) {
    bool vk1650 = strcmp(scans[round].chip, "vk1650") == 0;
    float dimmer = 0;
    rig_start("chip=%s", scans[round].chip);
    rig_clear();
    if (scans[round].mode)
        rig_send("%s", scans[round].mode);
    rig_send(vk1650 ? "68 01" : "c0 01");
    ck_assert_int_eq(vk_chip_cycle_time(&rig.sim.chip) / VK_US, scans[round].cycle_us);
    for (unsigned level = 1; level <= 8; level++) {
        double pulse = vk1650 ? level / 8.0 : sixteenths[level - 1] / 16.0;
        rig_send(vk1650 ? "48 %x" : "%x", vk1650 ? (level % 8) << 4 | 1 : 0x87 + level);
        vk_light light = expose(3);
        ck_assert_double_eq_tol(light.duty[0][0], pulse / scans[round].slots, 1e-6);
        ck_assert(light.duty[0][1] == 0 && light.duty[1][0] == 0);
        float shown = vk_light_level(&light, &rig.board, &rig.board.leds[0]);
        ck_assert(shown > dimmer && shown <= 1);
        dimmer = shown;
    }
}

static void scribble(uint32_t *seed) {
    const vk_part *part = rig.board.part;
    bool opcodes = part->commands == VK_COMMANDS_OPCODES;
    for (unsigned address = 0; address < part->ram_size; address++)
        rig_send("%x %x", opcodes ? 0x68 + 2 * address : 0xC0 + address, rig_random(seed, 256));
    if (opcodes)
        rig_send("48 %x", (rig_random(seed, 256) & 0x78) | 1);
    else
        rig_send("%x; %x", rig_random(seed, 4), 0x88 + rig_random(seed, 8));
    for (int i = 0; i < 3 && rig.board.key_count; i++)
        rig_key(rig.board.keys[rig_random(seed, rig.board.key_count)].name, true);
    rig_wait(rig_random(seed, 9000) * VK_US);
}

TEST(the_integral_equals_the_closed_form_on_every_chip) {
    uint32_t seed = 1;
    for (size_t i = 0; i < 6 * vk_part_count; i++) {
        vk_light closed;
        rig_start("chip=%s", vk_parts[i % vk_part_count].name);
        scribble(&seed);
        vk_light live = expose(2);
        vk_light settled = rig_light();
        vk_light_of_picture(&closed, &rig.board, &rig.sim.picture);
        float worst = 0;
        for (const vk_led *led = rig.board.leds; led < rig.board.leds + rig.board.led_count;
             led++) {
            float duty = closed.duty[led->grid][led->seg];
            worst = VK_MAX(worst, __builtin_fabsf(live.duty[led->grid][led->seg] - duty));
            worst = VK_MAX(worst, __builtin_fabsf(settled.duty[led->grid][led->seg] - duty));
        }
        ck_assert_msg(worst < 1e-6F, "%s, case %zu: off by %g", rig.board.part->name, i, worst);
    }
}

static vk_short_string pins_at(vk_time time) {
    vk_chip_run_to(&rig.sim.chip, time);
    vk_outputs outputs = vk_chip_outputs(&rig.sim.chip);
    return vk_format_short("seg %x grid %x", outputs.seg, outputs.grid);
}

TEST(a_cycle_has_each_grid_in_turn_with_dark_ends_and_then_the_key_strobes) {
    const vk_time slot = 512 * VK_US;
    rig_start("chip=vk1638");
    rig_send("c0 01 0 02 0 03 0 04 0 05 0 06 0 07 0 08 0; 8f");
    vk_time start = 18 * slot;
    for (unsigned grid = 0; grid < 8; grid++, start += slot) {
        vk_short_string dark = vk_format_short("seg %x grid 0", grid + 1);
        vk_short_string lit = vk_format_short("seg %x grid %x", grid + 1, 1 << grid);
        assert_is(pins_at(start + slot / 16 - 1), dark.text);
        assert_is(pins_at(start + slot / 16), lit.text);
        assert_is(pins_at(start + slot * 15 / 16 - 1), lit.text);
        assert_is(pins_at(start + slot * 15 / 16), dark.text);
    }
    /* Keys are scanned in every second cycle. */
    start += 9 * slot;
    for (unsigned ks = 0; ks < 8; ks++)
        assert_is(pins_at(start + ks * slot / 8), vk_format_short("seg %x grid 0", 1 << ks).text);
}

TEST(the_oscillator_sets_the_cycle_and_not_the_duty) {
    rig_start("chip=vk1638 osc=250kHz");
    rig_clear();
    rig_send("c0 01");
    ck_assert_int_eq(vk_chip_cycle_time(&rig.sim.chip), 9216 * VK_US);
    ck_assert_double_eq_tol(expose(1).duty[0][0], 14.0 / 16 / 9, 1e-6);
}

static const struct {
    const char *settings, *lit, *findings;
} combinations[] = {
    {"chip=vk1638 press=K1:KS1 press=K1:KS2", "3 0 4", "ghosting:warning"},
    {"board=qyf press=S1 press=S2", "3 0 4", "ghosting:warning"},
    {"board=qyf press=S1 press=S9", "1 0 4", ""},  /* one KS */
    {"board=qyf press=S1 press=S10", "1 0 4", ""}, /* no pin in common */
    {"board=qyf press=S5 press=S6", "1 0 4", ""},  /* both SEG pins are dark */
    {"board=qyf press=S1 press=S2 press=S10 press=S11", "7 0 7",
     "ghosting:warning key-combination:warning"},
    {"board=led-and-key press=S1 press=S5", "1 0 4", ""}, /* diodes */
};

LOOP_TEST(keys_on_one_k_line_connect_their_seg_pins, VK_COUNT(combinations)) {
    rig_start("%s", combinations[round].settings);
    rig_send("c0 01 0 0 0 04 0 0 0 0 0 0 0 0 0 0 0; 8f");
    assert_is(rig_lit(), combinations[round].lit);
    assert_findings(combinations[round].findings);
}

TEST(a_ghost_goes_when_the_keys_are_let_go) {
    rig_start("board=qyf press=S1@5ms..30ms press=S2");
    rig_clear();
    rig_send("c0 01");
    rig_wait(10 * VK_MS);
    vk_light light = expose(1);
    ck_assert_double_eq_tol(light.duty[0][1], 14.0 / 16 / 9, 1e-6);
    rig_wait(25 * VK_MS);
    assert_is(rig_lit(), "1");
}

/* One oscillator tick defines the chip; jumping ahead must give the same. */
#include "tests/support/rig.h"

#define MONTH (INT64_C(31) * 24 * 3600 * VK_SECOND)

static void assert_same(const vk_chip *jumped, const vk_chip *ticked) {
    const vk_keyscan *a = &jumped->scan;
    const vk_keyscan *b = &ticked->scan;
    vk_outputs pins = vk_chip_outputs(jumped);
    ck_assert_msg(jumped->next_tick == ticked->next_tick && jumped->mux.tick == ticked->mux.tick &&
                      jumped->mux.cycle == ticked->mux.cycle && a->sampled == b->sampled &&
                      a->latched == b->latched && a->code == b->code && a->flag == b->flag &&
                      jumped->regs.asleep == ticked->regs.asleep &&
                      pins.seg == vk_chip_outputs(ticked).seg &&
                      pins.grid == vk_chip_outputs(ticked).grid,
                  "%s differs before %lld ps", ticked->part->name, (long long)ticked->next_tick);
}

static void disturb(uint32_t *seed) {
    const vk_part *part = rig.board.part;
    vk_keys keys = 0;
    if (part->commands == VK_COMMANDS_OPCODES)
        rig_send("48 %x", rig_random(seed, 128) | (rig_random(seed, 4) != 0));
    else
        rig_send("%x; %x", rig_random(seed, 4), 0x80 + rig_random(seed, 16));
    for (int i = 0; i < 4; i++)
        keys |= vk_key(rig_random(seed, 4), rig_random(seed, 10));
    vk_chip_set_keys(&rig.sim.chip, rig.now, keys & vk_part_keys(part));
}

LOOP_TEST(a_jump_equals_its_ticks, vk_part_count) {
    const vk_part *part = &vk_parts[round];
    unsigned longest_us = part->commands == VK_COMMANDS_OPCODES ? 200000 : 30000;
    uint32_t seed = (uint32_t)round;
    rig_start("chip=%s", part->name);
    for (int step = 0; step < 40; step++) {
        disturb(&seed);
        vk_chip ticked = rig.sim.chip;
        rig_wait(rig_random(&seed, step % 2 ? longest_us : longest_us / 20) * VK_US + step);
        vk_chip_run_to(&rig.sim.chip, rig.now);
        while (ticked.next_tick <= rig.now)
            vk_chip_tick(&ticked);
        assert_same(&rig.sim.chip, &ticked);
    }
}

TEST(no_output_changes_before_the_next_event) {
    uint32_t seed = 7;
    for (const vk_part *part = vk_parts; part < vk_parts + vk_part_count; part++) {
        rig_start("chip=%s", part->name);
        disturb(&seed);
        rig_send(part->commands == VK_COMMANDS_OPCODES ? "48 31" : "8b");
        vk_chip *chip = &rig.sim.chip;
        unsigned early = 0;
        for (int event = 0; event < 100; event++) {
            vk_outputs before = vk_chip_outputs(chip);
            for (vk_time next = vk_chip_next_event(chip); chip->next_tick < next;) {
                vk_chip_tick(chip);
                vk_outputs after = vk_chip_outputs(chip);
                early += after.seg != before.seg || after.grid != before.grid;
            }
            vk_chip_tick(chip);
        }
        ck_assert_msg(!early, "%s", part->name);
    }
}

/* A month is over 10^12 ticks, so this ends only if idle time is skipped. */
TEST(an_idle_month_keeps_the_picture_the_phase_and_the_keys) {
    rig_start("board=led-and-key press=S2@1000000s..");
    rig_clear();
    rig_send("c0 3f");
    rig_wait(MONTH - rig.now);
    vk_chip_run_to(&rig.sim.chip, rig.now);
    ck_assert_int_eq(rig.sim.chip.mux.tick, MONTH / (2 * VK_US) % (9 * 256));
    assert_is(rig_read(0x42, 4), "00 01 00 00");
    assert_is(rig_text(), "0       ");
    assert_findings("");
}

TEST(vk1650_sleeps_for_a_month_under_a_key_that_cannot_wake_it) {
    rig_start("board=tm1650 press=KS7:GRID1");
    rig_clear();
    rig_send("68 3f; 48 05");
    rig_wait(MONTH);
    assert_is(rig_text(), "    ");
    rig_key("KS1:GRID1", true);
    rig_wait(VK_SECOND);
    assert_is(rig_text(), "0   ");
}

TEST(a_copy_of_the_simulator_is_a_checkpoint) {
    static vk_sim saved;
    static vk_checker saved_rules;
    rig_start("board=led-and-key");
    rig_clear();
    rig_send("c0 06");
    saved = rig.sim;
    saved_rules = rig.checker;
    rig_send("c0 5b; 00");
    assert_findings("unknown-command:error");
    rig.sim = saved;
    rig.checker = saved_rules;
    assert_is(rig_text(), "1       ");
    assert_findings("");
}

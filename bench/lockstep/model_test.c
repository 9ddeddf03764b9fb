/* What lock step cannot see of the models, because the RTL has no such thing or no such time. */
#include "models/chip.h"
#include "sim/base/time.h"
#include "tests/support/suite.h"

static vk_chip powered(const char *name, vk_power_on power) {
    vk_chip chip;
    vk_chip_power_on(&chip, vk_part_find(name), &power);
    return chip;
}

static void take_frame(vk_chip *chip, const uint8_t *bytes, size_t count) {
    chip->regs.expect = VK_EXPECT_COMMAND;
    for (size_t i = 0; i < count; i++)
        vk_decoder_take(&chip->regs, chip->part, 0, bytes[i]);
}

TEST(every_part_is_found_by_its_own_name) {
    for (size_t i = 0; i < vk_part_count; i++)
        ck_assert_ptr_eq(vk_part_find(vk_parts[i].name), &vk_parts[i]);
}

TEST(every_part_fits_the_models_arrays) {
    for (const vk_part *part = vk_parts; part < vk_parts + vk_part_count; part++) {
        ck_assert_uint_le(part->ram_size, VK_MAX_RAM);
        ck_assert_uint_le(part->grid_pins, VK_MAX_GRIDS);
        ck_assert_uint_lt(part->key_lines, 1U << VK_KEY_LINES);
    }
}

TEST(other_makers_cases_and_packages_are_found) {
    static const char *const names[][2] = {
        {"TM1638", "vk1638"},  {"Vk1637", "tm1637"},  {"TA6932", "vk6932"},  {"VK1629A", "vk1629a"},
        {"vk1628a", "vk1628"}, {"VK1668B", "vk1668"}, {"tm1S68c", "vk1s68c"}};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        ck_assert_ptr_nonnull(vk_part_find(names[i][0]));
        ck_assert_str_eq(vk_part_find(names[i][0])->name, names[i][1]);
    }
}

TEST(each_clone_is_found_as_the_relative_that_the_manual_gives) {
    static const char *const clones[][2] = {
        {"AiP1618", "vk1618"}, {"aip1628", "vk1628"}, {"FD628", "vk1628"},   {"pt6964", "vk1628"},
        {"tm1623", "vk1628"},  {"aip1637", "tm1637"}, {"aip1638", "vk1638"}, {"aip1640", "vk1640"},
        {"aip650", "vk1650"},  {"aip650e", "vk1650"}, {"ch455", "vk1650"},   {"fd650", "vk1650"},
        {"fd650b", "vk1650"},  {"hd2015", "vk1650"}};
    ck_assert_uint_eq(vk_clone_count, sizeof clones / sizeof clones[0]);
    for (size_t i = 0; i < vk_clone_count; i++) {
        ck_assert_ptr_nonnull(vk_clone_find(clones[i][0]));
        ck_assert_ptr_nonnull(vk_part_find(clones[i][0]));
        ck_assert_str_eq(vk_part_find(clones[i][0])->name, clones[i][1]);
    }
    ck_assert_ptr_null(vk_clone_find("tm1638"));
    ck_assert_ptr_null(vk_clone_find("fd650c"));
}

TEST(near_misses_are_not_found) {
    /* 0x11 is to '1' what 'A' is to 'a'. */
    static const char *const names[] = {"",      "vk",      "1638",     "ht1638",
                                        "vk163", "vk16380", "vk\021638"};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++)
        ck_assert_ptr_null(vk_part_find(names[i]));
}

TEST(only_vk1650_and_its_twin_have_their_own_pull_ups) {
    for (const vk_part *part = vk_parts; part < vk_parts + vk_part_count; part++)
        ck_assert_int_eq(part->has_pull_ups,
                         part == vk_part_find("vk1650") || part == vk_part_find("vk1q60"));
}

TEST(time_is_in_picoseconds) {
    ck_assert_int_eq(VK_NS, 1000);
    ck_assert_int_eq(powered("vk1638", (vk_power_on){0}).tick_period, 2000000); /* 500 kHz */
}

TEST(a_display_cycle_takes_its_documented_time) {
    static const struct {
        const char *name;
        vk_time microseconds;
    } cycles[] = {
        {"vk1638", 4608}, {"vk1618", 4096}, {"vk1640", 8192}, {"vk1650", 8000}, {"tm1637", 3982}};
    for (size_t i = 0; i < sizeof cycles / sizeof cycles[0]; i++) {
        vk_chip chip = powered(cycles[i].name, (vk_power_on){0});
        ck_assert_int_eq(vk_chip_cycle_time(&chip) / VK_US, cycles[i].microseconds);
    }
}

/* From a press just after the first scan until the key counts, in whole milliseconds. */
static vk_time longest_key_response(const char *name, vk_power_on power) {
    vk_chip chip = powered(name, power);
    vk_time pressed = vk_chip_cycle_time(&chip) * chip.mux.cycles_per_scan;
    vk_time waited = 0;
    chip.regs.on = true;
    vk_chip_set_keys(&chip, pressed, vk_part_keys(chip.part));
    while (!chip.scan.latched)
        vk_chip_run_to(&chip, pressed + ++waited * VK_MS);
    return waited;
}

/* The datasheet's longest display cycle is 20 ms, which is 200 kHz, and its longest key time 80 ms.
 */
TEST(only_vk1650_has_a_key_scan_of_its_own_at_the_slow_corner) {
    vk_power_on slow_rate = {.osc_hz = 200000};
    vk_power_on slow_corner = {.osc_hz = 200000, .slow_corner = true};
    ck_assert_int_eq(longest_key_response("vk1650", (vk_power_on){0}), 80);
    ck_assert_int_eq(longest_key_response("vk1650", slow_rate), 200);
    ck_assert_int_eq(longest_key_response("vk1650", slow_corner), 80);
    ck_assert_int_eq(longest_key_response("vk1638", slow_corner),
                     longest_key_response("vk1638", slow_rate));
}

TEST(power_on_ram_is_noise_from_the_seed) {
    vk_chip one = powered("vk1638", (vk_power_on){.seed = 1});
    vk_chip again = powered("vk1638", (vk_power_on){.seed = 1});
    vk_chip other = powered("vk1638", (vk_power_on){.seed = 2});
    ck_assert_mem_eq(one.regs.ram, again.regs.ram, VK_MAX_RAM);
    ck_assert_mem_ne(one.regs.ram, other.regs.ram, VK_MAX_RAM);

    /* A seed gives the same picture in every version: the top bytes of the generator, from 0. */
    vk_chip zero = powered("vk1638", (vk_power_on){0});
    ck_assert_mem_eq(zero.regs.ram, "\x3c\x47\xd1\xaa\x62\x9f\x57\xa3", 8);
}

TEST(written_bytes_are_marked) {
    vk_chip chip = powered("vk1618", (vk_power_on){0});
    ck_assert_uint_eq(chip.regs.written, 0);
    take_frame(&chip, (uint8_t[]){VK_CMD_ADDRESS + 1, 0}, 2);
    take_frame(&chip, (uint8_t[]){VK_CMD_ADDRESS + 12, 0, 0, 0}, 4);
    ck_assert_uint_eq(chip.regs.written, 0x3002);
}

TEST(only_keys_that_exist_are_held) {
    vk_chip chip = powered("vk1618", (vk_power_on){0});
    vk_chip_set_keys(&chip, 0, UINT64_MAX);
    ck_assert_uint_eq(chip.scan.held, UINT64_C(0x1F) << 32);
}

TEST(the_eighth_rise_of_a_frame_reports_its_byte) {
    vk_chip chip = powered("vk1638", (vk_power_on){0});
    for (unsigned rise = 0; rise < 24; rise++) {
        if (rise == 8)
            vk_chip_stb(&chip, false);
        vk_chip_clk_fall(&chip);
        ck_assert_int_eq(vk_chip_data(&chip, 0x8B >> rise % 8 & 1), VK_BUS_QUIET);
        ck_assert_int_eq(vk_chip_clk_rise(&chip, 0), rise == 15 || rise == 23);
        ck_assert_int_eq(chip.bus.stb, rise < 8);
    }
    ck_assert_uint_eq(vk_chip_byte(&chip), 0x8B);
}

TEST(starts_and_stops_are_reported) {
    static const struct {
        bool clk, data;
        vk_bus_mark mark;
    } steps[] = {{false, false, VK_BUS_QUIET},  {true, true, VK_BUS_QUIET},
                 {true, false, VK_BUS_START},   {false, true, VK_BUS_QUIET},
                 {true, false, VK_BUS_RESTART}, {true, true, VK_BUS_STOP}};
    vk_chip chip = powered("vk1640", (vk_power_on){0});
    ck_assert(chip.bus.stb);
    for (size_t i = 0; i < sizeof steps / sizeof steps[0]; i++) {
        if (steps[i].clk && !chip.bus.clk)
            vk_chip_clk_rise(&chip, 0);
        if (!steps[i].clk && chip.bus.clk)
            vk_chip_clk_fall(&chip);
        ck_assert_int_eq(vk_chip_data(&chip, steps[i].data), steps[i].mark);
    }
}

/* With a key held, so that Check's time limit shows that the scan settles. */
LOOP_TEST(a_jump_of_a_month_lands_where_ticks_would, vk_part_count) {
    vk_chip jumped = powered(vk_parts[round].name, (vk_power_on){.time = -VK_TIME_LIMIT});
    take_frame(&jumped, (uint8_t[]){0x48, 0x05}, 2);
    vk_chip_set_keys(&jumped, -VK_TIME_LIMIT, UINT64_MAX);
    vk_chip ticked = jumped;
    vk_chip_run_to(&jumped, VK_TIME_LIMIT);

    vk_time scan = vk_chip_cycle_time(&ticked) * ticked.part->cycles_per_scan;
    vk_time skipped = (2 * VK_TIME_LIMIT / scan - 8) * scan;
    while (ticked.next_tick <= VK_TIME_LIMIT - skipped)
        vk_chip_tick(&ticked);

    ck_assert_int_eq(jumped.next_tick, ticked.next_tick + skipped);
    ck_assert_uint_eq(jumped.mux.tick, ticked.mux.tick);
    ck_assert_uint_eq(jumped.mux.cycle, ticked.mux.cycle);
    ck_assert_uint_eq(jumped.scan.latched, ticked.scan.latched);
    ck_assert_uint_eq(jumped.scan.code, ticked.scan.code);
}

/* Lock step shows that no event is late. An early one would cost time and nothing else. */
TEST(a_display_cycle_has_no_needless_events) {
    vk_chip chip = powered("vk1638", (vk_power_on){0});
    unsigned events = 0;
    for (; chip.next_tick <= vk_chip_cycle_time(&chip); events++)
        vk_chip_run_to(&chip, vk_chip_next_event(&chip));
    ck_assert_uint_eq(events, 8 * 3 + 8);
}

TEST(a_warm_chip_is_lit_over_dark_ram_and_takes_a_mode_without_going_off) {
    static const uint8_t dark[VK_MAX_RAM];
    vk_chip chip = powered("vk1628", (vk_power_on){.seed = 5, .warm = true});
    ck_assert_mem_eq(chip.regs.ram, dark, sizeof dark);
    ck_assert_uint_eq(chip.regs.brightness, 8);
    ck_assert_uint_eq(vk_mux_grids(chip.part, &chip.regs), 7);
    vk_chip_assume_mode(&chip, VK_MS, 1);
    ck_assert(chip.regs.on);
    ck_assert_uint_eq(vk_mux_grids(chip.part, &chip.regs), 5);
    ck_assert_uint_eq(chip.mux.tick, 0);
    ck_assert_int_gt(chip.next_tick, VK_MS);

    chip = powered("vk1616", (vk_power_on){.warm = true});
    ck_assert_uint_eq(vk_mux_grids(chip.part, &chip.regs), 4);
}

TEST(levels_that_are_no_edges_open_no_frame) {
    vk_chip chip = powered("tm1637", (vk_power_on){.clk_low = true, .data_low = true});
    ck_assert(!chip.bus.clk && !vk_bus_wire(&chip.bus) && !chip.bus.open);

    chip = powered("tm1637", (vk_power_on){0});
    vk_chip_data_stays_low(&chip);
    ck_assert(!vk_bus_wire(&chip.bus) && !chip.bus.open);
}

LOOP_TEST(a_jump_to_any_levels_ends_the_frame_and_opens_none, 4) {
    bool clk = round & 1;
    bool data = round & 2;
    vk_chip chip = powered("tm1637", (vk_power_on){0});
    vk_chip_data(&chip, false);
    for (unsigned clock = 0; clock < VK_BYTE_BITS; clock++) {
        vk_chip_clk_fall(&chip);
        vk_chip_clk_rise(&chip, 0);
    }
    vk_chip_clk_fall(&chip);
    ck_assert(chip.bus.open && chip.bus.pull && chip.regs.expect != VK_EXPECT_COMMAND);

    vk_chip_jump_to_levels(&chip, clk, data);
    ck_assert(!chip.bus.open && chip.regs.expect == VK_EXPECT_COMMAND);
    ck_assert_int_eq(chip.bus.clk, clk);
    ck_assert_int_eq(vk_bus_wire(&chip.bus), data);
}

/* Code outside the models sizes its tables by these, and indexes them by the bits of the outputs.
 */
TEST(the_limits_on_pins_are_the_widths_of_the_outputs) {
    vk_outputs outputs;
    ck_assert_uint_eq(VK_MAX_SEGS, 8 * sizeof outputs.seg);
    ck_assert_uint_eq(VK_MAX_GRIDS, 8 * sizeof outputs.grid);
}

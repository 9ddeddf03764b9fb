#include "sim/engine/rules/supply.h"

/* In millivolts, so that a level exactly at its limit is legal. The datasheets agree on these. */
enum { LEAST_SUPPLY = 3000, USUAL_SUPPLY = 5000, MOST_SUPPLY = 5500, MOST_ABOVE_SUPPLY = 500 };
enum { HIGH_LEVEL_TENTHS = 7 }; /* of the supply */

static int millivolts(double volts) {
    return (int)(volts * 1000 + 0.5);
}

static double volts(int millivolts) {
    return millivolts / 1000.0;
}

static int supply_of(const vk_setup *setup) {
    return setup->supply > 0 ? millivolts(setup->supply) : USUAL_SUPPLY;
}

void vk_supply_start(vk_supply_rules *rules, const vk_sim *sim, vk_findings *findings) {
    int supply = supply_of(sim->setup);
    *rules = (vk_supply_rules){.level_judged = sim->setup->logic <= 0};
    if (supply < LEAST_SUPPLY || supply > MOST_SUPPLY)
        VK_REPORT(findings, VK_RULE_SUPPLY_RANGE, vk_time_place(sim->now),
                  "the supply is %g V; the chip needs %g V to %g V\nsupply it with 3.3 V or 5 V",
                  volts(supply), volts(LEAST_SUPPLY), volts(MOST_SUPPLY));
}

/* A released line rises to the chip's own supply, through the module's pull-up. */
static bool host_drives_high(const vk_sim *sim) {
    bool any = false;
    for (vk_pin pin = VK_CLK; pin < VK_PINS; pin++)
        any |= vk_pin_get(sim->pins, pin) == VK_PIN_HIGH;
    return any;
}

static void judge_level(const vk_sim *sim, vk_findings *findings) {
    int supply = supply_of(sim->setup);
    int level = millivolts(sim->setup->logic);
    int needed = supply * HIGH_LEVEL_TENTHS / 10;
    const char *assumed = sim->setup->supply > 0 ? "" : " (--supply can name another)";
    bool far_too_low = 2 * level < supply;
    if (level > supply + MOST_ABOVE_SUPPLY)
        VK_REPORT_AS(findings, VK_RULE_LOGIC_LEVEL, VK_ERROR, vk_frame_place(sim),
                     "the host drives %g V; a chip on %g V%s stands at most %g V\n"
                     "supply the chip with the host's voltage, or add a level shifter",
                     volts(level), volts(supply), assumed, volts(supply + MOST_ABOVE_SUPPLY));
    else if (level < needed)
        VK_REPORT_AS(findings, VK_RULE_LOGIC_LEVEL, far_too_low ? VK_ERROR : VK_WARNING,
                     vk_frame_place(sim),
                     "the host drives %g V; a chip on %g V%s needs %g V to read a high level%s\n"
                     "lower the chip's supply, or add a level shifter",
                     volts(level), volts(supply), assumed, volts(needed),
                     far_too_low ? "" : ". This mostly works, but not with every chip");
}

void vk_supply_byte(vk_supply_rules *rules, const vk_sim *sim, vk_findings *findings) {
    if (!rules->level_judged && host_drives_high(sim)) {
        rules->level_judged = true;
        judge_level(sim, findings);
    }
    bool read_begins = sim->frame.kind == VK_EXPECT_READ && sim->frame.total_bytes == 1;
    if (read_begins && sim->rise_time == VK_NO_PULL_UP)
        VK_REPORT(findings, VK_RULE_NO_PULL_UP, vk_frame_place(sim),
                  "the keys are read with no pull-up on DIO; the chip can only pull the line low, "
                  "so no bit reads as 1\nadd a pull-up of 1 to 10 kohm to DIO");
}

#include "sim/engine/rules/display.h"

#include "sim/base/units.h"
#include "sim/engine/board/keys.h"

static bool long_enough(const vk_sim *sim, vk_time since) {
    return sim->now - since >= VK_VISIBLE && !sim->setup->timeless;
}

/* "0, 2, 8-15" */
static vk_short_string address_list(unsigned addresses) {
    vk_short_string list = {""};
    for (int first = 0; first < VK_MAX_RAM; first++) {
        if (!(addresses >> first & 1))
            continue;
        int last = first + __builtin_ctz(~(addresses >> first)) - 1;
        vk_append(list.text, sizeof list.text, "%s%d", *list.text ? ", " : "", first);
        if (last > first)
            vk_append(list.text, sizeof list.text, "-%d", last);
        first = last;
    }
    return list;
}

/* The bits of an address that are in `segs`, a mask of its grid's SEG pins. */
static uint8_t bits_at(const vk_part *part, unsigned address, unsigned segs) {
    return (uint8_t)(segs >> 8 * (address % part->bytes_per_grid));
}

static void report_exposed(const vk_display_rules *rules, const vk_sim *sim,
                           vk_findings *findings) {
    VK_REPORT(findings, VK_RULE_UNINITIALISED_RAM, vk_time_place(rules->exposed_since),
              "the display is on over RAM that was never written, which holds noise: address %s\n"
              "clear those before switching on; %s",
              address_list(rules->exposed).text,
              sim->setup->board ? "if the chip was already running, give --warm"
                                : "if no LED is wired there, name the module with --board");
}

static void judge_regs(const vk_display_rules *rules, const vk_sim *sim, vk_findings *findings,
                       const vk_regs *regs) {
    const vk_part *part = sim->chip.part;
    vk_place place = vk_time_place(rules->regs_since);
    unsigned grids = vk_mux_grids(part, regs);
    unsigned hidden = 0;
    unsigned unwired = 0;
    for (unsigned address = 0; address < part->ram_size; address++) {
        unsigned grid = address / part->bytes_per_grid;
        uint8_t bits = regs->written >> address & 1 ? regs->ram[address] : 0;
        uint8_t with_pins = bits_at(part, address, part->seg_mask[0]);
        uint8_t with_leds =
            bits_at(part, address, sim->board->wired[grid] & part->seg_mask[regs->mode]);
        if (grid >= grids && bits & with_pins)
            hidden |= 1U << address;
        if (grid < grids && bits & ~with_leds)
            unwired |= 1U << address;
    }
    if (hidden && sim->mode_known && !sim->had_gap) {
        unsigned needed = (31U - (unsigned)__builtin_clz(hidden)) / part->bytes_per_grid + 1;
        VK_REPORT(
            findings, VK_RULE_HIDDEN_DATA, place,
            "address %s holds data for grids that are not scanned: the mode has %u\n%s",
            address_list(hidden).text, grids,
            needed > part->grid_pins
                ? "keep to the chip's grids, or name the right chip with --chip"
                : vk_format_short("send the mode command 0x%02x for %u grids", needed - 4, needed)
                      .text);
    }
    if (unwired && sim->setup->board && sim->board->labels)
        VK_REPORT(findings, VK_RULE_UNWIRED_DATA, place,
                  "address %s has bits set for which %s has no SEG pin in this mode\n"
                  "leave them at 0, or check --chip",
                  address_list(unwired).text, vk_part_label(part).text);
    else if (unwired && sim->setup->board)
        VK_REPORT(findings, VK_RULE_UNWIRED_DATA, place,
                  "address %s has bits set that reach no LED on %s\n"
                  "check that this is the right board; --board bare shows every bit",
                  address_list(unwired).text, sim->board->name.text);
    if (part->needs_mode_0 && regs->mode && (regs->on || regs->written) && !sim->had_gap)
        VK_REPORT(findings, VK_RULE_MODE_NOT_SET, place,
                  "the chip scans %u grids and has 4, so it is dimmer than it should be\n"
                  "send the mode command 0x00 before switching the display on",
                  grids);
}

/* Lamps beside the digits often stay lit while the digits are cleared, so they do not count. */
static vk_picture main_part(const vk_sim *sim, const vk_picture *picture) {
    vk_picture part = {.brightness = 0};
    for (unsigned grid = 0; grid < VK_MAX_GRIDS; grid++)
        part.rows[grid] = picture->rows[grid] & sim->board->main[grid];
    return part;
}

static bool lights_more(const vk_picture *after, const vk_picture *before) {
    unsigned added = 0;
    for (unsigned grid = 0; grid < VK_MAX_GRIDS; grid++)
        added |= after->rows[grid] & (unsigned)~before->rows[grid];
    return added;
}

static void report_flicker(vk_findings *findings, vk_time since, vk_time length) {
    VK_REPORT(findings, VK_RULE_FLICKER, vk_time_place(since),
              "the display was dark for %s between two showings of the same picture\n"
              "write the new picture over the old one, with no clear or switch-off between",
              vk_time_text(length).text);
}

static void end_blink(vk_display_rules *rules, vk_findings *findings) {
    if (rules->blink_for && !rules->blinking)
        report_flicker(findings, rules->blink_since, rules->blink_for);
    rules->blink_for = 0;
    rules->blinking = false;
}

static bool within_factor(vk_time a, vk_time b, int factor) {
    return a <= factor * b && b <= factor * a;
}

/* A short gap is meant if it repeats, with about as much light as dark. A slow driver that clears
 * and redraws in a loop looks the same, but is faster than anyone would blink. */
static void judge_gap(vk_display_rules *rules, vk_findings *findings) {
    vk_time shortest_blink = (rules->switched_off ? 20 : 45) * VK_MS;
    vk_time lit_between = rules->dark_since - (rules->blink_since + rules->blink_for);
    if (rules->blink_for && within_factor(rules->flicker_for, rules->blink_for, 2) &&
        within_factor(rules->flicker_for, lit_between, 3))
        rules->blinking = true;
    else
        end_blink(rules, findings);
    if (rules->blinking || rules->flicker_for >= shortest_blink) {
        rules->blink_since = rules->dark_since;
        rules->blink_for = rules->flicker_for;
    } else {
        report_flicker(findings, rules->dark_since, rules->flicker_for);
    }
}

/* `drawn` is the last picture that was built up or stayed, so a clear digit by digit keeps it. */
static void watch_flicker(vk_display_rules *rules, const vk_sim *sim, vk_findings *findings) {
    vk_picture before = main_part(sim, &rules->picture);
    vk_picture after = main_part(sim, &sim->picture);
    bool was_dark = vk_picture_dark(&before);
    bool dark = vk_picture_dark(&after);
    /* A new picture may pass through the old one as it is written, as "12" does through "1". */
    if (rules->flicker_for && !vk_picture_same(&after, &before)) {
        if (long_enough(sim, rules->redrawn_at) || !lights_more(&after, &before))
            judge_gap(rules, findings);
        rules->flicker_for = 0;
    }
    if (!was_dark && long_enough(sim, rules->since)) {
        rules->drawn = before;
        rules->dark_for = 0;
    }
    if (dark && !was_dark) {
        rules->dark_since = sim->now;
        rules->before_dark = rules->drawn;
        rules->switched_off = !vk_regs_lit(&sim->chip.regs);
    } else if (was_dark && !dark) {
        rules->dark_for = long_enough(sim, rules->dark_since) ? sim->now - rules->dark_since : 0;
    }
    if (!lights_more(&after, &before))
        return;
    rules->drawn = after;
    if (rules->dark_for && rules->dark_for < VK_BLINK &&
        vk_picture_same(&after, &rules->before_dark)) {
        rules->flicker_for = rules->dark_for;
        rules->redrawn_at = sim->now;
        rules->dark_for = 0;
    }
}

static void judge_picture(vk_display_rules *rules, const vk_sim *sim, vk_findings *findings) {
    if (sim->keys && !rules->ghost_reported) {
        vk_picture intended = vk_picture_of(sim->board, &sim->chip.regs, 0);
        rules->ghost_reported = !vk_picture_same(&sim->picture, &intended);
        if (rules->ghost_reported)
            VK_REPORT(findings, VK_RULE_GHOSTING, vk_time_place(sim->now),
                      "holding %s connects SEG pins and lights wrong LEDs\n"
                      "add a diode to each key, or combine only keys that are on one KS line",
                      vk_keys_text(sim->board, sim->keys).text);
    }
    if (vk_picture_same(&sim->picture, &rules->picture))
        return;
    watch_flicker(rules, sim, findings);
    rules->picture = sim->picture;
    rules->since = sim->now;
}

void vk_display_start(vk_display_rules *rules, const vk_sim *sim) {
    const vk_part *part = sim->chip.part;
    *rules = (vk_display_rules){.regs_since = sim->now,
                                .was_on = sim->setup->warm,
                                .since = sim->now,
                                .dark_since = sim->now};
    for (uint8_t mode = 0; mode < VK_MODES && !sim->setup->warm; mode++) {
        unsigned grids = vk_mux_grids(part, &(vk_regs){.mode = mode});
        for (unsigned address = 0; address < part->ram_size; address++) {
            unsigned grid = address / part->bytes_per_grid;
            if (grid < grids &&
                bits_at(part, address, sim->board->wired[grid] & part->seg_mask[mode]))
                rules->wired_addresses[mode] |= (uint16_t)(1U << address);
        }
    }
}

void vk_display_byte(vk_display_rules *rules, const vk_sim *sim) {
    if (sim->chip.regs.expect == VK_EXPECT_DATA && !rules->first_data.frame)
        rules->first_data = vk_frame_place(sim);
}

void vk_display_regs_changed(vk_display_rules *rules, const vk_sim *sim, vk_findings *findings,
                             const vk_regs *before) {
    const vk_regs *regs = &sim->chip.regs;
    if (vk_regs_lit(before) && long_enough(sim, rules->regs_since))
        judge_regs(rules, sim, findings, before);
    rules->regs_since = sim->now;

    uint16_t exposed =
        vk_regs_lit(regs) ? rules->wired_addresses[regs->mode] & (uint16_t)~regs->written : 0;
    if (rules->exposed & ~exposed && long_enough(sim, rules->exposed_since) &&
        !rules->exposed_reported) {
        report_exposed(rules, sim, findings);
        rules->exposed_reported = true;
    }
    if (!rules->exposed) {
        rules->exposed_since = sim->now;
        rules->exposed_reported = false;
    }
    rules->exposed = exposed;

    rules->was_on |= regs->on;
    if (regs->on)
        rules->off_by_mode.frame = 0;
    else if (before->on && before->mode != regs->mode && sim->chip.part->has_modes)
        rules->off_by_mode = vk_frame_place(sim);
    judge_picture(rules, sim, findings);
}

void vk_display_keys_changed(vk_display_rules *rules, const vk_sim *sim, vk_findings *findings) {
    vk_keys phantom = sim->chip.scan.held & ~sim->keys;
    bool several = sim->keys & (sim->keys - 1);
    if (several && sim->chip.part->keys != VK_KEYS_BITMAP)
        VK_REPORT(findings, VK_RULE_KEY_COMBINATION, vk_time_place(sim->now),
                  "%s are down together, and the chip reports one key at a time\n"
                  "do not use this key combination",
                  vk_keys_text(sim->board, sim->keys).text);
    else if (phantom)
        VK_REPORT(findings, VK_RULE_KEY_COMBINATION, vk_time_place(sim->now),
                  "with %s down, %s reads as down too\n"
                  "add a diode to each key, or do not use this key combination",
                  vk_keys_text(sim->board, sim->keys).text, vk_keys_text(sim->board, phantom).text);
    rules->ghost_reported = false;
    judge_picture(rules, sim, findings);
}

static void end_flicker(vk_display_rules *rules, vk_findings *findings) {
    if (rules->flicker_for)
        judge_gap(rules, findings);
    end_blink(rules, findings);
    rules->flicker_for = 0;
}

/* In a gap, the host may have written any address and switched the display on. */
void vk_display_gap(vk_display_rules *rules, const vk_sim *sim, vk_findings *findings) {
    if (rules->exposed && !rules->exposed_reported && long_enough(sim, rules->exposed_since))
        report_exposed(rules, sim, findings);
    end_flicker(rules, findings);
    memset(rules->wired_addresses, 0, sizeof rules->wired_addresses);
    rules->exposed = 0;
    rules->was_on = true;
    rules->off_by_mode.frame = 0;
    rules->drawn = rules->before_dark = (vk_picture){.brightness = 0};
    rules->since = VK_NEVER;
}

void vk_display_run_ends(vk_display_rules *rules, const vk_sim *sim, vk_findings *findings) {
    judge_regs(rules, sim, findings, &sim->chip.regs);
    end_flicker(rules, findings);
    if (rules->exposed && !rules->exposed_reported)
        report_exposed(rules, sim, findings);
    if (!rules->first_data.frame)
        return;
    if (rules->off_by_mode.frame)
        VK_REPORT(findings, VK_RULE_DISPLAY_OFF, rules->off_by_mode,
                  "a change of mode turned the display off, and nothing turned it on again\n"
                  "send the mode command first and the control command last");
    else if (!rules->was_on)
        VK_REPORT(
            findings, VK_RULE_DISPLAY_OFF, rules->first_data,
            "display data was written, but the display was never switched on\n%s; if the "
            "chip was already running, give --warm",
            sim->chip.part->commands == VK_COMMANDS_OPCODES
                ? "send 0x48, 0x01"
                : "send 0x88 plus the brightness (bit 3 is the switch) in a frame of its own");
}

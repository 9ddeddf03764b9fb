/* The panels beside the board. */
#include "sim/engine/board/keys.h"
#include "sim/window/widgets.h"

#include <inttypes.h>

enum { RAM_COLUMNS = 8, RAM_CELL_COLOUR = 0x23262D };

static vk_short_string display_text(const vk_sim *sim) {
    const vk_regs *regs = &sim->chip.regs;
    if (!sim->control_known)
        return vk_format_short("not known");
    if (vk_regs_lit(regs))
        return vk_format_short("on, %d of 8", regs->brightness);
    return vk_format_short("%s", regs->asleep ? "asleep" : "off");
}

static vk_short_string address_text(const vk_chip *chip) {
    const char *mode = chip->regs.fixed ? "fixed" : "counting";
    if (chip->part->commands == VK_COMMANDS_OPCODES)
        return vk_format_short("by opcode");
    return chip->regs.pointer < chip->part->ram_size
               ? vk_format_short("%d, %s", chip->regs.pointer, mode)
               : vk_format_short("end, %s", mode);
}

static vk_short_string scan_text(const vk_player *player) {
    const vk_chip *chip = &player->at.sim.chip;
    unsigned grids = vk_mux_grids(chip->part, &chip->regs);
    unsigned slot = chip->mux.tick / chip->part->pwm.slot_ticks;
    /* Above 1/100 speed, the grid number would change too fast to read. */
    if (player->playing && player->speed > 0.011)
        return vk_format_short("%u grids", grids);
    return slot < grids ? vk_format_short("grid %u of %u", slot + 1, grids)
                        : vk_format_short("key slot");
}

void vk_draw_state(const vk_player *player, cairo_t *cairo, vk_box box) {
    const vk_sim *sim = &player->at.sim;
    const vk_chip *chip = &sim->chip;
    vk_string keys = vk_keys_text(sim->board, chip->scan.latched);
    const char *no_keys = chip->part->keys == VK_KEYS_NONE ? "no scanner" : "none down";
    const struct {
        const char *label;
        vk_short_string value;
    } cells[] = {
        {"display", display_text(sim)},
        {"scan", scan_text(player)},
        {"address", address_text(chip)},
        {"cycle", vk_time_text(vk_chip_cycle_time(chip))},
        {"frames", vk_format_short("%" PRIu64, sim->frame_count)},
        {"keys", vk_format_short("%.60s", *keys.text ? keys.text : no_keys)},
    };
    vk_draw_panel(cairo, box, vk_part_label(chip->part).text);
    vk_set_font(cairo, VK_SANS, 13);
    for (size_t i = 0; i < VK_COUNT(cells); i++) {
        size_t row = i / 2;
        bool right_column = i % 2;
        double x = box.x + VK_GAP + (right_column ? 184 : 0);
        double y = box.y + 47 + 25 * (double)row;
        vk_put_text(cairo, x, y, 0, VK_FAINT, cells[i].label);
        vk_put_line(cairo, x + (right_column ? 48 : 64), y, 116, VK_INK, cells[i].value.text);
    }
}

static void draw_ram_cell(const vk_player *player, cairo_t *cairo, vk_box cell, unsigned address) {
    const vk_regs *regs = &player->at.sim.chip.regs;
    uint8_t byte = regs->ram[address];
    bool written = regs->written >> address & 1;
    bool written_earlier = player->earlier.written >> address & 1;
    bool just_changed = written && (!written_earlier || byte != player->earlier.ram[address]);
    bool unknown = !written && player->at.sim.setup->warm;
    uint32_t colour = byte ? VK_INK : VK_FAINT;
    if (!written)
        colour = vk_severity_colour(VK_WARNING);
    else if (just_changed)
        colour = VK_ACCENT;
    bool highlighted = !written || just_changed;
    vk_fill_box(cairo, cell, 0,
                highlighted ? vk_mix(VK_PANEL_COLOUR, colour, 0.2) : RAM_CELL_COLOUR);
    vk_set_font(cairo, VK_MONO, 9);
    vk_put_text(cairo, cell.x + 4, cell.y + 11, 0, VK_FAINT, vk_format_short("%u", address).text);
    vk_set_font(cairo, VK_MONO, 15);
    vk_put_text(cairo, cell.x + cell.width / 2, cell.y + 30, 0.5, colour,
                unknown ? ".." : vk_format_short("%02x", byte).text);
}

void vk_draw_ram(const vk_player *player, cairo_t *cairo, vk_box box) {
    const vk_sim *sim = &player->at.sim;
    const double cell_gap = 4;
    double pitch = (box.width - 2 * VK_GAP + cell_gap) / RAM_COLUMNS;
    vk_draw_panel(cairo, box, "RAM");
    vk_set_font(cairo, VK_SANS, 11);
    vk_put_text(cairo, box.x + box.width - VK_GAP, box.y + 20, 1, vk_severity_colour(VK_WARNING),
                sim->setup->warm ? "not known" : "never written");
    vk_put_text(cairo, box.x + box.width - 104, box.y + 20, 1, VK_ACCENT, "just changed");
    for (unsigned address = 0; address < sim->chip.part->ram_size; address++) {
        unsigned row = address / RAM_COLUMNS;
        unsigned column = address % RAM_COLUMNS;
        vk_box cell = {box.x + VK_GAP + pitch * column, box.y + 31 + 42 * row, pitch - cell_gap,
                       38};
        draw_ram_cell(player, cairo, cell, address);
    }
}

/* One indented line, beneath its cause. */
static double draw_consequence(cairo_t *cairo, vk_box box, const vk_finding *finding) {
    vk_set_font(cairo, VK_SANS, 12);
    vk_put_text(cairo, box.x + 14, box.y + 10, 0, vk_severity_colour(finding->severity),
                vk_rules[finding->rule].name);
    vk_put_text(cairo, box.x + box.width, box.y + 10, 1, VK_FAINT,
                vk_format_short("follows from %s", vk_rules[finding->follows].name).text);
    return 10;
}

/* Returns the height that the finding takes. */
static double draw_finding(cairo_t *cairo, vk_box box, const vk_finding *finding) {
    double top = box.y;
    if (finding->follows != VK_RULES)
        return draw_consequence(cairo, box, finding);
    vk_set_font(cairo, VK_BOLD, 13);
    vk_put_text(cairo, box.x, box.y + 13, 0, vk_severity_colour(finding->severity),
                vk_rules[finding->rule].name);
    vk_set_font(cairo, VK_SANS, 12);
    vk_put_text(cairo, box.x + box.width, box.y + 13, 1, VK_FAINT,
                vk_format_short("%s, %" PRIu64 "×, at %s", vk_severity_name(finding->severity),
                                finding->count, vk_time_text(finding->place.time).text)
                    .text);
    box.y += 19;
    box.y += vk_put_paragraph(cairo, box, 16, VK_INK, finding->message);
    box.y += vk_put_paragraph(cairo, box, 16, VK_FAINT, finding->origin);
    box.y += vk_put_paragraph(cairo, box, 16, VK_GOOD, finding->fix);
    return box.y - top;
}

void vk_draw_findings(vk_scene *scene, cairo_t *cairo, vk_box box) {
    const vk_findings *findings = &scene->player.verdict.checker.findings;
    vk_box list = {box.x + VK_GAP, box.y + 30, box.width - 2 * VK_GAP, 0};
    double bottom = box.y + box.height - 6;
    vk_draw_panel(cairo, box, "FINDINGS");
    vk_set_font(cairo, VK_SANS, 13);
    if (!findings->count) {
        vk_put_text(cairo, list.x, list.y + 17, 0, VK_GOOD, "None");
        if (scene->player.show.demo && !scene->recording)
            vk_put_text(cairo, list.x, list.y + 39, 0, VK_FAINT,
                        "Press B to put a bug into the firmware.");
        return;
    }
    const double spacing = 10; /* between findings */
    scene->scroll = VK_MIN(scene->scroll, findings->count - 1);
    unsigned index = scene->scroll;
    cairo_save(cairo);
    cairo_rectangle(cairo, box.x, box.y, box.width, bottom - box.y);
    cairo_clip(cairo);
    for (; index < findings->count && list.y < bottom; index++) {
        const vk_finding *finding = &findings->at[index];
        double height = draw_finding(cairo, list, finding);
        vk_box row = {box.x, list.y, box.width, VK_MIN(height, bottom - list.y)};
        if (vk_add_button(scene, row, (vk_action){VK_DO_SEEK, finding->place.time}))
            vk_fill_box(cairo, (vk_box){row.x + 3, row.y, 3, row.height}, 0, VK_ACCENT);
        list.y += height + spacing;
    }
    cairo_restore(cairo);
    vk_set_font(cairo, VK_SANS, 11);
    bool more_below = list.y - spacing > bottom || index < findings->count;
    if (scene->scroll || more_below)
        vk_put_text(cairo, list.x + list.width, box.y + 20, 1, VK_FAINT,
                    vk_format_short("%u in all; scroll for more", findings->count).text);
}

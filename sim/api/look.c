/* The display and the verdict. They come from a finished copy, so the chip itself can go on. */
#include "sim/api/handle.h"
#include "sim/base/units.h"

bool vk_handle_judge(vksim *chip) {
    if (!vk_handle_ok(chip))
        return false;
    if (chip->judged && chip->judged_at == chip->group->calls)
        return true;
    vk_circuit_settle(&chip->group->circuit);
    vk_module_finish_copy(&chip->finished, chip->module, 0);
    vk_report_of_module(&chip->verdict, "libvksim", &chip->finished);
    vk_result *result = &chip->verdict.results[0];
    vk_handle_finish_pictures(chip);
    result->pictures = &chip->digest;
    result->difference = chip->difference;
    if (!chip->finished.sim.frame_count && !vk_result_failed(result))
        result->difference = (vk_difference){.found = true,
                                             .summary = {"the chip has had no frame"},
                                             .expected = {"a frame"},
                                             .actual = {"none"}};
    chip->judged = true;
    chip->judged_at = chip->group->calls;
    return true;
}

const char *vksim_text(vksim *chip) {
    if (!vk_handle_judge(chip))
        return "";
    if (!chip->module->board.digit_count) {
        vk_error_set(&chip->error, "vksim_text needs a board with digits; try \"digits\"");
        return "";
    }
    chip->text = vk_picture_text(&chip->verdict.results[0].picture, &chip->module->board);
    return chip->text.text;
}

int vksim_ram(vksim *chip, unsigned address) {
    if (!vk_handle_ok(chip) || address >= VK_MAX_RAM)
        return -1;
    vk_circuit_settle(&chip->group->circuit);
    const vk_regs *regs = &chip->module->sim.chip.regs;
    return regs->written >> address & 1 ? regs->ram[address] : -1;
}

double vksim_light(vksim *chip, unsigned seg, unsigned grid) {
    if (!vk_handle_judge(chip) || seg - 1 >= VK_MAX_SEGS || grid - 1 >= VK_MAX_GRIDS ||
        !(chip->module->board.wired[grid - 1] >> (seg - 1) & 1))
        return 0;
    return chip->verdict.results[0].light.duty[grid - 1][seg - 1];
}

const vksim_finding *vksim_finding_at(vksim *chip, size_t index) {
    if (!vk_handle_judge(chip) || index >= chip->finished.checker.findings.count)
        return NULL;
    const vk_finding *found = &chip->finished.checker.findings.at[index];
    chip->findings[index] = (vksim_finding){.rule = vk_rules[found->rule].name,
                                            .severity = vk_severity_name(found->severity),
                                            .message = found->message,
                                            .fix = found->fix,
                                            .count = found->count,
                                            .first_ns = vk_time_ns(found->first),
                                            .worst_ns = vk_time_ns(found->worst),
                                            .limit_ns = vk_time_ns(found->limit)};
    if (found->follows != VK_RULES)
        chip->findings[index].follows = vk_rules[found->follows].name;
    return &chip->findings[index];
}

uint64_t vksim_count(vksim *chip, const char *name) {
    if (!vk_handle_judge(chip))
        return 0;
    vk_rule rule = vk_rule_find(name ? name : "");
    if (rule != VK_RULES)
        return vk_findings_of(&chip->finished.checker.findings, rule);
    vk_error_set(&chip->error, "there is no rule '%s'; 'vksim explain' lists them",
                 name ? name : "");
    return 0;
}

bool vksim_passed(vksim *chip) {
    return vk_handle_judge(chip) && !vk_report_failed(&chip->verdict);
}

static const char *print(vksim *chip, char **text, bool json) {
    size_t size = 0;
    free(*text);
    *text = NULL;
    FILE *stream = open_memstream(text, &size);
    if (!stream)
        return "";
    if (vk_handle_judge(chip))
        (json ? vk_print_report_json : vk_print_report)(stream, &chip->verdict);
    else if (json)
        vk_print_error_json(stream, "libvksim", &chip->error);
    else
        fprintf(stream, "vksim: %s\n", chip->error.text);
    return fclose(stream) == 0 ? *text : "";
}

const char *vksim_report(vksim *chip) {
    return chip ? print(chip, &chip->report, false) : vksim_error(chip);
}

const char *vksim_json(vksim *chip) {
    return chip ? print(chip, &chip->json, true) : "{}";
}

#include "sim/output/report.h"

#include "sim/base/units.h"
#include "sim/engine/board/keys.h"

static void remark_on_clone(vk_remarks *remarks, const vk_setup *setup) {
    const vk_clone *clone = NULL;
    for (size_t i = 0; i < setup->given.count; i++) {
        if (strcmp(setup->given.at[i].name, "chip") == 0)
            clone = vk_clone_find(setup->given.at[i].value);
    }
    if (clone)
        vk_remark(remarks, "%s is simulated as %s, its nearest relative; %s%s", clone->name,
                  vk_part_label(setup->part).text,
                  clone->differs ? "one difference is not modelled: " : "it may differ in details",
                  clone->differs ? clone->differs : "");
}

static void remark_on_settings(vk_remarks *remarks, const vk_module *module) {
    const vk_sim *sim = &module->sim;
    const vk_part *part = sim->chip.part;
    vk_rule_set of_rc = VK_RULE_BIT(VK_RULE_SLOW_EDGE) | VK_RULE_BIT(VK_RULE_NO_PULL_UP);
    bool rc_mattered =
        sim->any_rose || vk_findings_rules(&module->checker.findings, VK_NOTE) & of_rc;
    if (sim->setup->rise_time && !sim->rise_time)
        vk_remark(remarks, "--rc none had no effect: %s has pull-ups of its own",
                  vk_part_label(part).text);
    else if (sim->rise_time && sim->rise_time != VK_NO_PULL_UP && !rc_mattered)
        vk_remark(remarks, "--rc had no effect: it slows only a line that the host releases, "
                           "which a file must show as z");
    if (sim->frame_count && !module->checker.supply.level_judged)
        vk_remark(remarks, "--logic had no effect: the host only releases its lines, so they rise "
                           "to the chip's own supply");
    for (size_t i = 0; i < sim->setup->presses.count; i++) {
        const vk_press *press = &sim->setup->presses.at[i];
        if (press->from > sim->now || press->to < sim->start)
            vk_remark(remarks, "the press of %s is outside the run, which is from %s to %s",
                      press->name.text, vk_time_text(sim->start).text, vk_time_text(sim->now).text);
    }
    remark_on_clone(remarks, sim->setup);
    if (part->assumed)
        vk_remark(remarks, "the model of %s is partly assumed: %s", vk_part_label(part).text,
                  part->assumed);
}

static void add_result(vk_report *report, const vk_module *module) {
    const vk_sim *sim = &module->sim;
    vk_result *result = &report->results[report->count++];
    *result = (vk_result){.module = module};
    vk_light_settled(&result->light, sim->board, &sim->chip);
    result->picture = vk_picture_seen(&result->light, sim->board);
    remark_on_settings(&result->remarks, module);
    for (unsigned i = 0; i < module->remarks.count; i++)
        vk_remark(&result->remarks, "%s", module->remarks.at[i].text);
    if (*module->bus_hint.text)
        vk_remark(&result->remarks, "%s", module->bus_hint.text);
}

void vk_report_of_module(vk_report *report, const char *name, const vk_module *module) {
    report->name = vk_printable(name);
    report->names_modules = false;
    report->count = 0;
    add_result(report, module);
}

void vk_report_of_circuit(vk_report *report, const char *name, const vk_circuit *circuit) {
    vk_report_of_module(report, name, circuit->modules.at[0]);
    report->names_modules = circuit->settings.module_count > 0;
    for (size_t i = 1; i < circuit->modules.count; i++)
        add_result(report, circuit->modules.at[i]);
}

bool vk_result_failed(const vk_result *result) {
    return result->difference.found ||
           vk_checker_failed(&result->module->checker, &result->module->setup);
}

bool vk_report_failed(const vk_report *report) {
    bool failed = false;
    for (size_t i = 0; i < report->count; i++)
        failed |= vk_result_failed(&report->results[i]);
    return failed;
}

const vk_result *vk_report_difference(const vk_report *report) {
    for (size_t i = 0; i < report->count; i++) {
        if (report->results[i].difference.found)
            return &report->results[i];
    }
    return NULL;
}

vk_short_string vk_report_tally(const vk_report *report) {
    vk_short_string tally = {""};
    for (vk_severity severity = 0; severity < VK_SEVERITIES; severity++) {
        unsigned count = 0;
        for (size_t i = 0; i < report->count; i++)
            count += vk_findings_with(&report->results[i].module->checker.findings, severity);
        if (count)
            vk_append(tally.text, sizeof tally.text, "%s%u %s%s", *tally.text ? ", " : "", count,
                      vk_severity_name(severity), vk_plural(count));
    }
    return *tally.text ? tally : (vk_short_string){"no findings"};
}

vk_string vk_reply_keys_text(const vk_key_reply *reply, const vk_board *board) {
    vk_keys keys = 0;
    if (!vk_keys_in_reply(board->part, reply->bytes, reply->size, &keys))
        return (vk_string){"the chip cannot send this"};
    return keys ? vk_keys_text(board, keys) : (vk_string){"no key"};
}

vk_short_string vk_ram_text(const vk_chip *chip, const char *separator) {
    vk_short_string text = {""};
    for (unsigned address = 0; address < chip->part->ram_size; address++)
        vk_append(text.text, sizeof text.text,
                  chip->regs.written >> address & 1 ? "%s%02x" : "%s..", address ? separator : "",
                  chip->regs.ram[address]);
    return text;
}

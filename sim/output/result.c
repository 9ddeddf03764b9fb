#include "sim/output/result.h"

#include <stdarg.h>

void vk_result_remark(vk_result *result, const char *format, ...) {
    if (result->remark_count == VK_MAX_REMARKS)
        return;
    char *text = result->remarks[result->remark_count++].text;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof result->remarks[0].text, format, arguments);
    va_end(arguments);
    vk_make_printable(text);
}

void vk_result_of_sim(vk_result *result, const char *name, const vk_sim *sim) {
    const vk_part *part = sim->chip.part;
    *result = (vk_result){.name = vk_printable(name), .sim = sim};
    vk_light_settled(&result->light, sim->board, &sim->chip);
    result->picture = vk_picture_seen(&result->light, sim->board);
    if (sim->setup->rise_time && !sim->any_rose &&
        !vk_findings_of(&sim->findings, VK_RULE_SLOW_EDGE))
        vk_result_remark(result, "--rc had no effect: it slows only a line that the host releases, "
                                 "which a file must show as z");
    for (size_t i = 0; i < sim->setup->presses.count; i++) {
        const vk_press *press = &sim->setup->presses.at[i];
        if (press->from > sim->now || press->to < sim->start)
            vk_result_remark(result, "the press of %s is outside the run, which is from %s to %s",
                             press->name.text, vk_time_text(sim->start).text,
                             vk_time_text(sim->now).text);
    }
    if (part->assumed)
        vk_result_remark(result, "the model of %s is partly assumed: %s", vk_part_label(part).text,
                         part->assumed);
}

void vk_result_of_run(vk_result *result, const vk_run *run) {
    const vk_source *source = &run->source;
    vk_result_of_sim(result, source->wave.input.name.text, &run->sim);
    result->source = source;
    if (source->pins_guessed)
        vk_result_remark(result, "pins chosen by their behaviour: %s%s%sclk=%s,dio=%s",
                         *source->signal[VK_STB].text ? "stb=" : "", source->signal[VK_STB].text,
                         *source->signal[VK_STB].text ? "," : "", source->signal[VK_CLK].text,
                         source->signal[VK_DIO].text);
    if (source->chip_guessed)
        vk_result_remark(result, "chip chosen from the traffic: %s%s%s%s", run->setup.part->name,
                         *source->also_fits.text ? " (--chip can name another that fits: " : "",
                         source->also_fits.text, *source->also_fits.text ? ")" : "");
    if (source->rate_guessed && run->setup.resolution)
        vk_result_remark(result, "sample rate inferred from the time stamps: %s",
                         vk_rate_text((double)VK_SECOND / (double)run->setup.resolution).text);
    if (run->setup.timeless)
        vk_result_remark(result,
                         "the file has no real time axis, so timing is not checked; give %s",
                         source->wave.sampled ? "--sample-rate" : "--timescale");
    if (*source->wave.warning.text)
        vk_result_remark(result, "warning: %s", source->wave.warning.text);
    if (*run->advice.text)
        vk_result_remark(result, "%s", run->advice.text);
}

bool vk_result_expect_text(vk_result *result, const char *expected, vk_error *error) {
    const vk_board *board = result->sim->board;
    vk_difference *difference = &result->difference;
    if (!board->digit_count)
        return VK_FAIL(error, "--expect-text needs a board with digits; try --board digits");
    vk_digits_text shown = vk_picture_text(&result->picture, board);
    if (!difference->found && !vk_text_looks_like(shown.text, expected)) {
        *difference =
            (vk_difference){.found = true, .summary = {"the digits do not read as expected"}};
        vk_append(difference->expected.text, sizeof difference->expected.text, "\"%.400s\"",
                  expected);
        vk_make_printable(difference->expected.text);
        vk_append(difference->actual.text, sizeof difference->actual.text, "\"%s\"", shown.text);
    }
    return true;
}

bool vk_result_failed(const vk_result *result) {
    return result->difference.found || vk_sim_failed(result->sim);
}

vk_short_string vk_result_tally(const vk_result *result) {
    vk_short_string tally = {""};
    for (vk_severity severity = 0; severity < VK_SEVERITIES; severity++) {
        unsigned count = vk_findings_with(&result->sim->findings, severity);
        if (count)
            vk_append(tally.text, sizeof tally.text, "%s%u %s%s", *tally.text ? ", " : "", count,
                      vk_severity_name(severity), vk_plural(count));
    }
    return *tally.text ? tally : (vk_short_string){"no findings"};
}

vk_short_string vk_ram_text(const vk_chip *chip, const char *separator) {
    vk_short_string text = {""};
    for (unsigned address = 0; address < chip->part->ram_size; address++)
        vk_append(text.text, sizeof text.text,
                  chip->regs.written >> address & 1 ? "%s%02x" : "%s..", address ? separator : "",
                  chip->regs.ram[address]);
    return text;
}

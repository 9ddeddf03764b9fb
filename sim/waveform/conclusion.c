#include "sim/waveform/conclusion.h"

#include "sim/waveform/guess.h"

#include <inttypes.h>

void vk_remark_on_chosen_chip(vk_module *module, const char *also_fits, const vk_part *doubt) {
    const char *name = module->setup.part->name;
    if (*also_fits)
        vk_remark(&module->remarks,
                  "chip chosen from the traffic: %s (--chip can name another that fits: %s)", name,
                  also_fits);
    else
        vk_remark(&module->remarks, "chip chosen from the traffic: %s", name);
    if (doubt)
        vk_remark(&module->remarks, "the choice of chip is doubtful: --chip %s fits nearly as well",
                  doubt->name);
}

static void remark_on_guesses(const vk_source *source, vk_module *module) {
    vk_remarks *remarks = &module->remarks;
    const vk_setup *setup = &module->setup;
    vk_string pins = {""};
    for (vk_pin pin = vk_first_pin(setup->part); pin < VK_PINS; pin++)
        vk_append(pins.text, sizeof pins.text, "%s%s=%s", *pins.text ? "," : "", vk_pin_key(pin),
                  module->signal[pin].text);
    if (source->pins_guessed)
        vk_remark(remarks, "pins chosen by their behaviour: %s", pins.text);
    if (*source->doubtful_pins.text)
        vk_remark(remarks, "the choice of pins is doubtful: --pins %s fits nearly as well",
                  source->doubtful_pins.text);
    if (source->chip_guessed)
        vk_remark_on_chosen_chip(module, source->also_fits.text, source->doubtful_chip);
    if (setup->hints.deglitch)
        vk_remark(remarks, "--deglitch dropped %" PRIu64 " pulse%s shorter than %s",
                  source->dropped_pulses, vk_plural(source->dropped_pulses),
                  vk_time_text(setup->hints.deglitch).text);
    if (source->rate_guessed && setup->resolution)
        vk_remark(remarks, "sample rate inferred from the time stamps: %s",
                  vk_rate_text((double)VK_SECOND / (double)setup->resolution).text);
    if (setup->timeless)
        vk_remark(remarks, "the file has no real time axis, so timing is not checked; give %s",
                  source->wave.sampled ? "--sample-rate" : "--timescale");
    if (*source->wave.thresholds.text)
        vk_remark(remarks, "%s", source->wave.thresholds.text);
    if (*source->wave.remark.text)
        vk_remark(remarks, "%s", source->wave.remark.text);
    if (*source->wave.warning.text)
        vk_remark(remarks, "warning: %s", source->wave.warning.text);
}

/* Wrong pins, a wrong chip or lost clocks would give these findings too. */
static bool may_be_misread(const vk_module *module) {
    static const vk_rule signs[] = {VK_RULE_PARTIAL_BYTE, VK_RULE_UNKNOWN_COMMAND,
                                    VK_RULE_MISSING_ACK,  VK_RULE_FOREIGN_FRAME,
                                    VK_RULE_READ_OVERRUN, VK_RULE_TEST_MODE};
    bool doubtful = !module->sim.frame_count;
    for (size_t i = 0; i < VK_COUNT(signs); i++)
        doubtful |= vk_findings_of(&module->checker.findings, signs[i]) > 0;
    return doubtful;
}

static vk_string advice_for(const vk_source *source, vk_module *module, bool alone) {
    vk_string advice = {""};
    vk_rule_set fired = vk_findings_rules(&module->checker.findings, VK_ERROR);
    vk_rule_set with_own_advice = VK_RULE_BIT(VK_RULE_GLITCH) | VK_RULE_BIT(VK_RULE_SPI_MODE) |
                                  VK_RULE_BIT(VK_RULE_INVERTED_LINE);
    if (!may_be_misread(module) || fired & with_own_advice)
        return advice;
    if (alone)
        advice = vk_fresh_advice(source, &module->setup, source->line);
    /* That advice is more exact. */
    if (*advice.text)
        module->bus_hint = (vk_string){""};
    const vk_time *least = module->checker.timing.least;
    vk_time shortest_phase = VK_MIN(least[VK_CLK_LOW], least[VK_CLK_HIGH]);
    if (!*advice.text && shortest_phase < module->setup.resolution * 3 / 2)
        return vk_printable("a phase of CLK is as short as one sample, so the recording may "
                            "have lost clocks; record faster before trusting these findings");
    return advice;
}

static void explain_silence(const vk_source *source, const vk_module *module, const char *advice,
                            const char *pins_option, vk_error *error) {
    const vk_sim *sim = &module->sim;
    vk_string activity = {""};
    vk_string next_step = *advice ? vk_printable(advice) : module->bus_hint;
    bool all_move = true;
    for (vk_pin pin = vk_first_pin(sim->chip.part); pin < VK_PINS; pin++) {
        vk_append(activity.text, sizeof activity.text, "%s%s ('%.60s') ",
                  *activity.text ? ", " : "", vk_pin_name(pin), module->signal[pin].text);
        if (sim->edges[pin])
            vk_append(activity.text, sizeof activity.text, "has %" PRIu64 " edge%s",
                      sim->edges[pin], vk_plural(sim->edges[pin]));
        else
            vk_append(activity.text, sizeof activity.text, "stays at %c",
                      vk_pin_letter(sim->pins, pin));
        all_move &= sim->edges[pin] > 0;
    }
    if (!*next_step.text)
        vk_append(next_step.text, sizeof next_step.text,
                  all_move
                      ? "check --chip and %s, and that a whole frame was recorded"
                      : "check the probes and %s, and that the firmware made these pins outputs",
                  pins_option);
    vk_short_string for_chip = vk_format_short(" for %s", vk_part_label(sim->chip.part).text);
    vk_error_set(error, "no frame%s was found in %s: %s; %s",
                 source->chip_guessed ? "" : for_chip.text,
                 vk_time_text(sim->now - sim->start).text, activity.text, next_step.text);
}

bool vk_conclude(const vk_source *source, vk_circuit *circuit, vk_error *error) {
    remark_on_guesses(source, circuit->modules.at[0]);
    vk_look_for_other_modules(source, circuit);
    for (size_t i = 0; i < circuit->modules.count; i++) {
        vk_module *module = circuit->modules.at[i];
        vk_string advice = advice_for(source, module, circuit->modules.count == 1);
        if (*advice.text)
            vk_remark(&module->remarks, "%s", advice.text);
        if (vk_module_has_verdict(module))
            continue;
        explain_silence(source, module, advice.text, vk_circuit_pins_option(circuit), error);
        vk_circuit_fail_in(circuit, i, error);
        return VK_FAIL_IN(error, "%s", source->wave.input.name.text);
    }
    return true;
}

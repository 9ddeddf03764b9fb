/* What to tell the user about the pins, after a run that went badly. */
#include "sim/firmware/account.h"

#include <inttypes.h>

static uint64_t changes_of(const vk_wiring *wiring, const vk_module *module, vk_pin pin) {
    return wiring->pins[module->line[pin]].changes;
}

vk_string vk_pin_advice(const vk_wiring *wiring, const vk_module *module) {
    vk_string advice = {""};
    bool went_well =
        module->sim.frame_count && !vk_findings_with(&module->checker.findings, VK_ERROR);
    if (went_well || module->line[VK_CLK] == VK_NO_LINE)
        return advice;
    if (*module->bus_hint.text && !vk_module_has_verdict(module))
        return module->bus_hint;
    for (vk_pin pin = vk_first_pin(module->setup.part); pin < VK_PINS; pin++) {
        if (changes_of(wiring, module, pin))
            continue;
        vk_append(advice.text, sizeof advice.text,
                  "pin %s (%s) was never driven: is it made an output, and is it the right pin?",
                  vk_wiring_name(wiring, (int)module->line[pin]).text, vk_pin_key(pin));
        return advice;
    }
    if (changes_of(wiring, module, VK_DIO) > 2 * changes_of(wiring, module, VK_CLK))
        vk_append(advice.text, sizeof advice.text,
                  "dio moves more often than clk: are they swapped in %s?",
                  vk_circuit_pins_option(wiring->circuit));
    return advice;
}

static vk_string changed_pins(const vk_wiring *wiring) {
    vk_string list = {""};
    for (int pin = 0; pin < VK_MCU_PINS; pin++) {
        uint64_t changes = wiring->pins[pin].changes;
        if (changes)
            vk_append(list.text, sizeof list.text, "%s%s (%" PRIu64 " time%s)",
                      *list.text ? ", " : "", vk_wiring_name(wiring, pin).text, changes,
                      vk_plural(changes));
    }
    return list;
}

vk_string vk_explain_silent_pins(const vk_wiring *wiring, const vk_module *module,
                                 const char *advice) {
    vk_string changed = changed_pins(wiring);
    vk_string text = {""};
    vk_short_string next_step = vk_format_short(
        "%s%s%sclk=B,dio=C",
        module->line[VK_CLK] == VK_NO_LINE ? "say which are the chip's with " : "check --chip and ",
        wiring->circuit->settings.module_count ? "--module NAME:" : "--pins ",
        module->setup.part->bus.has_strobe ? "stb=A," : "");
    if (*changed.text)
        vk_append(text.text, sizeof text.text, "the pins that changed are %.300s; %s", changed.text,
                  *advice ? advice : next_step.text);
    else
        vk_append(text.text, sizeof text.text, "no pin changed; %s, or run longer with --for",
                  next_step.text);
    return text;
}

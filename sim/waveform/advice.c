/* Options that would make better sense of a file. */
#include "sim/waveform/guess.h"

#include <ctype.h>

/* Advice gets pasted into a shell, and the names in it come from the file. */
static vk_string shell_quoted(const char *text) {
    bool plain = true;
    vk_string quoted = {"'"};
    for (const char *at = text; *at; at++) {
        plain &= isalnum((unsigned char)*at) || strchr("_-.,=/:", *at);
        vk_append(quoted.text, sizeof quoted.text, *at == '\'' ? "'\\%c'" : "%c", *at);
    }
    vk_append(quoted.text, sizeof quoted.text, "'");
    return vk_printable(plain ? text : quoted.text);
}

vk_string vk_pins_argument(const vk_wave *wave, const char *prefix, const uint32_t line[VK_PINS]) {
    vk_string text = vk_printable(prefix);
    for (vk_pin pin = line[VK_STB] == VK_NO_LINE ? VK_CLK : VK_STB; pin < VK_PINS; pin++)
        vk_append(text.text, sizeof text.text, "%s=%s%s", vk_pin_key(pin),
                  vk_line_name(wave, line[pin]).text, pin == VK_DIO ? "" : ",");
    return shell_quoted(text.text);
}

vk_string vk_fresh_advice(const vk_source *source, const vk_setup *setup, const uint32_t *line) {
    vk_candidates moving[VK_PINS];
    vk_string advice = {""};
    if (!vk_lines_moving(&source->opening, &moving[VK_STB]))
        return advice;
    moving[VK_CLK] = moving[VK_DIO] = moving[VK_STB];
    vk_pin_guess pins = vk_guess_pins(&source->opening, moving, vk_given_reading(setup));
    if (!pins.found)
        return advice;
    vk_chip_guess chip = vk_guess_chip(source, pins.line, setup, vk_given_reading(setup));
    if (!chip.faultless)
        return advice;
    bool other_pins = false;
    for (vk_pin pin = 0; line && pin < VK_PINS; pin++) {
        if (line[pin] != VK_NO_LINE && pins.line[pin] != VK_NO_LINE && line[pin] != pins.line[pin])
            other_pins = true;
    }
    bool given_chip_fits = setup->part && strstr(chip.also_fits.text, setup->part->name);
    bool other_chip = chip.part != setup->part && !given_chip_fits;
    if (other_pins || other_chip)
        vk_append(advice.text, sizeof advice.text, "the traffic makes sense with");
    if (other_chip)
        vk_append(advice.text, sizeof advice.text, " --chip %s", chip.part->name);
    if (other_pins)
        vk_append(advice.text, sizeof advice.text, " --pins %s",
                  vk_pins_argument(&source->wave, "", pins.line).text);
    return advice;
}

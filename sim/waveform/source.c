/* Finds the pins, the chip and the resolution of a file. */
#include "sim/waveform/guess.h"

#include <ctype.h>

/* Changes kept: of the chip's own pins, and at most of all watched lines. */
enum { OPENING = 16384, LONGEST_OPENING = 786432 };

static void watch_only(vk_wave *wave, const vk_candidates choices[VK_PINS]) {
    memset(wave->watched, 0, wave->line_count);
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        for (unsigned i = 0; i < choices[pin].count; i++)
            wave->watched[choices[pin].at[i]] = 1;
    }
}

static bool read_opening(vk_source *source, size_t count, vk_error *error) {
    vk_batch *batch = malloc(sizeof *batch);
    vk_changes *opening = &source->opening;
    bool ok = batch || VK_NO_MEMORY(error);
    while (ok && !source->opening_is_all && opening->count < count) {
        ok = vk_wave_read(&source->wave, batch, error) &&
             (VK_RESERVE(*opening, opening->count + batch->count + 1) || VK_NO_MEMORY(error));
        if (!ok)
            break;
        memcpy(opening->at + opening->count, batch->at, batch->count * sizeof *batch->at);
        opening->count += batch->count;
        source->opening_is_all = !batch->count;
    }
    free(batch);
    return ok;
}

/* Advice gets pasted into a shell, and the names in it come from the file. */
static vk_string shell_quoted(const char *text) {
    bool plain = true;
    vk_string quoted = {"'"};
    for (const char *at = text; *at; at++) {
        plain &= isalnum((unsigned char)*at) || strchr("_-.,=/", *at);
        vk_append(quoted.text, sizeof quoted.text, *at == '\'' ? "'\\%c'" : "%c", *at);
    }
    vk_append(quoted.text, sizeof quoted.text, "'");
    return vk_printable(plain ? text : quoted.text);
}

static vk_string pins_option(const vk_wave *wave, const uint32_t line[VK_PINS]) {
    vk_string text = {""};
    for (vk_pin pin = line[VK_STB] == VK_NO_LINE ? VK_CLK : VK_STB; pin < VK_PINS; pin++)
        vk_append(text.text, sizeof text.text, "%s=%s%s", vk_pin_key(pin),
                  vk_line_name(wave, line[pin]).text, pin == VK_DIO ? "" : ",");
    vk_string option = {"--pins "};
    vk_append(option.text, sizeof option.text, "%s", shell_quoted(text.text).text);
    return option;
}

/* Guesses the pins and the chip again from the opening, and ignores the user's options. Returns
 * advice if the guess decodes without errors and differs from what is in use, or else "".
 * `line` holds the pins in use, and may be NULL. */
static vk_string fresh_advice(const vk_source *source, const vk_setup *setup,
                              const uint32_t *line) {
    vk_candidates moving[VK_PINS];
    vk_string advice = {""};
    if (!vk_lines_moving(&source->opening, &moving[VK_STB]))
        return advice;
    moving[VK_CLK] = moving[VK_DIO] = moving[VK_STB];
    vk_pin_guess pins = vk_guess_pins(&source->opening, moving, NULL);
    if (!pins.found)
        return advice;
    vk_chip_guess chip = vk_guess_chip(source, pins.line, setup);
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
        vk_append(advice.text, sizeof advice.text, " %s",
                  pins_option(&source->wave, pins.line).text);
    return advice;
}

vk_string vk_source_advice(const vk_source *source, const vk_setup *setup) {
    return fresh_advice(source, setup, source->line);
}

/* Lists the candidates for each pin: the signal that --pins names, or else all signals that have
 * one of the pin's usual names. */
static bool name_pins(vk_source *source, const vk_setup *setup, vk_candidates choices[VK_PINS],
                      vk_error *error) {
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        const char *given_name = setup->signal[pin].text;
        if (!*given_name) {
            choices[pin] = vk_lines_usually_named(&source->wave, pin);
            continue;
        }
        choices[pin] = (vk_candidates){.count = 1};
        if (!vk_line_named(&source->wave, given_name, &choices[pin].at[0], error))
            return VK_FAIL_IN(error, "%s: --pins", source->wave.input.name.text);
    }
    if (setup->part && !setup->part->bus.has_strobe)
        choices[VK_STB].count = 0;
    return true;
}

/* Chooses among the candidates by how the signals behave. A pin with no candidate may be any line
 * that changes. If nothing fits, a second pass ignores the usual names, but still obeys --pins. */
static bool guess_pins(vk_source *source, const vk_setup *setup, const vk_candidates named[VK_PINS],
                       vk_error *error) {
    vk_candidates choices[VK_PINS];
    vk_candidates moving;
    vk_pin_guess guess = {.found = false};
    if (!vk_lines_moving(&source->opening, &moving))
        moving.count = 0;
    for (int trust_names = 1; trust_names >= 0 && !guess.found; trust_names--) {
        for (vk_pin pin = 0; pin < VK_PINS; pin++) {
            bool given_by_user = *setup->signal[pin].text;
            bool use_names = named[pin].count && (trust_names || given_by_user);
            choices[pin] = use_names ? named[pin] : moving;
        }
        guess = vk_guess_pins(&source->opening, choices, setup->part);
    }
    bool all_named = true;
    vk_pin first_needed = setup->part ? vk_first_pin(setup->part) : VK_CLK;
    for (vk_pin pin = first_needed; pin < VK_PINS; pin++) {
        if (!named[pin].count)
            all_named = false;
    }
    /* If signals with the usual names tie, they are copies of one wire, so either will do. */
    if (guess.tied && !all_named)
        return VK_WAVE_FAIL(&source->wave, error, "two choices of pins fit equally; give %s or %s",
                            pins_option(&source->wave, guess.line).text,
                            pins_option(&source->wave, guess.rival).text);
    source->pins_guessed = guess.found;
    if (guess.found)
        memcpy(source->line, guess.line, sizeof guess.line);
    if (guess.found || all_named)
        return true;
    vk_string advice = fresh_advice(source, setup, NULL);
    if (*advice.text && setup->part)
        return VK_WAVE_FAIL(&source->wave, error, "no signals behave as the pins of %s; %s",
                            vk_part_label(setup->part).text, advice.text);
    return VK_WAVE_FAIL(&source->wave, error,
                        "no signals have the pins' usual names or behave as the chip's bus; "
                        "give --pins stb=A,clk=B,dio=C. The file has %s",
                        vk_signal_list(&source->wave).text);
}

static bool find_pins(vk_source *source, const vk_setup *setup, vk_error *error) {
    vk_wave *wave = &source->wave;
    vk_candidates choices[VK_PINS];
    if (!name_pins(source, setup, choices, error))
        return false;
    /* With no chip given, look for STB if a signal has its name or there are lines to spare. */
    bool needs_strobe = choices[VK_STB].count || wave->line_count > 2;
    if (setup->part)
        needs_strobe = setup->part->bus.has_strobe;
    bool settled = true;   /* each needed pin has exactly one candidate */
    bool all_named = true; /* each needed pin has at least one */
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        source->line[pin] = choices[pin].count ? choices[pin].at[0] : VK_NO_LINE;
        if (pin == VK_STB && !needs_strobe)
            continue;
        if (choices[pin].count != 1)
            settled = false;
        if (choices[pin].count == 0)
            all_named = false;
    }
    /* If the file has few lines, read them all at first, to give advice if the names are wrong. */
    if (wave->line_count > VK_MAX_CANDIDATES && (all_named || wave->line_count > VK_MAX_CHANNELS))
        watch_only(wave, choices);
    /* A guess needs a longer opening if other signals may fill most of it. */
    bool no_other_lines = wave->line_count <= VK_PINS;
    bool nothing_to_guess = settled && setup->part;
    if (!read_opening(source, no_other_lines || nothing_to_guess ? OPENING : LONGEST_OPENING,
                      error))
        return false;
    if (!settled && !guess_pins(source, setup, choices, error))
        return false;
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        vk_pin next = (pin + 1) % VK_PINS;
        if (source->line[pin] == source->line[next])
            return VK_WAVE_FAIL(&source->wave, error,
                                "%s and %s are the same signal; give each its own with --pins",
                                vk_pin_name(pin), vk_pin_name(next));
    }
    return true;
}

static bool choose_chip(vk_source *source, vk_setup *setup, vk_error *error) {
    vk_chip_guess guess = vk_guess_chip(source, source->line, setup);
    if (guess.rival && !guess.faultless) {
        vk_string advice = vk_source_advice(source, setup);
        return VK_WAVE_FAIL(
            &source->wave, error,
            "no chip takes the traffic without errors, and it fits %s and %s equally; %s",
            guess.part->name, guess.rival->name,
            *advice.text ? advice.text
                         : "name the chip with --chip to see them; the bit order or "
                           "the pins may be wrong");
    }
    if (guess.rival)
        return VK_WAVE_FAIL(&source->wave, error,
                            "the traffic fits %s and %s equally; name the chip with --chip",
                            guess.part->name, guess.rival->name);
    /* With no frame, any chip on these pins can say what was seen. */
    setup->part = guess.part
                      ? guess.part
                      : vk_part_find(source->line[VK_STB] == VK_NO_LINE ? "tm1637" : "vk1638");
    source->chip_guessed = true;
    source->also_fits = guess.also_fits;
    return true;
}

static bool connect_one_module(vk_source *source, vk_module *module, vk_error *error) {
    vk_setup *setup = &module->setup;
    if (!find_pins(source, setup, error) || (!setup->part && !choose_chip(source, setup, error)))
        return false;
    if (!setup->part->bus.has_strobe)
        source->line[VK_STB] = VK_NO_LINE;
    source->line_count = VK_PINS;
    for (vk_pin pin = vk_first_pin(setup->part); pin < VK_PINS; pin++)
        module->line[pin] = pin;
    return true;
}

/* The circuit's line for a line of the file. It is added if it is new. */
static bool share_line(vk_source *source, uint32_t file_line, uint32_t *line, vk_error *error) {
    *line = 0;
    while (*line < source->line_count && source->line[*line] != file_line)
        ++*line;
    if (*line == VK_SAMPLE_LINES)
        return VK_FAIL(error, "the modules may use at most %d signals together", VK_SAMPLE_LINES);
    source->line[*line] = file_line;
    source->line_count = VK_MAX(source->line_count, *line + 1);
    return true;
}

static bool connect_named_module(vk_source *source, vk_module *module, vk_error *error) {
    for (vk_pin pin = vk_first_pin(module->setup.part); pin < VK_PINS; pin++) {
        uint32_t file_line = VK_NO_LINE;
        if (!vk_line_named(&source->wave, module->setup.signal[pin].text, &file_line, error) ||
            !share_line(source, file_line, &module->line[pin], error))
            return false;
        for (vk_pin other = 0; other < pin; other++) {
            if (module->line[other] == module->line[pin])
                return VK_FAIL(error, "%s and %s are the same signal; give each its own",
                               vk_pin_name(other), vk_pin_name(pin));
        }
    }
    return true;
}

static void watch_chosen_lines(vk_source *source) {
    memset(source->wave.watched, 0, source->wave.line_count);
    for (unsigned i = 0; i < source->line_count; i++) {
        if (source->line[i] != VK_NO_LINE)
            source->wave.watched[source->line[i]] = 1;
    }
}

static bool connect_several_modules(vk_source *source, vk_circuit *circuit, vk_error *error) {
    for (size_t i = 0; i < circuit->modules.count; i++) {
        if (!connect_named_module(source, circuit->modules.at[i], error)) {
            vk_circuit_fail_in(circuit, i, error);
            return VK_FAIL_IN(error, "%s", source->wave.input.name.text);
        }
    }
    watch_chosen_lines(source);
    return read_opening(source, OPENING, error);
}

/* The length of one sample, or 0 if times are exact. */
static vk_time find_resolution(vk_source *source) {
    const vk_wave *wave = &source->wave;
    if (!wave->sampled || wave->timeless)
        return 0;
    source->rate_guessed = wave->sample_rate <= 0;
    if (source->rate_guessed)
        return vk_guess_resolution(&source->opening);
    return (vk_time)((double)VK_SECOND / wave->sample_rate + 0.5);
}

bool vk_source_open(vk_source *source, const char *path, vk_circuit *circuit, vk_error *error) {
    vk_wave *wave = &source->wave;
    *source = (vk_source){.reader = NULL};
    if (!vk_wave_open(wave, path, &circuit->settings.hints, error))
        return false;
    bool connected = circuit->modules.count == 1
                         ? connect_one_module(source, circuit->modules.at[0], error)
                         : connect_several_modules(source, circuit, error);
    if (!connected)
        return false;
    vk_time resolution = find_resolution(source);
    for (size_t i = 0; i < circuit->modules.count; i++) {
        vk_module *module = circuit->modules.at[i];
        module->from_file = true;
        module->setup.timeless = wave->timeless;
        module->setup.resolution = resolution;
        for (vk_pin pin = vk_first_pin(module->setup.part); pin < VK_PINS; pin++)
            module->signal[pin] = vk_line_name(wave, source->line[module->line[pin]]);
    }
    watch_chosen_lines(source);
    return vk_read_ahead_start(source, error) && vk_circuit_power_on(circuit, source->first, error);
}

void vk_source_close(vk_source *source) {
    vk_read_ahead_stop(source);
    vk_wave_close(&source->wave);
    free(source->opening.at);
    source->opening = (vk_changes){0};
}

/* Chooses the file's line for each pin of one module: by --pins, by name, or by behaviour. */
#include "sim/waveform/guess.h"

enum { LONGEST_OPENING = 786432 }; /* changes of all watched lines */

static void watch_only(vk_wave *wave, const vk_candidates choices[VK_PINS]) {
    memset(wave->watched, 0, wave->line_count);
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        for (unsigned i = 0; i < choices[pin].count; i++)
            wave->watched[choices[pin].at[i]] = 1;
    }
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

vk_pin_guess vk_guess_pins_in_any_reading(const vk_source *source, const vk_setup *setup,
                                          const vk_candidates choices[VK_PINS]) {
    vk_reading reading = vk_given_reading(setup);
    reading.part = setup->part;
    vk_pin_guess given = vk_guess_pins(&source->opening, choices, reading);
    for (unsigned i = 0; !given.convincing && vk_other_reading(setup, i, &reading); i++) {
        if (reading.swapped[0] != reading.swapped[1])
            continue; /* the guess tries every order of the lines anyway */
        reading.part = setup->part;
        vk_pin_guess other = vk_guess_pins(&source->opening, choices, reading);
        if (other.convincing && other.points > 2 * given.points)
            return other;
    }
    return given;
}

/* "D1, D2", or "" if every line moves or the file has too many to tell. */
static vk_string still_lines(const vk_wave *wave, const vk_candidates *moving) {
    vk_string list = {""};
    for (uint32_t line = 0; line < wave->line_count && wave->line_count <= VK_MAX_CANDIDATES;
         line++) {
        bool moves = false;
        for (unsigned i = 0; i < moving->count; i++)
            moves |= moving->at[i] == line;
        if (!moves)
            vk_append(list.text, sizeof list.text, "%s%.32s", *list.text ? ", " : "",
                      vk_line_name(wave, line).text);
    }
    return list;
}

static bool fail_to_find(const vk_source *source, const vk_setup *setup, bool strobe_is_named,
                         const vk_candidates *moving, vk_error *error) {
    const vk_wave *wave = &source->wave;
    const vk_part *part = setup->part;
    bool has_strobe = !part || part->bus.has_strobe;
    const char *pins = has_strobe ? "stb=A,clk=B,dio=C" : "clk=A,dio=B";
    vk_string advice = vk_fresh_advice(source, setup, NULL);
    vk_string still = still_lines(wave, moving);
    if (*advice.text && part)
        return VK_WAVE_FAIL(wave, error, "no signals behave as the pins of %s; %s",
                            vk_part_label(part).text, advice.text);
    if (part && *still.text && moving->count + 1 + vk_first_pin(part) == VK_PINS)
        return VK_WAVE_FAIL(wave, error,
                            "%s needs %u lines, and one is stuck or was not recorded: there is no "
                            "edge on %s. Check that probe and its wire, or give --pins %s",
                            vk_part_label(part).text, moving->count + 1, still.text, pins);
    if (part && has_strobe && !strobe_is_named && moving->count == 2)
        return VK_WAVE_FAIL(wave, error,
                            "only two signals move, so there is no STB, and %s needs it to find "
                            "the frames; record STB too. The file has %s",
                            vk_part_label(part).text, vk_signal_list(wave).text);
    return VK_WAVE_FAIL(wave, error,
                        "no signals have the pins' usual names or behave as the chip's bus; "
                        "give --pins %s. The file has %s",
                        pins, vk_signal_list(wave).text);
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
        guess = vk_guess_pins_in_any_reading(source, setup, choices);
    }
    bool all_named = true;
    vk_pin first_needed = setup->part ? vk_first_pin(setup->part) : VK_CLK;
    for (vk_pin pin = first_needed; pin < VK_PINS; pin++) {
        if (!named[pin].count)
            all_named = false;
    }
    /* If signals with the usual names tie, they are copies of one wire, so either will do. */
    if (guess.tied && !all_named)
        return VK_WAVE_FAIL(&source->wave, error,
                            "two choices of pins fit equally; give --pins %s or --pins %s",
                            vk_pins_argument(&source->wave, "", guess.line).text,
                            vk_pins_argument(&source->wave, "", guess.rival).text);
    source->pins_guessed = guess.found;
    if (guess.found)
        memcpy(source->line, guess.line, sizeof guess.line);
    if (guess.found && !all_named && 5 * guess.rival_points > 4 * guess.points)
        source->doubtful_pins = vk_pins_argument(&source->wave, "", guess.rival);
    return guess.found || all_named ||
           fail_to_find(source, setup, named[VK_STB].count, &moving, error);
}

bool vk_choose_pins(vk_source *source, const vk_setup *setup, vk_error *error) {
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
    if (!vk_read_opening(source, no_other_lines || nothing_to_guess ? VK_OPENING : LONGEST_OPENING,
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

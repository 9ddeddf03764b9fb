/* Frames on lines that no module of the circuit uses. They are looked for in the file's opening. */
#include "sim/waveform/guess.h"

/* The search for a module that shares no line grows with the cube of this. */
enum { MOST_LINES_FOR_A_WHOLE_BUS = 6 };

/* Whether `line` is another probe on the wire of `used`. The host's side of DIO and the wire itself
 * differ while the chip answers, so they need only agree at most rises of `clk`. */
static bool is_copy(const vk_changes *opening, uint32_t line, uint32_t used, uint32_t clk) {
    bool line_low = false;
    bool used_low = false;
    bool clk_low = false;
    size_t clocks = 0;
    size_t differences = 0;
    for (const vk_change *change = opening->at; change < opening->at + opening->count; change++) {
        bool low = change->level == VK_LOW;
        if (change->line == line)
            line_low = low;
        if (change->line == used)
            used_low = low;
        if (change->line != clk)
            continue;
        clocks += clk_low && !low;
        differences += clk_low && !low && line_low != used_low;
        clk_low = low;
    }
    return 4 * differences <= clocks;
}

static uint32_t file_line(const vk_source *source, uint32_t circuit_line) {
    return source->lines_are_the_files ? circuit_line : source->line[circuit_line];
}

static bool is_used(const vk_source *source, const vk_circuit *circuit, uint32_t line) {
    for (size_t i = 0; i < circuit->modules.count; i++) {
        const uint32_t *used = circuit->modules.at[i]->line;
        for (vk_pin pin = 0; pin < VK_PINS; pin++) {
            if (used[pin] != VK_NO_LINE && file_line(source, used[pin]) == line)
                return true;
        }
    }
    return false;
}

static void add_candidate(vk_candidates *lines, uint32_t line) {
    for (unsigned i = 0; i < lines->count; i++) {
        if (lines->at[i] == line)
            return;
    }
    if (lines->count < VK_MAX_CANDIDATES)
        lines->at[lines->count++] = line;
}

/* Whether a module of the circuit already gets these frames. A module is told apart from its
 * neighbours by `own_pin`: its strobe, or else its data line. */
static bool is_checked(const vk_source *source, const vk_circuit *circuit,
                       const uint32_t line[VK_PINS], vk_pin own_pin) {
    for (size_t i = 0; i < circuit->modules.count; i++) {
        const uint32_t *used = circuit->modules.at[i]->line;
        /* A two-wire chip on the data line of a three-wire bus is only the wrong chip. */
        vk_pin pin = used[own_pin] == VK_NO_LINE ? VK_DIO : own_pin;
        if (is_copy(&source->opening, line[pin], file_line(source, used[pin]), line[VK_CLK]))
            return true;
    }
    return false;
}

/* Looks for a module whose strobe, or else whose data line, is `line`. */
static bool find_module(const vk_source *source, const vk_circuit *circuit,
                        const vk_candidates shared[VK_PINS], uint32_t line, vk_pin own_pin,
                        vk_string *option) {
    const vk_setup *setup = &circuit->modules.at[0]->setup;
    vk_candidates choices[VK_PINS] = {{.count = 0}, shared[VK_CLK], shared[VK_DIO]};
    vk_reading reading = vk_given_reading(setup);
    choices[own_pin] = (vk_candidates){{line}, 1};
    reading.part = own_pin == VK_STB ? vk_part_find("vk1638") : NULL;
    vk_pin_guess pins = vk_guess_pins(&source->opening, choices, reading);
    if (!pins.convincing || is_checked(source, circuit, pins.line, own_pin))
        return false;
    vk_chip_guess chip = vk_guess_chip(source, pins.line, setup, vk_given_reading(setup));
    if (!chip.makes_sense || chip.part->bus.has_strobe != (own_pin == VK_STB))
        return false;
    *option =
        vk_pins_argument(&source->wave, vk_format_short("%s:", chip.part->name).text, pins.line);
    return true;
}

static vk_candidates spare_lines(const vk_source *source, const vk_circuit *circuit) {
    vk_candidates moving;
    vk_candidates spare = {.count = 0};
    if (!vk_lines_moving(&source->opening, &moving))
        return spare;
    for (unsigned i = 0; i < moving.count; i++) {
        if (!is_used(source, circuit, moving.at[i]))
            add_candidate(&spare, moving.at[i]);
    }
    return spare;
}

void vk_look_for_other_modules(const vk_source *source, vk_circuit *circuit) {
    vk_module *first = circuit->modules.at[0];
    vk_findings *findings = &first->checker.findings;
    /* With no frame of its own, the module is on the wrong pins, and other advice says so. */
    if (source->wave.line_count <= VK_PINS - vk_first_pin(first->setup.part) ||
        !first->sim.frame_count)
        return;
    vk_candidates spare = spare_lines(source, circuit);
    vk_candidates shared[VK_PINS] = {{.count = 0}};
    for (vk_pin pin = VK_CLK; pin < VK_PINS; pin++) {
        for (size_t i = 0; i < circuit->modules.count; i++)
            add_candidate(&shared[pin], file_line(source, circuit->modules.at[i]->line[pin]));
        for (unsigned i = 0; spare.count <= MOST_LINES_FOR_A_WHOLE_BUS && i < spare.count; i++)
            add_candidate(&shared[pin], spare.at[i]);
    }
    for (unsigned i = 0; i < spare.count; i++) {
        vk_string option;
        if (!find_module(source, circuit, shared, spare.at[i], VK_STB, &option) &&
            !find_module(source, circuit, shared, spare.at[i], VK_DIO, &option))
            continue;
        VK_REPORT(findings, VK_RULE_OTHER_MODULE, vk_time_place(first->sim.start),
                  "%s %.60s carries frames for another module, which are not checked\n"
                  "to check all, name each with --module; this one is --module %s",
                  source->lines_are_the_files ? "pin" : "the signal",
                  vk_line_name(&source->wave, spare.at[i]).text, option.text);
        vk_findings_sort(findings);
    }
}

#include "sim/waveform/pin_log.h"

#include "sim/waveform/guess.h"

bool vk_pin_log_open(vk_pin_log *log, uint32_t pin_count) {
    *log = (vk_pin_log){.pins = calloc(pin_count, sizeof *log->pins), .pin_count = pin_count};
    return log->pins;
}

/* Each pin has its own limit, so that a busy one cannot crowd out a display that starts late. No
 * guess reads more changes than that of all its lines together. */
void vk_pin_log_add(vk_pin_log *log, vk_time time, uint32_t pin, vk_pin_state state) {
    vk_change change = {time, pin, state == VK_PIN_LOW ? VK_LOW : VK_FLOATING};
    if (state == VK_PIN_HIGH)
        change.level = VK_HIGH;
    if (log->pins[pin].changes < VK_OPENING && VK_PUSH(log->changes, change))
        log->pins[pin].changes++;
}

static bool has_line(const vk_candidates *lines, uint32_t line) {
    for (unsigned i = 0; i < lines->count; i++) {
        if (lines->at[i] == line)
            return true;
    }
    return false;
}

/* In the order of their numbers. A pin that was only set once cannot be a display's. */
static vk_candidates busiest_pins(const vk_pin_log *log) {
    for (unsigned fewest = 2;; fewest += 1 + fewest / 4) {
        vk_candidates pins = {.count = 0};
        size_t count = 0;
        for (uint32_t pin = 0; pin < log->pin_count; pin++) {
            if (log->pins[pin].changes >= fewest && !log->pins[pin].left_out &&
                count++ < VK_MAX_CANDIDATES)
                pins.at[pins.count++] = pin;
        }
        if (count <= VK_MAX_CANDIDATES)
            return pins;
    }
}

static void close_source(vk_source *source) {
    free(source->wave.signals.at);
    free(source->opening.at);
}

/* A source with the changes of these pins alone. Close it whether or not this succeeds. */
static bool open_source(vk_source *source, const vk_pin_log *log, const vk_candidates *pins) {
    bool ok = true;
    *source = (vk_source){.wave.line_count = log->pin_count, .lines_are_the_files = true};
    for (unsigned i = 0; ok && i < pins->count; i++) {
        char *name = log->pins[pins->at[i]].name.text;
        vk_signal signal = {name, name, .width = 1, .first_line = pins->at[i], .line_count = 1};
        ok = VK_PUSH(source->wave.signals, signal) &&
             VK_PUSH(source->opening, ((vk_change){0, pins->at[i], VK_FLOATING}));
    }
    for (size_t i = 0; ok && i < log->changes.count; i++)
        ok = !has_line(pins, log->changes.at[i].line) ||
             VK_PUSH(source->opening, log->changes.at[i]);
    return ok;
}

static vk_time first_change(const vk_pin_log *log, uint32_t pin) {
    for (size_t i = 0; i < log->changes.count; i++) {
        if (log->changes.at[i].line == pin)
            return log->changes.at[i].time;
    }
    return VK_NEVER;
}

/* Two displays on one clock fit equally. The one that the program sets up first is taken. */
static const uint32_t *first_of_equals(const vk_pin_log *log, const vk_pin_guess *guess) {
    for (vk_pin pin = 0; guess->tied && pin < VK_PINS; pin++) {
        if (guess->line[pin] != guess->rival[pin])
            return first_change(log, guess->rival[pin]) < first_change(log, guess->line[pin])
                       ? guess->rival
                       : guess->line;
    }
    return guess->line;
}

static bool find_pins(const vk_pin_log *log, const vk_source *source, const vk_candidates *pins,
                      const vk_setup *setup, vk_found_display *found) {
    const vk_candidates choices[VK_PINS] = {*pins, *pins, *pins};
    vk_pin_guess guess = vk_guess_pins_in_any_reading(source, setup, choices);
    memcpy(found->pin, first_of_equals(log, &guess), sizeof found->pin);
    found->convincing = guess.convincing;
    return guess.found;
}

vk_found_display vk_pin_log_find(const vk_pin_log *log, const vk_module *module,
                                 const vk_part *part) {
    vk_found_display found = {.part = NULL};
    vk_setup setup = {.part = part, .trace = VK_TRACE_HOST, .variant = module->setup.variant};
    vk_source source;
    bool has_pins = module->line[VK_CLK] != VK_NO_LINE;
    vk_candidates pins = has_pins ? (vk_candidates){.count = 0} : busiest_pins(log);
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        found.pin[pin] = module->line[pin];
        if (module->line[pin] != VK_NO_LINE)
            pins.at[pins.count++] = module->line[pin];
    }
    bool ok = open_source(&source, log, &pins) &&
              (has_pins || find_pins(log, &source, &pins, &setup, &found));
    found.part = ok ? part : NULL;
    if (ok && !part) {
        memcpy(source.line, found.pin, sizeof found.pin);
        vk_chip_guess chip = vk_guess_chip_in_any_reading(&source, &setup);
        found.part = chip.part;
        found.convincing |= has_pins && chip.makes_sense;
        found.also_fits = chip.also_fits;
        found.doubtful_chip = chip.doubt;
    }
    if (found.part && !found.part->bus.has_strobe)
        found.pin[VK_STB] = VK_NO_LINE;
    close_source(&source);
    return found;
}

void vk_pin_log_look_for_other_modules(const vk_pin_log *log, vk_circuit *circuit) {
    vk_candidates pins = busiest_pins(log);
    vk_source source;
    if (open_source(&source, log, &pins))
        vk_look_for_other_modules(&source, circuit);
    close_source(&source);
}

void vk_pin_log_close(vk_pin_log *log) {
    free(log->pins);
    free(log->changes.at);
    *log = (vk_pin_log){.pins = NULL};
}

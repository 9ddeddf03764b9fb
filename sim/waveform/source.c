/* Connects a circuit to a file, and finds the chip and the resolution. */
#include "sim/waveform/guess.h"

bool vk_read_opening(vk_source *source, size_t count, vk_error *error) {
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

bool vk_other_reading(const vk_setup *setup, unsigned index, vk_reading *reading) {
    const vk_reading others[] = {
        {.deglitch = 200 * VK_NS},
        {.inverted = VK_ALL_HIGH},
        {.inverted = vk_pins_with(0, VK_CLK, VK_PIN_HIGH)}, /* also undoes SPI mode 1 */
        {.swapped = {VK_CLK, VK_DIO}},
    };
    if (index == VK_COUNT(others))
        return false;
    *reading = others[index];
    reading->inverted ^= setup->inverted;
    reading->deglitch = VK_MAX(reading->deglitch, setup->hints.deglitch);
    return true;
}

vk_chip_guess vk_guess_chip_in_any_reading(const vk_source *source, const vk_setup *setup) {
    vk_chip_guess given = vk_guess_chip(source, source->line, setup, vk_given_reading(setup));
    vk_reading reading;
    for (unsigned i = 0; !given.makes_sense && vk_other_reading(setup, i, &reading); i++) {
        vk_chip_guess other = vk_guess_chip(source, source->line, setup, reading);
        if (other.makes_sense)
            return other;
    }
    return given;
}

static bool choose_chip(vk_source *source, vk_setup *setup, vk_error *error) {
    vk_chip_guess guess = vk_guess_chip_in_any_reading(source, setup);
    if (guess.rival && !guess.faultless) {
        vk_string advice = vk_fresh_advice(source, setup, source->line);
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
    source->doubtful_chip = guess.doubt;
    return true;
}

static bool connect_one_module(vk_source *source, vk_module *module, vk_error *error) {
    vk_setup *setup = &module->setup;
    if (!vk_choose_pins(source, setup, error) ||
        (!setup->part && !choose_chip(source, setup, error)))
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
    /* In a file with few lines, the others are read too, since they may carry another module. */
    if (source->wave.line_count > VK_MAX_CANDIDATES)
        watch_chosen_lines(source);
    return vk_read_opening(source, VK_OPENING, error);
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
        for (vk_pin pin = vk_first_pin(module->setup.part); pin < VK_PINS; pin++) {
            module->signal[pin] = vk_line_name(wave, source->line[module->line[pin]]);
            source->inverted |=
                vk_pins_with(0, module->line[pin], vk_pin_get(module->setup.inverted, pin));
        }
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

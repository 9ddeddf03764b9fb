#include "sim/firmware/wiring.h"

#include "sim/base/units.h"

#include <inttypes.h>

static const char *const option_names[VK_PINS] = {"stb", "clk", "dio"};

int vk_arduino_pin(const char *name, unsigned last_digital, unsigned last_analog) {
    enum { A0 = 14 };
    uint64_t number = 0;
    bool analog = vk_starts_with(name, "A");
    const char *digits = name + (analog || vk_starts_with(name, "D"));
    if (!vk_parse_count(digits, analog ? last_analog : last_digital, &number))
        return VK_NO_PIN;
    return (int)number + (analog ? A0 : 0);
}

static void note_finding(void *context, vk_finding *finding, vk_place place) {
    (void)finding, (void)place;
    ((vk_wiring *)context)->new_finding = true;
}

static bool find_pin(const vk_wiring *wiring, const char *name, int *pin, vk_error *error) {
    *pin = wiring->find(wiring->processor, name);
    return *pin != VK_NO_PIN ||
           VK_FAIL(error, "--pins: there is no pin '%s'; name them as %s", name, wiring->examples);
}

static bool join_given(vk_wiring *wiring, vk_error *error) {
    const vk_setup *setup = &wiring->live->setup;
    for (vk_pin pin = vk_first_pin(setup->part); pin < VK_PINS; pin++) {
        vk_string names = setup->signal[pin];
        char *second = names.text;
        const char *first = pin == VK_DIO ? strsep(&second, "+") : second;
        if (!*first)
            return VK_FAIL(error, "--pins: %s needs %s= too", vk_part_label(setup->part).text,
                           option_names[pin]);
        if (!find_pin(wiring, first, &wiring->pin[pin], error) ||
            (pin == VK_DIO && second && !find_pin(wiring, second, &wiring->listener, error)))
            return false;
        for (vk_pin other = 0; other < pin; other++) {
            if (wiring->pin[other] == wiring->pin[pin])
                return VK_FAIL(error, "--pins: %s and %s are the same pin", option_names[other],
                               option_names[pin]);
        }
    }
    return true;
}

bool vk_wiring_join(vk_wiring *wiring, int scl, int sda, vk_error *error) {
    bool given = vk_setup_has(&wiring->live->setup, "pins");
    bool i2c = !given && wiring->live->setup.part->commands == VK_COMMANDS_OPCODES;
    wiring->pin[VK_STB] = wiring->listener = VK_NO_PIN;
    wiring->pin[VK_CLK] = i2c ? scl : VK_NO_PIN;
    wiring->pin[VK_DIO] = i2c ? sda : VK_NO_PIN;
    memset(wiring->flags, VK_PIN_FLOATING, sizeof wiring->flags);
    wiring->observer = (vk_observer){.context = wiring, .finding = note_finding};
    vk_sim_observe(&wiring->live->sim, &wiring->observer);
    return !given || join_given(wiring, error);
}

void vk_wiring_set(vk_wiring *wiring, int pin, uint32_t flags) {
    wiring->changes[pin] += wiring->flags[pin] != flags;
    wiring->flags[pin] = (uint8_t)flags;
}

static uint32_t chip_pins(const vk_wiring *wiring) {
    uint32_t pins = VK_ALL_FLOATING;
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        if (wiring->pin[pin] != VK_NO_PIN)
            pins = vk_pins_with(pins, pin, wiring->flags[wiring->pin[pin]]);
    }
    /* Where a second pin listens, the first drives through a resistor, which the chip overcomes. */
    if (wiring->listener != VK_NO_PIN && vk_pin_is(pins, VK_DIO, VK_PIN_HIGH) &&
        wiring->live->sim.chip.bus.replying)
        pins = vk_pins_with(pins, VK_DIO, VK_PIN_FLOATING);
    return pins;
}

bool vk_wiring_changed(const vk_wiring *wiring) {
    return chip_pins(wiring) != wiring->live->sim.pins;
}

/* A finding describes its worst case, which may be a few edges old. */
static void trace_findings(vk_wiring *wiring) {
    vk_findings *findings = &wiring->live->sim.findings;
    wiring->new_finding = false;
    for (vk_finding *found = findings->at; found < findings->at + findings->count; found++) {
        vk_time *traced = &wiring->traced[found->rule][found->severity];
        if (*traced == found->place.time + 1)
            continue;
        *traced = found->place.time + 1;
        found->origin[0] = 0;
        for (const vk_calls *calls = wiring->recent; calls < wiring->recent + VK_RECENT_CALLS;
             calls++) {
            if (calls->time == found->place.time && calls->depth)
                vk_copy(found->origin, sizeof found->origin,
                        vk_debug_info_text(wiring->debug, calls->addresses, calls->depth).text);
        }
    }
}

static void remember(vk_wiring *wiring, const vk_calls *calls) {
    wiring->recent[wiring->next_recent++ % VK_RECENT_CALLS] = *calls;
    if (wiring->new_finding)
        trace_findings(wiring);
}

void vk_wiring_flush(vk_wiring *wiring, const vk_calls *calls) {
    /* An edge may begin a reply, and so change how the data line is driven. */
    while (vk_wiring_changed(wiring))
        vk_live_put(wiring->live, (vk_sample){calls->time, chip_pins(wiring)});
    remember(wiring, calls);
}

static vk_pin chip_pin(const vk_wiring *wiring, int pin) {
    vk_pin found = 0;
    while (found < VK_PINS && wiring->pin[found] != pin)
        found++;
    return pin == wiring->listener ? VK_DIO : found;
}

bool vk_wiring_is_joined(const vk_wiring *wiring, int pin) {
    return pin != VK_NO_PIN && chip_pin(wiring, pin) != VK_PINS;
}

bool vk_wiring_read(vk_wiring *wiring, int pin, vk_time time, const vk_calls *calls) {
    vk_sim *sim = &wiring->live->sim;
    vk_pin which = chip_pin(wiring, pin);
    if (which == VK_DIO && !calls) {
        vk_sim_wait(sim, time);
        return vk_sim_wire(sim);
    }
    bool level = vk_live_read(wiring->live, time, which);
    if (wiring->new_finding && calls)
        remember(wiring, calls);
    return level;
}

vk_string vk_wiring_advice(const vk_wiring *wiring) {
    const vk_sim *sim = &wiring->live->sim;
    const int *pins = wiring->pin;
    vk_string advice = {""};
    if (pins[VK_CLK] == VK_NO_PIN ||
        (sim->frame_count && !vk_findings_with(&sim->findings, VK_ERROR)))
        return advice;
    for (vk_pin pin = vk_first_pin(sim->chip.part); pin < VK_PINS && !*advice.text; pin++) {
        if (!wiring->changes[pins[pin]])
            vk_append(
                advice.text, sizeof advice.text,
                "pin %s (%s) was never driven: is it made an output, and is it the right pin?",
                wiring->name(pins[pin]).text, option_names[pin]);
    }
    if (!*advice.text && wiring->changes[pins[VK_DIO]] > 2 * wiring->changes[pins[VK_CLK]])
        return vk_printable("dio moves more often than clk: are they swapped in --pins?");
    return advice;
}

bool vk_wiring_conclude(vk_wiring *wiring, const char *name, vk_error *error) {
    const vk_sim *sim = &wiring->live->sim;
    vk_string moved = {""};
    trace_findings(wiring);
    if (sim->frame_count || vk_findings_with(&sim->findings, VK_ERROR))
        return true;
    for (int pin = 0; pin < VK_MCU_PINS; pin++) {
        if (wiring->changes[pin])
            vk_append(moved.text, sizeof moved.text, "%s%s (%" PRIu64 " time%s)",
                      *moved.text ? ", " : "", wiring->name(pin).text, wiring->changes[pin],
                      vk_plural(wiring->changes[pin]));
    }
    vk_string advice = vk_wiring_advice(wiring);
    if (*advice.text && *moved.text)
        return VK_FAIL(error,
                       "%s: no frame reached the chip in %s; the pins that changed are %s; %s",
                       name, vk_time_text(sim->now).text, moved.text, advice.text);
    return VK_FAIL(error, "%s: no frame reached the chip in %s; %s%s; %s--pins %sclk=B,dio=C%s",
                   name, vk_time_text(sim->now).text,
                   *moved.text ? "the pins that changed are " : "no pin changed", moved.text,
                   wiring->pin[VK_CLK] == VK_NO_PIN ? "say which are the chip's with "
                                                    : "check --chip and ",
                   vk_first_pin(sim->chip.part) == VK_STB ? "stb=A," : "",
                   *moved.text ? "" : ", or run longer with --for");
}

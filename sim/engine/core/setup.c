#include "sim/engine/core/setup.h"

#include "sim/engine/board/keys.h"
#include "sim/engine/rules/findings.h"

#include <strings.h>

typedef enum {
    CHIP,
    BOARD,
    PINS,
    PRESS,
    WARM,
    TRACE,
    SAMPLE_RATE,
    TIMESCALE,
    THRESHOLD,
    POWER_ON,
    RC,
    OSC,
    SEED,
    VARIANT,
    STRICT,
    ALLOW,
    SETTINGS
} setting;

/* clang-format off */
const vk_setting_info vk_settings[SETTINGS] = {
    [CHIP] = {"chip", "NAME", "vk1638, tm1637, ... (see 'vksim chips')", false},
    [BOARD] = {"board", "NAME|FILE", "how LEDs and keys are wired (see 'vksim boards')", false},
    [PINS] = {"pins", "stb=A,clk=B,dio=C", "what each of the chip's pins is joined to", true},
    [PRESS] = {"press", "KEY@FROM..TO", "hold a key, as S1@10ms..60ms or K3:KS1@10ms..; repeatable", false},
    [WARM] = {"warm", NULL, "the chip was running before the recording began", false},
    [TRACE] = {"trace", "host|wire", "the data signal is the host's drive alone, or the shared wire", true},
    [SAMPLE_RATE] = {"sample-rate", "24MHz", "the recording's resolution, if the file omits it", true},
    [TIMESCALE] = {"timescale", "1ns", "the unit of the file's time stamps, if it omits it", true},
    [THRESHOLD] = {"threshold", "1.65V", "the logic threshold in an oscilloscope's file", true},
    [POWER_ON] = {"power-on", "TIME", "when power came; enables power-on-wait", true},
    [RC] = {"rc", "10k,10nF", "the pull-up and capacitance of each line", false},
    [OSC] = {"osc", "450kHz|slow|fast", "the rate of the chip's oscillator, or a corner", false},
    [SEED] = {"seed", "N", "of the noise in RAM at power-on", false},
    [VARIANT] = {"variant", "literal|strict-ack", "another reading of the sheet (see the manual's chips page)", false},
    [STRICT] = {"strict", NULL, "warnings fail the run too", false},
    [ALLOW] = {"allow", "RULE", "waive a rule; repeatable", false},
};
/* clang-format on */

const size_t vk_setting_count = SETTINGS;

static bool set_pins(vk_setup *setup, char *list, vk_error *error) {
    static const char *const names[] = {"stb cs", "clk sclk scl", "dio din dat data sda"};
    for (char *item; (item = strsep(&list, ","));) {
        char *name = vk_trim(strsep(&item, "="));
        vk_pin pin = 0;
        while (pin < VK_PINS && !vk_is_one_of(name, names[pin]))
            pin++;
        if (pin == VK_PINS || !item || !*vk_trim(item))
            return VK_FAIL(error, "write it as stb=A,clk=B,dio=C");
        setup->signal[pin] = vk_printable(vk_trim(item));
    }
    return true;
}

static bool add_press(vk_setup *setup, char *text, vk_error *error) {
    vk_press press = {.from = VK_LONG_AGO, .to = VK_NEVER};
    char *times = strrchr(text, '@');
    char *dots = times ? strstr(times, "..") : NULL;
    if (times && !dots)
        return VK_FAIL(error, "write it as KEY@FROM..TO, such as S1@10ms..60ms");
    if (times) {
        *times = *dots = 0;
        if ((times[1] && !vk_parse_time(times + 1, &press.from, error)) ||
            (dots[2] && !vk_parse_time(dots + 2, &press.to, error)))
            return false;
    }
    if (press.to <= press.from)
        return VK_FAIL(error, "the press must end after it begins");
    press.name = vk_format_short("%s", text);
    return VK_PUSH(setup->presses, press) || VK_NO_MEMORY(error);
}

static bool set_rc(vk_setup *setup, char *text, vk_error *error) {
    const double rise_per_rc = 1.204; /* ln(1 / (1 - 0.7)): the threshold is 0.7 VDD */
    double ohms = 0;
    double farads = 0;
    const char *resistance = strsep(&text, ",");
    if (!text || !vk_parse_quantity(resistance, "ohm", &ohms) ||
        !vk_parse_quantity(vk_trim(text), "F", &farads) || ohms <= 0 || farads <= 0 ||
        ohms * farads > 1)
        return VK_FAIL(error,
                       "give a resistance and a capacitance, as 10k,10nF, with RC under 1 s");
    setup->rise_time = (vk_time)(rise_per_rc * ohms * farads * (double)VK_SECOND);
    return true;
}

static bool allow(vk_setup *setup, char *list, vk_error *error) {
    for (char *name; (name = strsep(&list, ","));) {
        vk_rule rule = vk_rule_find(vk_trim(name));
        if (rule == VK_RULES)
            return VK_FAIL(error, "there is no such rule; 'vksim explain' lists them");
        setup->allowed |= UINT64_C(1) << rule;
    }
    return true;
}

static bool rate_within(const char *text, double least, double most, double *rate,
                        vk_error *error) {
    return (vk_parse_quantity(text, "Hz", rate) && *rate >= least && *rate <= most) ||
           VK_FAIL(error, "give a rate from %s to %s", vk_rate_text(least).text,
                   vk_rate_text(most).text);
}

static bool set_switch(bool *on, const char *text, vk_error *error) {
    *on = vk_is_one_of(text, "yes true on 1");
    return *on || vk_is_one_of(text, "no false off 0") || VK_FAIL(error, "give yes or no");
}

static bool apply(vk_setup *setup, setting which, char *text, vk_error *error) {
    double rate = 0;
    uint64_t seed = 0;
    const vk_part *part = NULL;
    switch (which) {
    case CHIP:
        part = vk_part_find(text);
        setup->part = part ? part : setup->part;
        return part || VK_FAIL(error, "there is no such chip; 'vksim chips' lists them");
    case PINS:
        return set_pins(setup, text, error);
    case PRESS:
        return add_press(setup, text, error);
    case WARM:
        return set_switch(&setup->warm, text, error);
    case STRICT:
        return set_switch(&setup->strict, text, error);
    case TRACE:
        setup->trace = strcasecmp(text, "host") == 0 ? VK_TRACE_HOST : VK_TRACE_WIRE;
        return vk_is_one_of(text, "host wire") || VK_FAIL(error, "give host or wire");
    case SAMPLE_RATE:
        return rate_within(text, 1, 1e12, &setup->hints.sample_rate, error);
    case TIMESCALE:
        return vk_parse_time(text, &setup->hints.time_step, error) &&
               ((setup->hints.time_step > 0 && setup->hints.time_step <= 100 * VK_SECOND) ||
                VK_FAIL(error, "give a time from 1ps to 100s"));
    case THRESHOLD:
        setup->hints.has_threshold = vk_parse_quantity(text, "V", &setup->hints.threshold);
        return setup->hints.has_threshold || VK_FAIL(error, "give a voltage, such as 1.65V");
    case POWER_ON:
        setup->has_power_on = vk_parse_time(text, &setup->power_on, error);
        return setup->has_power_on;
    case RC:
        return set_rc(setup, text, error);
    case OSC:
        /* The only corners in any sheet: VK1650's display cycle is 4 to 20 ms, and 8 typically. */
        rate = vk_is_one_of(text, "slow") ? 200e3 : 1e6;
        if (!vk_is_one_of(text, "slow fast") && !rate_within(text, 50e3, 5e6, &rate, error))
            return false;
        setup->osc_hz = (uint32_t)rate;
        return true;
    case SEED:
        if (!vk_parse_count(text, UINT32_MAX, &seed))
            return VK_FAIL(error, "give a whole number below 2^32");
        setup->seed = (uint32_t)seed;
        return true;
    case VARIANT:
        if (!vk_is_one_of(text, "literal strict-ack"))
            return VK_FAIL(error, "give literal or strict-ack");
        setup->variant |=
            vk_is_one_of(text, "literal") ? VK_VARIANT_LITERAL : VK_VARIANT_STRICT_ACK;
        return true;
    case ALLOW:
        return allow(setup, text, error);
    default:
        return true;
    }
}

bool vk_setup_set(vk_setup *setup, const char *name, const char *value, vk_error *error) {
    setting which = 0;
    while (which < SETTINGS && strcasecmp(vk_settings[which].name, name) != 0)
        which++;
    if (which == SETTINGS)
        return VK_FAIL(error, "there is no setting '%s'", name);
    vk_setting given = {vk_settings[which].name, strdup(value)};
    char *scratch = strdup(value);
    bool ok = (given.value && scratch && VK_RESERVE(setup->given, setup->given.count + 1)) ||
              VK_NO_MEMORY(error);
    ok = ok && apply(setup, which, scratch, error);
    free(scratch);
    if (!ok) {
        free(given.value);
        return VK_FAIL_IN(error, "--%s %s", given.name, value);
    }
    setup->given.at[setup->given.count++] = given;
    if (which == BOARD)
        setup->board = given.value;
    return true;
}

bool vk_setup_has(const vk_setup *setup, const char *name) {
    for (size_t i = 0; i < setup->given.count; i++) {
        if (strcmp(setup->given.at[i].name, name) == 0)
            return true;
    }
    return false;
}

bool vk_setup_merge(vk_setup *setup, const vk_setup *other, vk_error *error) {
    for (size_t i = 0; i < other->given.count; i++) {
        if (!vk_setup_set(setup, other->given.at[i].name, other->given.at[i].value, error))
            return false;
    }
    return true;
}

bool vk_setup_bind(vk_setup *setup, vk_board *board, vk_error *error) {
    if (!vk_board_fit(board, setup->part, error))
        return false;
    for (size_t i = 0; i < setup->presses.count; i++) {
        vk_press *press = &setup->presses.at[i];
        if (!vk_key_find(board, press->name.text, &press->key, error))
            return VK_FAIL_IN(error, "--press");
    }
    return true;
}

bool vk_setup_hardware(vk_setup *setup, vk_board *board, vk_error *error) {
    if (!vk_board_load(board, setup->board, error))
        return false;
    if (!setup->part)
        setup->part = board->part;
    if (!setup->part)
        return VK_FAIL(error, "name the chip with --chip, or its module with --board");
    return vk_setup_bind(setup, board, error);
}

vk_keys vk_setup_keys_at(const vk_setup *setup, vk_time time, vk_time *next) {
    vk_keys keys = 0;
    *next = VK_NEVER;
    for (size_t i = 0; i < setup->presses.count; i++) {
        const vk_press *press = &setup->presses.at[i];
        if (press->to <= time)
            continue;
        bool down = press->from <= time;
        keys |= down ? press->key : 0;
        *next = VK_MIN(*next, down ? press->to : press->from);
    }
    return keys;
}

bool vk_setup_hold(vk_setup *setup, vk_keys key, bool down, vk_time time) {
    for (size_t i = 0; i < setup->presses.count; i++) {
        vk_press *press = &setup->presses.at[i];
        if (press->key == key && press->from <= time && press->to > time)
            press->to = time;
    }
    vk_press press = {.key = key, .from = time, .to = VK_NEVER};
    return !down || VK_PUSH(setup->presses, press);
}

void vk_setup_free(vk_setup *setup) {
    for (size_t i = 0; i < setup->given.count; i++)
        free(setup->given.at[i].value);
    free(setup->given.at);
    free(setup->presses.at);
    *setup = (vk_setup){0};
}

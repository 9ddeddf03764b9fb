/* Traffic that makes sense with its lines exchanged or inverted. */
#include "sim/engine/causes/causes.h"

enum {
    STB = VK_PIN_HIGH << VK_PIN_BITS * VK_STB,
    CLK = VK_PIN_HIGH << VK_PIN_BITS * VK_CLK,
    DIO = VK_PIN_HIGH << VK_PIN_BITS * VK_DIO
};

enum { BYTES_BEYOND_CHANCE = 16 };

/* A capture of a running host may hold nothing but one kind of write, again and again. */
static bool is_much_better(vk_sense other, vk_sense plain) {
    bool flawless =
        !other.bad_bytes && other.good_bytes >= BYTES_BEYOND_CHANCE && !plain.good_bytes;
    return (vk_makes_sense(other) || flawless) && other.good_bytes > 2 * plain.good_bytes;
}

bool vk_find_swapped_lines(const vk_inquiry *inquiry) {
    for (vk_pin one = vk_first_pin(inquiry->sim->chip.part); one < VK_PINS; one++) {
        for (vk_pin other = one + 1; other < VK_PINS; other++) {
            vk_reading reading = {.swapped = {one, other}};
            vk_sense sense = vk_try_reading(inquiry->excerpt, inquiry->sim, reading);
            if (!is_much_better(sense, inquiry->plain))
                continue;
            VK_REPORT(inquiry->findings, VK_RULE_SWAPPED_LINES, vk_excerpt_place(inquiry),
                      "the traffic makes sense only with %s and %s exchanged\n"
                      "exchange the two pins in the firmware or in the wiring%s",
                      vk_pin_name(one), vk_pin_name(other),
                      inquiry->sim->setup->live
                          ? ""
                          : ". If only the probes are exchanged, name the signals with --pins");
            vk_blame(inquiry, VK_RULE_SWAPPED_LINES, sense.fired);
            return true;
        }
    }
    return false;
}

/* "CLK and DIO", or as an option "clk,dio". */
static vk_short_string pin_list(vk_pins pins, bool as_option) {
    vk_short_string list = {""};
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        bool last = !(pins >> VK_PIN_BITS * (pin + 1));
        const char *separator = last ? " and " : ", ";
        if (vk_pin_is(pins, pin, VK_PIN_HIGH))
            vk_append(list.text, sizeof list.text, "%s%s",
                      *list.text ? (as_option ? "," : separator) : "",
                      as_option ? vk_pin_key(pin) : vk_pin_name(pin));
    }
    return list;
}

static vk_string advice_on_inversion(const vk_setup *setup, vk_pins pins) {
    vk_string advice = {""};
    vk_pins option = pins ^ setup->inverted;
    if (setup->live)
        vk_append(
            advice.text, sizeof advice.text,
            "invert the level in the firmware; vksim has no inverters between it and the chip");
    else if (!option)
        vk_append(advice.text, sizeof advice.text, "leave --invert out");
    else
        vk_append(advice.text, sizeof advice.text,
                  "if the probes are ahead of an inverter, give --invert %s; otherwise invert the "
                  "level in the firmware",
                  pin_list(option, true).text);
    if (pins == CLK && option)
        vk_append(advice.text, sizeof advice.text,
                  ". Or set each bit before CLK rises, as SPI mode 3 does");
    return advice;
}

bool vk_find_inverted_lines(const vk_inquiry *inquiry) {
    /* Of two that make equal sense, the earlier is the likelier. */
    static const vk_pins choices[] = {STB | CLK | DIO, STB,       CLK,      DIO,
                                      CLK | DIO,       STB | DIO, STB | CLK};
    vk_sense best = inquiry->plain;
    vk_pins inverted = 0;
    for (size_t i = 0; i < VK_COUNT(choices); i++) {
        if (choices[i] & STB && !inquiry->sim->chip.part->bus.has_strobe)
            continue;
        vk_reading reading = {.inverted = choices[i]};
        vk_sense sense = vk_try_reading(inquiry->excerpt, inquiry->sim, reading);
        if (is_much_better(sense, inquiry->plain) && sense.good_bytes > best.good_bytes) {
            best = sense;
            inverted = choices[i];
        }
    }
    if (!inverted)
        return false;
    /* The wrong SPI mode also makes sense with CLK inverted, and it is the likelier. */
    if (inverted == CLK && vk_find_spi_mode(inquiry))
        return true;
    VK_REPORT(inquiry->findings, VK_RULE_INVERTED_LINE, vk_excerpt_place(inquiry),
              "the traffic makes sense only with %s inverted\n%s", pin_list(inverted, false).text,
              advice_on_inversion(inquiry->sim->setup, inverted).text);
    vk_blame(inquiry, VK_RULE_INVERTED_LINE, best.fired);
    return true;
}

/* Two two-wire modules can share two lines, if each has the other's CLK as its DIO. Each then sees
 * the other's frames as fragments with no whole byte, which do no harm. */
bool vk_find_crossed_module(const vk_inquiry *inquiry) {
    const vk_sim *sim = inquiry->sim;
    vk_findings *findings = inquiry->findings;
    vk_rule_set in_fragments_only =
        (VK_RULES_OF_FRAMING | VK_RULES_OF_SPEED | VK_RULE_BIT(VK_RULE_RELEASE_RACE)) &
        ~findings->follows.in_whole_frames;
    if (sim->chip.part->bus.has_strobe)
        return false;
    vk_reading reading = {.swapped = {VK_CLK, VK_DIO}};
    if (!sim->setup->crossed && !vk_makes_sense(vk_try_reading(inquiry->excerpt, sim, reading)))
        return false;
    vk_findings_drop(findings, in_fragments_only);
    if (!sim->setup->crossed)
        VK_REPORT(
            findings, VK_RULE_OTHER_MODULE, vk_excerpt_place(inquiry),
            "a second module seems to share both lines, with CLK and DIO crossed. Its frames "
            "are not checked, and this chip ignores them\n"
            "to check both, name each with --module, and exchange clk= and dio= for the second");
    return true;
}

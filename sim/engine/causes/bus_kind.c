/* Traffic for another kind of bus. */
#include "sim/engine/causes/causes.h"

static const char *const one_of_each_bus[] = {"tm1637", "vk1640", "vk1650"};

static void blame_other_chip(const vk_inquiry *inquiry, const vk_part *other, vk_sense sense) {
    vk_findings *findings = inquiry->findings;
    vk_rule cause = findings->at[0].rule;
    for (vk_finding *finding = findings->at; finding < findings->at + findings->count; finding++) {
        if (finding->rule != cause || strstr(finding->fix, other->name))
            continue;
        /* A driver that only forgets the ninth clock looks like one for a bus with no ACK. */
        if (cause != VK_RULE_MISSING_ACK)
            *finding->fix = 0;
        vk_append(finding->fix, sizeof finding->fix,
                  "%s traffic is that of a %s: give --chip %s, or use a driver for %s",
                  *finding->fix ? ". As it is, this" : "this", vk_part_label(other).text,
                  other->name, vk_part_label(inquiry->sim->chip.part).text);
    }
    vk_blame(inquiry, cause, sense.fired & VK_RULES_OF_SPEED);
}

bool vk_find_other_chip(const vk_inquiry *inquiry) {
    const vk_part *part = inquiry->sim->chip.part;
    const vk_findings *findings = inquiry->findings;
    if (part->bus.has_strobe || !findings->count ||
        !(VK_RULE_BIT(findings->at[0].rule) & (VK_RULES_OF_FRAMING | VK_RULES_OF_BYTES)))
        return false;
    for (size_t i = 0; i < VK_COUNT(one_of_each_bus); i++) {
        vk_reading reading = {.part = vk_part_find(one_of_each_bus[i])};
        if (strcmp(reading.part->bus.name, part->bus.name) == 0)
            continue;
        vk_sense sense = vk_try_reading(inquiry->excerpt, inquiry->sim, reading);
        if (vk_makes_sense(sense) && !sense.bad_bytes &&
            sense.good_bytes > inquiry->plain.good_bytes) {
            blame_other_chip(inquiry, reading.part, sense);
            return true;
        }
    }
    return false;
}

bool vk_is_two_wire_traffic(const vk_inquiry *inquiry) {
    for (size_t i = 0; i < VK_COUNT(one_of_each_bus); i++) {
        vk_reading reading = {.part = vk_part_find(one_of_each_bus[i])};
        if (vk_makes_sense(vk_try_reading(inquiry->excerpt, inquiry->sim, reading)))
            return true;
    }
    return false;
}

/* The level of DIO at the first rises of CLK, the earliest lowest. Returns the count of all. */
static unsigned first_bits(const vk_excerpt *excerpt, uint64_t *bits) {
    unsigned clocks = 0;
    for (size_t i = 1; i < excerpt->samples.count; i++) {
        vk_pins pins = excerpt->samples.at[i].pins;
        if (!vk_excerpt_moves(excerpt, i, VK_CLK) || !vk_pin_is(pins, VK_CLK, VK_PIN_HIGH))
            continue;
        if (clocks < 64)
            *bits |= (uint64_t)vk_pin_is(pins, VK_DIO, VK_PIN_HIGH) << clocks;
        clocks++;
    }
    return clocks;
}

/* A start-up begins with two commands, with nothing between them. */
static bool begins_a_start_up(uint64_t bits) {
    const vk_part *with_every_command = vk_part_find("vk1628");
    uint8_t first = (uint8_t)bits;
    uint8_t second = (uint8_t)(bits >> VK_BYTE_BITS);
    return vk_command_is_usual(with_every_command, first) &&
           vk_command_is_usual(with_every_command, second) && (first | second) & VK_CMD_KIND;
}

vk_string vk_three_wire_hint(const vk_inquiry *inquiry) {
    vk_string hint = {""};
    uint64_t bits = 0;
    if (inquiry->sim->chip.part->bus.has_strobe || inquiry->plain.varied || inquiry->excerpt->moved)
        return hint;
    unsigned clocks = first_bits(inquiry->excerpt, &bits);
    /* A host that sets up its pins may add one clock. */
    for (unsigned skipped = 0; skipped < 2 && !*hint.text; skipped++, bits >>= 1) {
        bool whole_bytes = inquiry->excerpt->closed || (clocks - skipped) % VK_BYTE_BITS == 0;
        if (clocks >= 3 * VK_BYTE_BITS && whole_bytes && begins_a_start_up(bits) &&
            !vk_is_two_wire_traffic(inquiry))
            vk_append(hint.text, sizeof hint.text,
                      "CLK and DIO carry bytes (%02x %02x %02x ...) with no start, stop or ACK, as "
                      "for a three-wire chip such as VK1638: the driver is for another chip, or "
                      "STB is missing here",
                      (uint8_t)bits, (uint8_t)(bits >> 8), (uint8_t)(bits >> 16));
    }
    return hint;
}

#include "sim/engine/causes/causes.h"

#define BIT(name) VK_RULE_BIT(VK_RULE_##name)

/* Every cause of this folder gives at least one of these, or else no frame at all. */
#define SIGNS (VK_RULES_OF_FRAMING | VK_RULES_OF_BYTES | VK_RULES_OF_SPEED | BIT(DISPLAY_OFF))

void vk_blame(const vk_inquiry *inquiry, vk_rule cause, vk_rule_set kept) {
    vk_rule_set of_traffic = VK_RULES_OF_LOST_BITS | VK_RULES_OF_DISPLAY | VK_RULES_OF_SPEED |
                             BIT(INTERLEAVED) | BIT(RELEASE_RACE) | BIT(SLOW_EDGE);
    vk_follows_explain(&inquiry->findings->follows, cause, of_traffic & ~kept);
}

static bool find_cause(const vk_inquiry *inquiry) {
    bool plain_is_bad =
        !inquiry->plain.varied || inquiry->plain.good_bytes < inquiry->plain.bad_bytes;
    if (vk_find_stuck_line(inquiry) || vk_find_glitch(inquiry))
        return true;
    if (plain_is_bad && (vk_find_swapped_lines(inquiry) || vk_find_inverted_lines(inquiry)))
        return true;
    return vk_find_spi_mode(inquiry) || (!plain_is_bad && vk_find_crossed_module(inquiry)) ||
           vk_find_other_chip(inquiry);
}

vk_string vk_find_causes(const vk_excerpt *excerpt, const vk_sim *sim, vk_checker *checker) {
    vk_findings *findings = &checker->findings;
    bool went_well = sim->frame_count && !(vk_findings_rules(findings, VK_WARNING) & SIGNS);
    bool may_be_crossed = checker->framing.had_fragments && !sim->chip.part->bus.has_strobe;
    bool may_ring = checker->framing.had_strobe_pulse;
    if ((went_well && !may_be_crossed && !may_ring) || excerpt->samples.count < 2)
        return (vk_string){""};
    vk_inquiry inquiry = {excerpt, sim, findings,
                          vk_try_reading(excerpt, sim, (vk_reading){.part = NULL})};
    if (went_well && may_ring)
        vk_find_glitch(&inquiry);
    else if (went_well)
        vk_find_crossed_module(&inquiry);
    else if (!find_cause(&inquiry))
        return vk_three_wire_hint(&inquiry);
    vk_findings_sort(findings);
    return (vk_string){""};
}

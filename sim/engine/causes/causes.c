#include "sim/engine/causes/causes.h"

#define BIT(name) VK_RULE_BIT(VK_RULE_##name)

/* Every cause of this folder gives at least one of these, or else no frame at all. */
#define SIGNS (VK_RULES_OF_FRAMING | VK_RULES_OF_BYTES | VK_RULES_OF_SPEED | BIT(DISPLAY_OFF))

void vk_blame(const vk_inquiry *inquiry, vk_rule cause, vk_rule_set kept) {
    vk_rule_set of_traffic = VK_RULES_OF_LOST_BITS | VK_RULES_OF_DISPLAY | VK_RULES_OF_SPEED |
                             BIT(INTERLEAVED) | BIT(RELEASE_RACE) | BIT(SLOW_EDGE);
    vk_follows_explain(&inquiry->findings->follows, cause, of_traffic & ~kept);
}

static bool find_wrong_wiring(const vk_inquiry *inquiry) {
    bool plain_is_bad =
        !inquiry->plain.varied || inquiry->plain.good_bytes < inquiry->plain.bad_bytes;
    if (!plain_is_bad)
        return vk_find_crossed_module(inquiry);
    return vk_find_swapped_lines(inquiry) || vk_find_inverted_lines(inquiry);
}

vk_string vk_find_causes(const vk_excerpt *excerpt, const vk_sim *sim, vk_findings *findings) {
    bool went_well = sim->frame_count && !(vk_findings_rules(findings, VK_WARNING) & SIGNS);
    if (went_well || excerpt->samples.count < 2)
        return (vk_string){""};
    vk_inquiry inquiry = {excerpt, sim, findings,
                          vk_try_reading(excerpt, sim, (vk_reading){.part = NULL})};
    /* The wrong SPI mode also makes sense with CLK inverted, so it must be tried first. */
    if (!vk_find_stuck_line(&inquiry) && !vk_find_spi_mode(&inquiry) && !vk_find_glitch(&inquiry) &&
        !find_wrong_wiring(&inquiry))
        return vk_three_wire_hint(&inquiry);
    vk_findings_sort(findings);
    return (vk_string){""};
}

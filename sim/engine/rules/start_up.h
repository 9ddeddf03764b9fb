/* Slips at start-up: a lone 0x00, and a short first frame. Many working drivers make one. So each
 * is a warning at first, and becomes an error if no correct start-up follows. */
#ifndef VK_RULES_START_UP_H
#define VK_RULES_START_UP_H

#include "sim/engine/rules/findings.h"

typedef struct {
    bool over;           /* the display has been on */
    bool data_is_owed;   /* a slip has spoilt display data, which has not been sent again */
    vk_rule_set slipped; /* warnings that no correct start-up has followed */
} vk_start_up_rules;

void vk_start_up_start(vk_start_up_rules *rules, const vk_sim *sim);

/* The severity for a fault of a kind that may be a slip. */
vk_severity vk_start_up_slip(vk_start_up_rules *rules, const vk_sim *sim, vk_rule rule);

void vk_start_up_byte(vk_start_up_rules *rules, const vk_sim *sim);
void vk_start_up_regs_changed(vk_start_up_rules *rules, const vk_sim *sim);
void vk_start_up_run_ends(const vk_start_up_rules *rules, vk_findings *findings);

#endif

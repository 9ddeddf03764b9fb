/* Rules about the bench: the supply, the host's high level, and a missing pull-up. */
#ifndef VK_RULES_SUPPLY_H
#define VK_RULES_SUPPLY_H

#include "sim/engine/rules/findings.h"

typedef struct {
    bool level_judged;
} vk_supply_rules;

void vk_supply_start(vk_supply_rules *rules, const vk_sim *sim, vk_findings *findings);
void vk_supply_byte(vk_supply_rules *rules, const vk_sim *sim, vk_findings *findings);

#endif

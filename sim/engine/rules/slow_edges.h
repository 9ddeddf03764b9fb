/* Rules about a released line that is still rising. */
#ifndef VK_RULES_SLOW_EDGES_H
#define VK_RULES_SLOW_EDGES_H

#include "sim/engine/rules/findings.h"

typedef struct {
    unsigned lost_pulses; /* outside frames */
} vk_slow_edge_rules;

void vk_slow_edges_cut_short(vk_slow_edge_rules *rules, const vk_sim *sim, vk_findings *findings,
                             vk_pin pin);
void vk_slow_edges_early_clock(const vk_sim *sim, vk_findings *findings);
void vk_slow_edges_host_reads(const vk_sim *sim, vk_findings *findings);
void vk_slow_edges_release_race(const vk_sim *sim, vk_findings *findings);

#endif

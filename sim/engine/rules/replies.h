/* Rules about the data line while it is the chip's turn: ACKs and key bits. */
#ifndef VK_RULES_REPLIES_H
#define VK_RULES_REPLIES_H

#include "sim/engine/rules/findings.h"

typedef struct {
    vk_time clash_since; /* the host drives high against the chip; VK_NEVER if it does not */
    vk_place driven_bit; /* a key bit that the host drove, or a stop's clock; frame 0: none */
    vk_time polled_edge; /* the last edge of CLK before the host's latest read */
    unsigned polls;      /* reads since that edge */
} vk_reply_rules;

void vk_replies_start(vk_reply_rules *rules);
void vk_replies_frame_opens(vk_reply_rules *rules);
void vk_replies_clk_rises(vk_reply_rules *rules, const vk_sim *sim, vk_findings *findings);
void vk_replies_clk_falls(vk_reply_rules *rules, const vk_sim *sim, vk_findings *findings);
void vk_replies_chip_pulls(vk_reply_rules *rules, const vk_sim *sim, vk_findings *findings);
void vk_replies_host_reads(vk_reply_rules *rules, const vk_sim *sim, vk_findings *findings);
void vk_replies_frame_closes(const vk_sim *sim, vk_findings *findings);
void vk_replies_run_ends(vk_reply_rules *rules, const vk_sim *sim, vk_findings *findings);
bool vk_replies_may_skip(const vk_reply_rules *rules, const vk_sim *sim);

#endif

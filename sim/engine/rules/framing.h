/* Rules about how frames begin and end, and about the levels inside them. */
#ifndef VK_RULES_FRAMING_H
#define VK_RULES_FRAMING_H

#include "sim/engine/rules/start_up.h"

#define VK_LONGEST_RING (250 * VK_NS)

/* Or a little over two samples, if that is longer. */
static inline vk_time vk_longest_ring(const vk_setup *setup) {
    return VK_MAX(VK_LONGEST_RING, setup->resolution * 5 / 2);
}

typedef struct {
    uint64_t stray_clocks;      /* outside a frame, since the last one */
    bool stray_low, stray_high; /* the data line had this level at one of them */
    bool last_stray_low;        /* that is not in `stray_low` yet: it may be the clock of a stop */
    bool driven_high[VK_PINS]; /* the host has clocked a byte with this pin as a push-pull output */
    uint64_t floated_after;    /* 1 + the frames before STB last pulsed with CLK floating */
    vk_place masked_stop;      /* frame 0: there is none */
    vk_place restart;          /* a start inside a frame, with no byte after it yet; or frame 0 */
    uint8_t before_restart;    /* the last byte before it */
    bool after_gap;            /* no frame has opened since a gap in the recording */
    bool had_clocks;           /* an earlier frame had more than one clock */
    unsigned empty_in_a_row;   /* frames with no whole byte, up to the present one */
    bool had_fragments;        /* there were more in a row than a host sends to force a stop */
    bool had_strobe_pulse;     /* after the first frame, STB was low for a moment with no clock */
} vk_framing_rules;

void vk_framing_frame_opens(vk_framing_rules *rules, const vk_sim *sim, vk_findings *findings);
void vk_framing_clk_rises(vk_framing_rules *rules, const vk_sim *sim, vk_findings *findings);
void vk_framing_data_moves(vk_framing_rules *rules, const vk_sim *sim);
void vk_framing_byte(vk_framing_rules *rules, const vk_sim *sim, vk_findings *findings);
void vk_framing_restart(vk_framing_rules *rules, const vk_sim *sim);
void vk_framing_false_start(vk_framing_rules *rules, const vk_sim *sim);
void vk_framing_gap(vk_framing_rules *rules, const vk_sim *sim, vk_findings *findings);
void vk_framing_byte_ends_early(vk_framing_rules *rules, vk_start_up_rules *start_up,
                                const vk_sim *sim, vk_findings *findings, const vk_event *event);
void vk_framing_run_ends(vk_framing_rules *rules, const vk_sim *sim, vk_findings *findings);
bool vk_framing_may_skip(const vk_framing_rules *rules, const vk_sim *sim, vk_skip_limits *limits);

#endif

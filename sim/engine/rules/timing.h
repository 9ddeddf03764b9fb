/* The datasheets' limits on the time between edges. Only edges inside a frame are measured. */
#ifndef VK_RULES_TIMING_H
#define VK_RULES_TIMING_H

#include "sim/engine/rules/findings.h"

typedef struct {
    const char *key; /* in JSON */
    const char *label;
    vk_rule rule;
    const char *happened; /* the words before a measured time */
    const char *wait;     /* where the firmware should wait longer */
} vk_interval_info;

extern const vk_interval_info vk_intervals[VK_INTERVALS];

typedef struct {
    vk_interval interval;
    vk_time length;
    vk_place place;
} vk_measurement;

typedef struct {
    vk_time alert[VK_INTERVALS]; /* a length below this is a new minimum or breaks its limit */
    vk_time least[VK_INTERVALS]; /* VK_TIME_LIMIT if never measured */
    vk_time idle_rise;           /* of CLK, outside a frame */
    vk_time start, end;          /* of the last frame */
    vk_measurement held[8];      /* kept until the next clock shows that they matter */
    unsigned held_count;
    unsigned hurried_reads; /* one bit per timing rule: it was broken during a key read */
} vk_timing_rules;

void vk_timing_start(vk_timing_rules *rules, const vk_sim *sim);
void vk_timing_frame_opens(vk_timing_rules *rules, const vk_sim *sim, vk_findings *findings);
void vk_timing_frame_closes(vk_timing_rules *rules, const vk_sim *sim, vk_findings *findings,
                            bool stop);
void vk_timing_clk_rises(vk_timing_rules *rules, const vk_sim *sim, vk_findings *findings);
void vk_timing_clk_falls(vk_timing_rules *rules, const vk_sim *sim, vk_findings *findings);
void vk_timing_data_moves(vk_timing_rules *rules, const vk_sim *sim, vk_findings *findings);
void vk_timing_byte(const vk_sim *sim, vk_findings *findings);
void vk_timing_gap(vk_timing_rules *rules);
void vk_timing_byte_restarts(vk_timing_rules *rules);
bool vk_timing_may_skip(const vk_timing_rules *rules, const vk_sim *sim, vk_skip_limits *limits);

#endif

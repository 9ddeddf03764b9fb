/* Causes that no single edge shows, such as lines that are stuck, exchanged, inverted or ringing.
 * They are looked for in an excerpt, and only after a run that went badly. */
#ifndef VK_CAUSES_H
#define VK_CAUSES_H

#include "sim/engine/causes/reading.h"
#include "sim/engine/rules/checker.h"

/* `sim` has finished. Adds the cause to the findings, if there is one, and sorts them again.
 * Returns a hint about the bus that is no finding, or "". */
vk_string vk_find_causes(const vk_excerpt *excerpt, const vk_sim *sim, vk_checker *checker);

/* The rest is for the files of this folder. */

typedef struct {
    const vk_excerpt *excerpt;
    const vk_sim *sim;
    vk_findings *findings;
    vk_sense plain;
} vk_inquiry;

/* Each returns whether it has found its cause. */
bool vk_find_stuck_line(const vk_inquiry *inquiry);
bool vk_find_spi_mode(const vk_inquiry *inquiry);
bool vk_find_glitch(const vk_inquiry *inquiry);
bool vk_find_swapped_lines(const vk_inquiry *inquiry);
bool vk_find_inverted_lines(const vk_inquiry *inquiry);
bool vk_find_other_chip(const vk_inquiry *inquiry); /* the first finding is then the cause */
bool vk_find_crossed_module(const vk_inquiry *inquiry);

/* bus_kind.c: whether CLK and DIO make sense for some two-wire chip. */
bool vk_is_two_wire_traffic(const vk_inquiry *inquiry);

/* bus_kind.c: the hint for a two-wire chip that gets three-wire traffic, or "". */
vk_string vk_three_wire_hint(const vk_inquiry *inquiry);

/* Folds beneath `cause` what it can explain, except for the rules in `kept`. */
void vk_blame(const vk_inquiry *inquiry, vk_rule cause, vk_rule_set kept);

/* For a cause that holds from the first sample. */
static inline vk_place vk_excerpt_place(const vk_inquiry *inquiry) {
    return vk_time_place(inquiry->excerpt->samples.at[0].time);
}

#endif

/* All the rules, as one observer of a simulator. Each group of rules has its own state and a
 * read-only view of the simulator. So a run without a checker has the same pictures and bytes. */
#ifndef VK_CHECKER_H
#define VK_CHECKER_H

#include "sim/engine/rules/commands.h"
#include "sim/engine/rules/display.h"
#include "sim/engine/rules/key_reads.h"
#include "sim/engine/rules/replies.h"
#include "sim/engine/rules/slow_edges.h"
#include "sim/engine/rules/supply.h"
#include "sim/engine/rules/timing.h"

typedef struct {
    vk_observer observer;
    vk_timing_rules timing;
    vk_framing_rules framing;
    vk_command_rules commands;
    vk_reply_rules replies;
    vk_key_read_rules key_reads;
    vk_start_up_rules start_up;
    vk_supply_rules supply;
    vk_slow_edge_rules slow_edges;
    vk_display_rules display;
    bool had_byte;        /* since a frame last opened */
    vk_findings findings; /* sorted once the simulator has finished */
} vk_checker;

/* Begins to watch a simulator that has just started. */
void vk_checker_start(vk_checker *checker, vk_sim *sim);

/* For copies of a checker and its simulator: makes this one the only observer of that one. */
void vk_checker_watch_copy(vk_checker *checker, vk_sim *sim);

/* True if there is an error, or with "strict" a warning. */
bool vk_checker_failed(const vk_checker *checker, const vk_setup *setup);

#endif

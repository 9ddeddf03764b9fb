#include "sim/engine/rules/checker.h"

#include "sim/engine/rules/wrong_board.h"

static void end_run(vk_checker *checker, const vk_sim *sim) {
    vk_findings *findings = &checker->findings;
    vk_replies_run_ends(&checker->replies, sim, findings);
    vk_key_reads_pause_ends(&checker->key_reads, &checker->framing, findings);
    vk_framing_run_ends(&checker->framing, sim, findings);
    vk_commands_run_ends(&checker->commands, sim, findings);
    vk_display_run_ends(&checker->display, sim, findings);
    vk_wrong_board_run_ends(&checker->display, sim, findings);
    vk_start_up_run_ends(&checker->start_up, findings);
    vk_follows_end(&findings->follows, checker->had_byte);
    vk_findings_sort(findings);
}

/* Says which groups of rules look at each event. */
static void take_event(void *context, const vk_sim *sim, const vk_event *event) {
    vk_checker *checker = context;
    vk_findings *findings = &checker->findings;
    switch (event->kind) {
    case VK_EVENT_FRAME_OPENS:
        /* The first two judge the pause, which belongs to the frame before. */
        vk_key_reads_pause_ends(&checker->key_reads, &checker->framing, findings);
        vk_framing_frame_opens(&checker->framing, sim, findings);
        vk_follows_next_frame(&findings->follows, checker->had_byte);
        checker->had_byte = false;
        vk_timing_frame_opens(&checker->timing, sim, findings);
        vk_replies_frame_opens(&checker->replies);
        break;
    case VK_EVENT_CLK_RISES:
        vk_timing_clk_rises(&checker->timing, sim, findings);
        vk_replies_clk_rises(&checker->replies, sim, findings);
        vk_framing_clk_rises(&checker->framing, sim, findings);
        break;
    case VK_EVENT_CLK_FALLS:
        vk_timing_clk_falls(&checker->timing, sim, findings);
        vk_replies_clk_falls(&checker->replies, sim, findings);
        break;
    case VK_EVENT_DATA_MOVES:
        vk_timing_data_moves(&checker->timing, sim, findings);
        vk_framing_data_moves(&checker->framing, sim);
        break;
    case VK_EVENT_BYTE:
        checker->had_byte = true;
        vk_supply_byte(&checker->supply, sim, findings);
        vk_start_up_byte(&checker->start_up, sim);
        vk_key_reads_byte(&checker->key_reads, sim);
        vk_timing_byte(sim, findings);
        vk_framing_byte(&checker->framing, sim, findings);
        vk_commands_byte(&checker->commands, sim, findings, event->byte);
        vk_display_byte(&checker->display, sim);
        break;
    case VK_EVENT_RESTART:
        vk_framing_restart(&checker->framing, sim);
        break;
    case VK_EVENT_BYTE_RESTARTS:
        vk_timing_byte_restarts(&checker->timing);
        vk_framing_byte_ends_early(&checker->framing, &checker->start_up, sim, findings, event);
        break;
    case VK_EVENT_FRAME_CLOSES:
        vk_timing_frame_closes(&checker->timing, sim, findings, event->stop);
        vk_framing_byte_ends_early(&checker->framing, &checker->start_up, sim, findings, event);
        vk_commands_frame_closes(&checker->commands, &checker->start_up, sim, findings);
        vk_replies_frame_closes(sim, findings);
        vk_key_reads_frame_closes(&checker->key_reads, &checker->framing, sim, findings, event);
        break;
    case VK_EVENT_CHIP_PULLS:
        vk_replies_chip_pulls(&checker->replies, sim, findings);
        break;
    case VK_EVENT_HOST_READS:
        vk_slow_edges_host_reads(sim, findings);
        vk_replies_host_reads(&checker->replies, sim, findings);
        break;
    case VK_EVENT_REGS_CHANGED:
        vk_display_regs_changed(&checker->display, sim, findings, event->before);
        vk_start_up_regs_changed(&checker->start_up, sim);
        break;
    case VK_EVENT_KEYS_CHANGED:
        vk_display_keys_changed(&checker->display, sim, findings);
        break;
    case VK_EVENT_RISE_CUT_SHORT:
        vk_slow_edges_cut_short(&checker->slow_edges, sim, findings, event->pin);
        break;
    case VK_EVENT_CLOCK_TOO_EARLY:
        vk_slow_edges_early_clock(sim, findings);
        break;
    case VK_EVENT_RELEASE_RACE:
        vk_slow_edges_release_race(sim, findings);
        break;
    case VK_EVENT_GAP:
        vk_timing_gap(&checker->timing);
        vk_framing_gap(&checker->framing, sim, findings);
        vk_commands_gap(&checker->commands);
        vk_replies_run_ends(&checker->replies, sim, findings);
        vk_display_gap(&checker->display, sim, findings);
        break;
    case VK_EVENT_FALSE_START:
        vk_framing_false_start(&checker->framing, sim);
        break;
    case VK_EVENT_RUN_ENDS:
        end_run(checker, sim);
        break;
    }
}

/* Each group that looks at edges inside a byte must agree. */
static bool may_skip(void *context, const vk_sim *sim, vk_skip_limits *limits) {
    const vk_checker *checker = context;
    return vk_timing_may_skip(&checker->timing, sim, limits) &&
           vk_replies_may_skip(&checker->replies, sim) &&
           vk_framing_may_skip(&checker->framing, sim, limits);
}

static void watch(vk_checker *checker, vk_sim *sim) {
    checker->observer =
        (vk_observer){.context = checker, .event = take_event, .may_skip = may_skip};
    vk_sim_observe(sim, &checker->observer);
}

void vk_checker_start(vk_checker *checker, vk_sim *sim) {
    checker->framing = (vk_framing_rules){0};
    checker->commands = (vk_command_rules){0};
    checker->slow_edges = (vk_slow_edge_rules){0};
    checker->key_reads = (vk_key_read_rules){0};
    checker->had_byte = false;
    vk_findings_start(&checker->findings, sim->setup->allowed);
    vk_supply_start(&checker->supply, sim, &checker->findings);
    vk_start_up_start(&checker->start_up, sim);
    vk_timing_start(&checker->timing, sim);
    vk_replies_start(&checker->replies);
    vk_display_start(&checker->display, sim);
    watch(checker, sim);
    /* Keys may be down from the start. */
    if (sim->keys)
        vk_display_keys_changed(&checker->display, sim, &checker->findings);
}

void vk_checker_watch_copy(vk_checker *checker, vk_sim *sim) {
    checker->findings.listener = NULL;
    vk_sim_detach(sim);
    watch(checker, sim);
}

bool vk_checker_failed(const vk_checker *checker, const vk_setup *setup) {
    return vk_findings_with(&checker->findings, VK_ERROR) ||
           (setup->strict && vk_findings_with(&checker->findings, VK_WARNING));
}

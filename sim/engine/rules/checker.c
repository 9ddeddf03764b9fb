#include "sim/engine/rules/checker.h"

#include "sim/engine/rules/wrong_board.h"

static void end_run(vk_checker *checker, const vk_sim *sim) {
    vk_findings *findings = &checker->findings;
    vk_replies_run_ends(&checker->replies, sim, findings);
    vk_framing_run_ends(&checker->framing, sim, findings);
    vk_commands_run_ends(&checker->commands, sim, findings);
    vk_display_run_ends(&checker->display, sim, findings);
    vk_wrong_board_run_ends(&checker->display, sim, findings);
    vk_findings_sort(findings);
}

/* Says which groups of rules look at each event. */
static void take_event(void *context, const vk_sim *sim, const vk_event *event) {
    vk_checker *checker = context;
    vk_findings *findings = &checker->findings;
    switch (event->kind) {
    case VK_EVENT_FRAME_OPENS:
        vk_framing_frame_opens(&checker->framing, sim, findings);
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
        vk_timing_byte(sim, findings);
        vk_framing_byte(&checker->framing, sim, findings);
        vk_commands_byte(&checker->commands, sim, findings, event->byte);
        vk_display_byte(&checker->display, sim);
        break;
    case VK_EVENT_RESTART:
        vk_framing_restart(sim, findings);
        break;
    case VK_EVENT_BYTE_RESTARTS:
        vk_timing_byte_restarts(&checker->timing);
        vk_framing_byte_ends_early(&checker->framing, sim, findings, event);
        break;
    case VK_EVENT_FRAME_CLOSES:
        vk_timing_frame_closes(&checker->timing, sim, findings, event->stop);
        vk_framing_byte_ends_early(&checker->framing, sim, findings, event);
        vk_replies_frame_closes(sim, findings);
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
    vk_findings_start(&checker->findings, sim->setup->allowed);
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

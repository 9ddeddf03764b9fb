#include "tools/commands/commands.h"

#include <unistd.h>

static void print_frame(void *context, const vk_sim *sim) {
    const bool *json = context;
    (*json ? vk_print_frame_json : vk_print_frame)(stdout, &sim->frame, sim->board);
}

static int decode(vk_command_line *line, void *json) {
    vk_error error;
    vk_result result;
    vk_observer observer = {.context = json, .frame = print_frame};
    vk_run *run = vk_run_open(line->operands[0], &line->setup, &error);
    if (!run)
        return vk_complain(&error);
    run->show_progress = !isatty(STDOUT_FILENO);
    vk_sim_observe(&run->sim, &observer);
    int status = vk_run_play(run, &error) ? VK_PASSED : vk_complain(&error);
    if (status == VK_PASSED) {
        vk_result_of_run(&result, run);
        fflush(stdout);
        for (unsigned i = 0; i < result.remark_count; i++)
            fprintf(stderr, "vksim: %s\n", result.remarks[i].text);
        status = vk_result_failed(&result) ? VK_FAILED : VK_PASSED;
    }
    if (status == VK_FAILED)
        fprintf(stderr, "vksim: %s; 'vksim run' gives them in full\n",
                vk_result_tally(&result).text);
    vk_run_close(run);
    return status;
}

int vk_command_decode(char **arguments) {
    bool json = false;
    const vk_option options[] = {{"json", NULL, "print a line of JSON for each frame", NULL, &json},
                                 {0}};
    vk_command_line line = {
        "decode FILE [options]",
        "Lists each frame: its number, time, meaning and bytes. Bytes after -> were read.",
        "  vksim decode capture.sr --board led-and-key",
        "*",
        {options},
        .least = 1,
        .most = 1};
    return vk_with_options(&line, arguments, decode, &json);
}

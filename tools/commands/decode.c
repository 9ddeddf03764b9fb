#include "tools/commands/commands.h"

#include <unistd.h>

typedef struct {
    bool json;
    size_t module; /* from 1; 0 if there is only one */
    vk_observer observer;
} frame_printer;

static void print_frame(void *context, const vk_sim *sim) {
    const frame_printer *printer = context;
    if (printer->json)
        vk_print_frame_json(stdout, sim, printer->module);
    else
        vk_print_frame(stdout, sim, printer->module);
}

/* Standard output has the frames alone, so this goes to standard error. */
static vk_status print_outcome(const vk_run *run) {
    vk_report report;
    vk_report_of_circuit(&report, vk_run_name(run), &run->circuit);
    vk_print_outcome_aside(&report);
    return vk_report_failed(&report) ? VK_FAILED : VK_PASSED;
}

static vk_status decode(vk_command_line *line, void *context, vk_error *error) {
    const bool *json = context;
    frame_printer printers[VK_MAX_MODULES];
    vk_run *run = vk_run_open(line->operands[0], &line->setup, error);
    if (!run)
        return VK_NOT_RUN;
    run->show_progress = !isatty(STDOUT_FILENO);
    size_t count = run->circuit.modules.count;
    for (size_t i = 0; i < count; i++) {
        printers[i] = (frame_printer){
            *json, count > 1 ? i + 1 : 0, {.context = &printers[i], .frame = print_frame}};
        vk_sim_observe(&run->circuit.modules.at[i]->sim, &printers[i].observer);
    }
    vk_status status = vk_run_play(run, error) ? print_outcome(run) : VK_NOT_RUN;
    vk_run_close(run);
    return status;
}

int vk_command_decode(char **arguments) {
    bool json = false;
    const vk_option options[] = {
        {"json", NULL, "print a line of JSON for each frame", .flag = &json}, {0}};
    vk_command_line line = {
        "decode FILE [options]",
        "Lists each frame: its number, time, meaning and bytes. Bytes after -> were read.",
        "  vksim decode capture.sr --board led-and-key",
        VK_FOR_WAVEFORM,
        {options},
        .least = 1,
        .most = 1};
    return vk_with_options(&line, arguments, decode, &json);
}

/* `run` and `check`, which differ in how much they print. */
#include "tools/commands/commands.h"

#include <sys/stat.h>

static int run_file(vk_command_line *line, void *context) {
    vk_output_options *wanted = context;
    const char *path = line->operands[0];
    vk_error error;
    vk_result result;
    if (!vk_outputs_check(wanted, path, &error))
        return vk_complain(&error);
    vk_run *run = wanted->golden.path
                      ? vk_golden_open_run(&wanted->golden, path, &line->setup, &error)
                      : vk_run_open(path, &line->setup, &error);
    if (!run)
        return vk_outputs_fail(wanted, path, &error);
    run->show_progress = true;
    run->snapshot_time = wanted->at_time;
    bool ok = vk_outputs_attach(wanted, &run->sim, &error) && vk_run_play(run, &error);
    if (ok)
        vk_result_of_run(&result, run);
    int status =
        ok ? vk_outputs_deliver(wanted, &result, run->snapshot.part ? &run->snapshot : NULL)
           : vk_outputs_fail(wanted, path, &error);
    vk_outputs_close(wanted);
    vk_run_close(run);
    return status;
}

int vk_command_run(char **arguments) {
    vk_output_options wanted = {0};
    vk_command_line line = {"run FILE [options]",
                            "Simulates the chip on a waveform, and prints the display, the "
                            "findings and the timing margins.\n"
                            "FILE may be gzipped, or - for standard input. The chip and the pins "
                            "are worked out if left out.",
                            "  vksim run capture.vcd --chip tm1638 --board led-and-key\n"
                            "  vksim run capture.sr --pins stb=D0,clk=D1,dio=D2 --png display.png",
                            "*",
                            {vk_output_option_table(&wanted)},
                            .least = 1,
                            .most = 1};
    return vk_with_options(&line, arguments, run_file, &wanted);
}

/* A Saleae binary export is a folder too, and is one waveform. */
static bool is_folder_of_cases(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode) && !vk_is_waveform(path);
}

static int check(vk_command_line *line, void *context) {
    const vk_output_options *wanted = context;
    if (is_folder_of_cases(line->operands[0]))
        return vk_check_folder(line->operands[0], &line->setup, wanted);
    if (!wanted->golden.path && !wanted->expect_text)
        return vk_complain(
            &(vk_error){"check needs --golden FILE or --expect-text TEXT, or a folder of cases"});
    return run_file(line, context);
}

int vk_command_check(char **arguments) {
    vk_output_options wanted = {.brief = true};
    vk_command_line line = {
        "check FILE|FOLDER [options]",
        "Compares a waveform with its golden. Errors in the waveform fail it too.\n"
        "In a FOLDER, each waveform NAME.vcd (or .sr, .csv, ...) is checked against NAME.golden,\n"
        "on all cores; --golden may name another folder for the goldens. A snapshot remembers its "
        "options.",
        "  vksim check boot.vcd --board led-and-key --golden boot.golden --update\n"
        "  vksim check boot.vcd --golden boot.golden\n"
        "  vksim check boot.vcd --board led-and-key --expect-text HELLO\n"
        "  vksim check cases/ --junit report.xml",
        "*",
        {vk_output_option_table(&wanted)},
        .least = 1,
        .most = 1};
    return vk_with_options(&line, arguments, check, &wanted);
}

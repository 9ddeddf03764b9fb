/* `run` and `check`, which differ in how much they print. */
#include "tools/commands/commands.h"

#include <sys/stat.h>

/* NAME.vcd and NAME.golden. A pipe does not count, since it cannot be opened twice. */
static bool named_alike(const char *wave, const char *golden) {
    struct stat status;
    const char *name = vk_base_name(golden);
    const char *dot = strrchr(name, '.');
    return dot && strncmp(vk_base_name(wave), name, (size_t)(dot + 1 - name)) == 0 &&
           stat(wave, &status) == 0 && S_ISREG(status.st_mode);
}

static vk_run *open_with_stored_settings(const char *path, const vk_setup *settings,
                                         const vk_golden *golden, bool same_file, vk_error *error) {
    vk_setup setup = {0};
    bool ok = vk_setup_merge(&setup, settings, error) &&
              vk_golden_settings(golden, &setup, same_file, error);
    vk_run *run = ok ? vk_run_open(path, &setup, error) : NULL;
    vk_setup_free(&setup);
    return run;
}

vk_run *vk_open_with_golden(const char *path, const vk_setup *settings, const vk_golden *golden,
                            vk_error *error) {
    vk_run *run = NULL;
    if (!golden->path)
        return vk_run_open(path, settings, error);
    if (named_alike(path, golden->path))
        run = open_with_stored_settings(path, settings, golden, true, error);
    /* The stored pins may not be in the file: a golden from firmware names a processor's. */
    return run ? run : open_with_stored_settings(path, settings, golden, false, error);
}

static vk_status run_file(vk_command_line *line, void *context, vk_error *error) {
    vk_output_options *outputs = context;
    if (!vk_outputs_check(outputs, &line->guard, error))
        return VK_NOT_RUN;
    vk_run *run = vk_open_with_golden(line->operands[0], &line->setup, &outputs->golden, error);
    if (!run)
        return VK_NOT_RUN;
    run->show_progress = true;
    run->keep_at = outputs->at_time;
    bool ok = vk_outputs_attach(outputs, &run->circuit, error) && vk_run_play(run, error);
    vk_status status =
        ok ? vk_outputs_deliver(outputs, vk_run_name(run), &run->circuit, error) : VK_NOT_RUN;
    vk_outputs_close(outputs);
    vk_run_close(run);
    return status;
}

int vk_command_run(char **arguments) {
    vk_output_options outputs = {0};
    vk_command_line line = {
        "run FILE [options]",
        "Simulates the chip on a waveform, and prints the display, the "
        "findings and the timing margins.\n"
        "FILE may be gzipped, or - for standard input. The chip and the pins "
        "are worked out if left out.",
        "  vksim run capture.vcd --chip tm1638 --board led-and-key\n"
        "  vksim run capture.sr --pins stb=D0,clk=D1,dio=D2 --png display.png\n"
        "  vksim run two.vcd --module tm1637-clock:clk=D0,dio=D1 --module tm1650:clk=D2,dio=D3",
        VK_FOR_WAVEFORM,
        {vk_output_option_table(&outputs)},
        .least = 1,
        .most = 1};
    return vk_with_options(&line, arguments, run_file, &outputs);
}

/* A Saleae binary export is a folder too, and is one waveform. */
static bool is_folder_of_cases(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode) && !vk_is_waveform(path);
}

static vk_status check(vk_command_line *line, void *context, vk_error *error) {
    vk_output_options *outputs = context;
    if (is_folder_of_cases(line->operands[0]))
        return vk_check_folder(line, outputs, error);
    if (outputs->golden.path || outputs->expected_texts.count)
        return run_file(line, context, error);
    vk_error_set(error, "check needs --golden FILE or --expect-text TEXT, or a folder of cases");
    return VK_NOT_RUN;
}

int vk_command_check(char **arguments) {
    vk_output_options outputs = {.brief = true};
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
        VK_FOR_WAVEFORM,
        {vk_output_option_table(&outputs)},
        .least = 1,
        .most = 1};
    return vk_with_options(&line, arguments, check, &outputs);
}

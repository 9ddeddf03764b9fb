/* The way from an operand to a run. A waveform is played here, and a program is handed over. */
#include "tools/commands/commands.h"

#include <dirent.h>
#include <sys/stat.h>

/* NAME.vcd and NAME.golden. A pipe does not count, since it cannot be opened twice. */
static bool named_alike(const char *wave, const char *golden) {
    struct stat status;
    const char *name = vk_base_name(golden);
    const char *dot = strrchr(name, '.');
    return dot && strncmp(vk_base_name(wave), name, (size_t)(dot + 1 - name)) == 0 &&
           stat(wave, &status) == 0 && S_ISREG(status.st_mode);
}

static bool names_input(const char *golden, const char *path) {
    vk_setup stored = vk_snapshot_settings(golden);
    const char *input = vk_setup_value(&stored, "input");
    bool names = input && vk_same_file(input, path);
    vk_setup_free(&stored);
    return names;
}

static vk_run *open_with_stored_settings(const char *path, const vk_setup *settings,
                                         const vk_golden *golden, bool same_file, vk_error *error) {
    vk_setup setup = {0};
    bool ok = vk_setup_merge(&setup, settings, error) &&
              vk_golden_settings(golden, &setup, (vk_taking){.same_file = same_file}, error);
    vk_run *run = ok ? vk_run_open(path, &setup, error) : NULL;
    vk_setup_free(&setup);
    return run;
}

vk_run *vk_open_with_golden(const char *path, const vk_setup *settings, const vk_golden *golden,
                            vk_error *error) {
    vk_run *run = NULL;
    if (!golden->path)
        return vk_run_open(path, settings, error);
    if (names_input(golden->path, path))
        return open_with_stored_settings(path, settings, golden, true, error);
    if (named_alike(path, golden->path))
        run = open_with_stored_settings(path, settings, golden, true, error);
    /* The stored pins may not be in the file: a golden from firmware names a processor's. */
    return run ? run : open_with_stored_settings(path, settings, golden, false, error);
}

static vk_status run_waveform(const char *path, vk_command_line *line, vk_output_options *outputs,
                              vk_error *error) {
    if (!vk_check_settings_for_waveform(&line->setup, 0, path, error) ||
        !vk_guard_waveform(&line->guard, path, error) || !vk_outputs_check(outputs, line, error) ||
        !vk_outputs_name_input(outputs, &line->setup, path, error))
        return VK_NOT_RUN;
    vk_run *run = vk_open_with_golden(path, &line->setup, &outputs->examiner.golden, error);
    if (!run)
        return VK_NOT_RUN;
    run->show_progress = vk_outputs_allow_progress(outputs);
    run->keep_at = outputs->at_time;
    bool ok = vk_outputs_attach(outputs, &run->circuit, error) && vk_run_play(run, error);
    vk_status status =
        ok ? vk_outputs_deliver(outputs, vk_run_name(run), &run->circuit, error) : VK_NOT_RUN;
    vk_run_close(run);
    return status;
}

static vk_status hand_over(const vk_program *program, const char *input,
                           const vk_command_line *line, const vk_output_options *outputs,
                           vk_error *error) {
    vk_hand_over_input(program, input, vk_style_names[outputs->style], line, error);
    return VK_NOT_RUN;
}

/* Its stored command counts even if the input is missing, so that the error is that command's. */
const vk_program *vk_program_of_snapshot(const vk_setup *stored, const vk_setup *given) {
    const vk_program *program = vk_program_of_input(vk_setup_value(stored, "input"), given, stored);
    const char *command = vk_setup_value(stored, "command");
    return program || !command ? program : vk_program_of_command(command);
}

/* For a snapshot that names no input. It adds the waveform beside it that has its name. */
static bool find_paired_input(const char *snapshot, vk_setup *stored, vk_error *error) {
    int length = (int)(vk_base_name(snapshot) - snapshot);
    char *path = NULL;
    DIR *folder = asprintf(&path, "%.*s.", length, snapshot) < 0 ? NULL : opendir(path);
    bool ok = true;
    for (const struct dirent *entry; folder && ok && (entry = readdir(folder));) {
        free(path);
        path = NULL;
        ok = asprintf(&path, "%.*s%s", length, snapshot, entry->d_name) >= 0 || VK_NO_MEMORY(error);
        if (ok && vk_pairs_with_golden(path, snapshot))
            ok = vk_setup_set(stored, "input", path, error);
    }
    free(path);
    if (folder)
        closedir(folder);
    return ok && (vk_setup_has(stored, "input") ||
                  VK_FAIL(error,
                          "%s: names no input, and no waveform has its name; add a line such as "
                          "'input ../MySketch', or give the input and --golden %s",
                          snapshot, snapshot));
}

static vk_status run_snapshot(vk_command_line *line, vk_output_options *outputs, vk_error *error) {
    const char *path = line->operands[0];
    vk_snapshot snapshot = {0};
    vk_setup stored = {0};
    vk_status status = VK_NOT_RUN;
    bool ok =
        (!outputs->examiner.golden.path ||
         VK_FAIL(error, "%s: is a snapshot, and so its own golden; leave out --golden", path)) &&
        vk_snapshot_open(&snapshot, path, &stored, error) &&
        (vk_setup_has(&stored, "input") || find_paired_input(path, &stored, error));
    vk_input_close(&snapshot.input);
    if (ok) {
        const char *input = vk_setup_value(&stored, "input");
        const vk_program *program = vk_program_of_snapshot(&stored, &line->setup);
        outputs->name = outputs->examiner.golden.path = path;
        status = program ? hand_over(program, input, line, outputs, error)
                         : run_waveform(input, line, outputs, error);
    }
    vk_setup_free(&stored);
    return status;
}

vk_status vk_run_input(vk_command_line *line, void *context, vk_error *error) {
    vk_output_options *outputs = context;
    const char *path = line->operands[0];
    const vk_program *program = vk_program_of_operand(line, outputs->examiner.golden.path);
    vk_status status = VK_NOT_RUN;
    if (vk_is_snapshot(path))
        status = run_snapshot(line, outputs, error);
    else if (program)
        status = hand_over(program, path, line, outputs, error);
    else
        status = run_waveform(path, line, outputs, error);
    vk_outputs_close(outputs);
    return status;
}

#include "tools/commands/folder/one_case.h"

#include "sim/base/progress.h"
#include "tools/commands/commands.h"

#include <sys/stat.h>

unsigned vk_settings_of_case(const vk_folder_case *one) {
    return VK_FOR_TEST | (one->program ? one->program->settings : VK_FOR_WAVEFORM);
}

static bool take_settings(vk_setup *own, const vk_setup *given, unsigned uses, vk_error *error) {
    for (size_t i = 0; i < given->given.count; i++) {
        const vk_setting *setting = &given->given.at[i];
        if (vk_setting_find(setting->name)->uses & uses &&
            !vk_setup_set(own, setting->name, setting->value, error))
            return false;
    }
    return true;
}

static void make_folders_for(const char *file) {
    char *path = strdup(file);
    for (char *slash = path; path && (slash = strchr(slash + 1, '/'));) {
        *slash = 0;
        mkdir(path, 0777);
        *slash = '/';
    }
    free(path);
}

static bool run_waveform(const vk_folder_case *one, const vk_setup *settings,
                         const vk_output_options *outputs, vk_case_outcome *outcome,
                         vk_error *error) {
    vk_examiner examiner = {.golden = outputs->examiner.golden};
    vk_report report;
    examiner.golden.path = one->golden;
    vk_run *run = vk_open_with_golden(one->input, settings, &examiner.golden, error);
    bool ok = run && vk_examiner_attach(&examiner, &run->circuit, error) && vk_run_play(run, error);
    if (ok)
        vk_report_of_circuit(&report, one->name, &run->circuit);
    ok = ok && vk_examiner_judge(&examiner, outputs->guard, &report, error);
    size_t size = 0;
    FILE *json = ok && outputs->json ? open_memstream(&outcome->json, &size) : NULL;
    if (ok)
        vk_case_of_report(&outcome->test, &report);
    if (json) {
        vk_print_report_json(json, &report);
        fclose(json);
    }
    vk_examiner_close(&examiner);
    vk_run_close(run);
    return ok;
}

/* A golden whose waveform was not produced must not pass in silence. */
static bool refuse_orphan(const vk_folder_case *one, const vk_golden *like, vk_error *error) {
    vk_golden golden = {.path = one->golden, .waveforms = like->waveforms};
    vk_setup stored = {0};
    if (vk_golden_settings(&golden, &stored, (vk_taking){.only_test = true}, error))
        vk_error_set(error, "there is no waveform for this golden; record it, name an input in "
                            "the golden, or delete the golden");
    vk_setup_free(&stored);
    return false;
}

/* A snapshot must not go on naming an old waveform, once it holds the pictures of a new one. */
static bool replace_named_waveform(const vk_folder_case *one, const vk_output_options *outputs,
                                   vk_setup *settings, vk_error *error) {
    vk_setup stored = vk_snapshot_settings(one->golden);
    bool names_one = one->paired && vk_setup_has(&stored, "input");
    vk_setup_free(&stored);
    return !names_one || vk_outputs_name_input(outputs, settings, one->input, error);
}

static bool run_input(const vk_folder_case *one, const vk_setup *given,
                      const vk_output_options *outputs, vk_case_outcome *outcome, vk_error *error) {
    const vk_golden *golden = &outputs->examiner.golden;
    vk_setup settings = {0};
    if (!one->input)
        return refuse_orphan(one, golden, error);
    if (golden->update)
        make_folders_for(one->golden);
    bool ok = take_settings(&settings, given, vk_settings_of_case(one), error) &&
              (!golden->update || replace_named_waveform(one, outputs, &settings, error)) &&
              (one->program ? vk_run_program_case(one, &settings, golden->update, outcome, error)
                            : run_waveform(one, &settings, outputs, outcome, error));
    vk_setup_free(&settings);
    return ok;
}

void vk_run_case(const vk_folder_case *one, const vk_setup *settings,
                 const vk_output_options *outputs, vk_case_outcome *outcome) {
    double began = vk_wall_clock();
    vk_error error;
    size_t size = 0;
    if (!run_input(one, settings, outputs, outcome, &error)) {
        FILE *json = outputs->json ? open_memstream(&outcome->json, &size) : NULL;
        vk_case_of_error(&outcome->test, one->name, &error);
        if (json) {
            vk_print_error_json(json, one->name, &error);
            fclose(json);
        }
    }
    vk_case_set_folder(&outcome->test, one->paired ? one->input : one->golden);
    outcome->test.seconds = vk_wall_clock() - began;
}

#include "sim/output/golden/golden.h"

#include "sim/base/outfile.h"
#include "sim/base/units.h"

#include <sys/stat.h>
#include <unistd.h>

bool vk_golden_configure(vk_golden *golden, const char *compare, const char *tolerance,
                         vk_error *error) {
    vk_comparison *how = &golden->how;
    *how = (vk_comparison){.timed = tolerance != NULL};
    while (compare && how->section < VK_SECTIONS &&
           !vk_is_one_of(compare, vk_section_names[how->section]))
        how->section++;
    if (how->section == VK_SECTIONS)
        return VK_FAIL(error, "--compare %s: give display, frames or edges", compare);
    if (tolerance && !vk_parse_time(tolerance, &how->tolerance, error))
        return VK_FAIL_IN(error, "--tolerance");
    return how->tolerance >= 0 || VK_FAIL(error, "--tolerance cannot be negative");
}

/* Leaves the snapshot open, after its settings. */
static bool read_settings(vk_snapshot *snapshot, const char *path, vk_setup *stored,
                          vk_error *error) {
    return vk_input_open(&snapshot->input, path, error) &&
           vk_snapshot_begin(snapshot, path, stored, error);
}

/* As many as can be read; none from a file that is no snapshot. To be freed. */
static vk_setup readable_settings(const char *path) {
    vk_snapshot snapshot = {0};
    vk_setup stored = {0};
    vk_error unused;
    if (vk_is_snapshot(path))
        read_settings(&snapshot, path, &stored, &unused);
    vk_input_close(&snapshot.input);
    return stored;
}

bool vk_golden_guard(const vk_golden *golden, vk_file_guard *guard, vk_error *error) {
    vk_setup stored = readable_settings(golden->path);
    bool ok = vk_setup_guard_boards(&stored, guard, error);
    vk_setup_free(&stored);
    if (golden->update)
        return ok && vk_guard_output(guard, golden->path, error);
    return vk_guard_input(guard, golden->path, error) && ok;
}

/* Copies the settings that `setup` was not given. */
static bool fill_in(vk_setup *setup, const vk_setup *from, bool same_file, vk_error *error) {
    bool has_own_modules = setup->module_count > 0;
    for (const vk_setting_info *info = vk_settings; info < vk_settings + vk_setting_count; info++) {
        bool replaced = vk_setup_has(setup, info->name) ||
                        (has_own_modules && vk_is_one_of(info->name, "chip board pins"));
        if (replaced || (info->uses & VK_OF_RECORDING && !same_file))
            continue;
        for (size_t i = 0; i < from->given.count; i++) {
            if (from->given.at[i].name == info->name &&
                !vk_setup_set(setup, info->name, from->given.at[i].value, error))
                return false;
        }
    }
    return true;
}

static bool refuse_update(vk_error *error) {
    vk_error cause = *error;
    return VK_FAIL(
        error, "%s; --update would lose the stored options, so fix this line or delete the file",
        cause.text);
}

/* For a file that is no snapshot. One that is named as a golden is taken to be a damaged one. */
static bool may_overwrite(const vk_golden *golden, vk_error *error) {
    const char *path = golden->path;
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || !status.st_size)
        return true;
    bool waveform = golden->waveforms->is_waveform(path);
    if (waveform || !vk_ends_with(path, ".golden"))
        return VK_FAIL(error, "%s: is %s, which --update would overwrite; name a new file", path,
                       waveform ? "a waveform" : "a file other than a snapshot");
    vk_input input = {0};
    bool has_settings = vk_input_open(&input, path, error) && vk_snapshot_has_more_settings(&input);
    vk_input_close(&input);
    if (!has_settings)
        return true;
    vk_error_set(error, "%s:1: a snapshot begins with 'vksim-snapshot %d'", path,
                 VK_SNAPSHOT_FORMAT);
    return refuse_update(error);
}

/* An update replaces the recording, so that may be damaged or cut short. The settings may not. */
static bool read_settings_to_keep(vk_snapshot *snapshot, const char *path, vk_setup *stored,
                                  vk_error *error) {
    if (!read_settings(snapshot, path, stored, error))
        return snapshot->cut_short || refuse_update(error);
    if (!vk_snapshot_has_more_settings(&snapshot->input))
        return true;
    return VK_FAIL_AT_LINE(&snapshot->input, error,
                           "settings must come before the first section") ||
           refuse_update(error);
}

bool vk_golden_settings(const vk_golden *golden, vk_setup *setup, bool same_file, vk_error *error) {
    vk_snapshot snapshot = {0};
    vk_setup stored = {0};
    if (access(golden->path, F_OK) != 0)
        return golden->update ||
               VK_FAIL(error, "%s: there is no such golden; --update writes it", golden->path);
    if (!vk_is_snapshot(golden->path))
        return !golden->update || may_overwrite(golden, error);
    bool ok = golden->update ? read_settings_to_keep(&snapshot, golden->path, &stored, error)
                             : read_settings(&snapshot, golden->path, &stored, error);
    bool names_one_chip = setup->part || setup->board || vk_setup_has(setup, "pins");
    if (ok && stored.module_count && !setup->module_count && names_one_chip)
        ok = VK_FAIL(error,
                     "%s: names its modules, so --chip, --board and --pins would have no effect; "
                     "give --module for each instead",
                     golden->path);
    ok = ok && fill_in(setup, &stored, same_file, error);
    vk_input_close(&snapshot.input);
    vk_setup_free(&stored);
    return ok;
}

static bool holds_edges(const char *path) {
    vk_snapshot snapshot = {0};
    vk_record record;
    vk_error unused;
    bool holds = vk_is_snapshot(path) && read_settings(&snapshot, path, NULL, &unused) &&
                 vk_snapshot_next(&snapshot, VK_COMPARE_EDGES, 0, &record, &unused);
    vk_input_close(&snapshot.input);
    return holds;
}

bool vk_golden_attach(const vk_golden *golden, vk_recorder *recorder, vk_circuit *circuit,
                      vk_error *error) {
    unsigned sections = 1U << golden->how.section;
    if (golden->update)
        sections |= 1U << VK_COMPARE_DISPLAY | 1U << VK_COMPARE_FRAMES |
                    (unsigned)holds_edges(golden->path) << VK_COMPARE_EDGES;
    return vk_recorder_attach(recorder, circuit, sections, golden->update, error);
}

static vk_circuit *open_like(const vk_golden *golden, const vk_circuit *like, bool same_file,
                             vk_error *error) {
    vk_circuit *opened = NULL;
    vk_setup settings = {0};
    const char *chip = like->modules.at[0]->setup.part->name;
    if ((like->modules.count > 1 || vk_setup_set(&settings, "chip", chip, error)) &&
        fill_in(&settings, &like->settings, same_file, error))
        opened = golden->waveforms->open(golden->path, &settings, error);
    vk_setup_free(&settings);
    return opened;
}

static bool record_waveform(const vk_golden *golden, const vk_circuit *like, FILE *scratch,
                            vk_error *error) {
    vk_recorder recorder = {0};
    vk_circuit *opened = open_like(golden, like, true, error);
    /* The golden's signals may have other names, so it is also tried without the file's options. */
    if (!opened)
        opened = open_like(golden, like, false, error);
    bool ok = opened && vk_golden_attach(golden, &recorder, opened, error) &&
              golden->waveforms->play_whole(opened, error) &&
              vk_recorder_write(&recorder, scratch, NULL, error);
    vk_recorder_close(&recorder);
    if (opened)
        golden->waveforms->close(opened);
    return ok || VK_FAIL_IN(error, "the golden");
}

void vk_golden_remark_on_dropped_settings(const vk_golden *golden, const vk_circuit *circuit,
                                          vk_remarks *remarks) {
    vk_setup stored = readable_settings(golden->path);
    bool same_chip = stored.part == circuit->modules.at[0]->setup.part;
    for (size_t i = 0; i < stored.given.count; i++) {
        const vk_setting *setting = &stored.given.at[i];
        if (!vk_setup_has(&circuit->settings, setting->name) &&
            !(same_chip && strcmp(setting->name, "chip") == 0))
            vk_remark(remarks,
                      "the golden's 'set %s %s' does not apply to this run, and was not kept",
                      setting->name, setting->value);
    }
    vk_setup_free(&stored);
}

static bool keeps_every_module(const vk_golden *golden, const vk_circuit *circuit,
                               vk_error *error) {
    vk_setup stored = readable_settings(golden->path);
    unsigned count = stored.module_count;
    vk_setup_free(&stored);
    return count <= circuit->modules.count ||
           VK_FAIL(error,
                   "%s: holds %u modules, and an update from this run would lose some; give "
                   "--module for each, or delete the file",
                   golden->path, count);
}

static bool update(const vk_golden *golden, const vk_file_guard *guard, const vk_recorder *recorder,
                   vk_remarks *remarks, vk_error *error) {
    vk_outfile file = {0};
    vk_golden_remark_on_dropped_settings(golden, recorder->circuit, remarks);
    bool ok = keeps_every_module(golden, recorder->circuit, error) &&
              vk_outfile_open(&file, guard, golden->path, error) &&
              vk_recorder_write(recorder, file.stream, golden->path, error) &&
              vk_outfile_commit(&file, error);
    vk_outfile_discard(&file);
    vk_remark(remarks, "wrote %s", golden->path);
    return ok;
}

static bool compare_modules(const vk_golden *golden, vk_side expected, vk_side actual,
                            vk_report *report, vk_error *error) {
    vk_comparison how = golden->how;
    how.module_count = report->count;
    for (how.module = 0; how.module < report->count; how.module++) {
        vk_result *result = &report->results[how.module];
        how.board = result->module->sim.board;
        if (!vk_compare(&how, expected, actual, &result->difference, error))
            return false;
        if (!result->difference.found)
            vk_remark(&result->remarks, "matches %s (%s)", golden->path,
                      vk_section_names[how.section]);
    }
    return true;
}

bool vk_golden_judge(const vk_golden *golden, const vk_file_guard *guard,
                     const vk_recorder *recorder, vk_report *report, vk_error *error) {
    if (golden->update)
        return update(golden, guard, recorder, &report->results[0].remarks, error);
    vk_side expected = {vk_is_snapshot(golden->path) ? golden->path : NULL, NULL};
    vk_side actual = {NULL, vk_scratch_file(error)};
    bool ok = actual.scratch && vk_recorder_write(recorder, actual.scratch, NULL, error);
    if (ok && !expected.path) {
        expected.scratch = vk_scratch_file(error);
        ok =
            expected.scratch && record_waveform(golden, recorder->circuit, expected.scratch, error);
    }
    ok = ok && compare_modules(golden, expected, actual, report, error);
    if (actual.scratch)
        fclose(actual.scratch);
    if (expected.scratch)
        fclose(expected.scratch);
    return ok;
}

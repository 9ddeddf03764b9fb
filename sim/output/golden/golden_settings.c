/* What a run takes from its golden's settings, and what an update must not lose. */
#include "sim/output/golden/golden.h"

#include <sys/stat.h>
#include <unistd.h>

bool vk_golden_guard(const vk_golden *golden, vk_file_guard *guard, vk_error *error) {
    vk_setup stored = vk_snapshot_settings(golden->path);
    const char *input = vk_setup_value(&stored, "input");
    bool ok = vk_setup_guard_boards(&stored, guard, error) &&
              (!input || vk_guard_input(guard, input, error));
    vk_setup_free(&stored);
    if (golden->update)
        return ok && vk_guard_output(guard, golden->path, error);
    return vk_guard_input(guard, golden->path, error) && ok;
}

static bool is_of_test(const vk_setting_info *info) {
    return info->uses & VK_FOR_TEST || strcmp(info->name, "input") == 0;
}

/* Whether `setup`, as the user gave it, takes the place of a stored setting. */
static bool is_replaced(const vk_setting_info *info, const vk_setup *setup, const vk_setup *from) {
    /* A tolerance means something else at each level. */
    bool other_level = vk_setup_has(setup, "compare") && setup->test.level != from->test.level &&
                       (vk_setup_has(from, "compare") || !vk_level_has_pictures(setup->test.level));
    if (vk_is_one_of(info->name, "expect"))
        return false;
    return vk_setup_has(setup, info->name) ||
           (setup->module_count && vk_is_one_of(info->name, "chip board pins")) ||
           (other_level && vk_is_one_of(info->name, "tolerance"));
}

static bool applies(const vk_setting_info *info, vk_taking taking) {
    if (info->uses & VK_OF_PROGRAM)
        return info->uses & taking.program;
    if (taking.only_test)
        return is_of_test(info);
    return taking.same_file || !(info->uses & VK_OF_RECORDING);
}

bool vk_take_settings(vk_setup *setup, const vk_setup *from, vk_taking taking, vk_error *error) {
    uint64_t taken = 0;
    for (size_t i = 0; i < vk_setting_count; i++) {
        bool takes = applies(&vk_settings[i], taking) && !is_replaced(&vk_settings[i], setup, from);
        taken |= (uint64_t)takes << i;
    }
    for (size_t i = 0; i < from->given.count; i++) {
        const vk_setting *setting = &from->given.at[i];
        bool repeats = vk_is_one_of(setting->name, "expect") &&
                       vk_setup_has_value(setup, setting->name, setting->value);
        if (taken >> (vk_setting_find(setting->name) - vk_settings) & 1 && !repeats &&
            !vk_setup_set(setup, setting->name, setting->value, error))
            return false;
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
    if (!vk_snapshot_open(snapshot, path, stored, error))
        return snapshot->cut_short || refuse_update(error);
    if (!vk_snapshot_has_more_settings(&snapshot->input))
        return true;
    return VK_FAIL_AT_LINE(&snapshot->input, error,
                           "settings must come before the first section") ||
           refuse_update(error);
}

bool vk_golden_settings(const vk_golden *golden, vk_setup *setup, vk_taking taking,
                        vk_error *error) {
    vk_snapshot snapshot = {0};
    vk_setup stored = {0};
    if (access(golden->path, F_OK) != 0)
        return golden->update ||
               VK_FAIL(error, "%s: there is no such golden; --update writes it", golden->path);
    if (!vk_is_snapshot(golden->path))
        return !golden->update || may_overwrite(golden, error);
    bool ok = golden->update ? read_settings_to_keep(&snapshot, golden->path, &stored, error)
                             : vk_snapshot_open(&snapshot, golden->path, &stored, error);
    bool names_one_chip = setup->part || setup->board || vk_setup_has(setup, "pins");
    if (ok && stored.module_count && !setup->module_count && names_one_chip && !taking.only_test)
        ok = VK_FAIL(error,
                     "%s: names its modules, so --chip, --board and --pins would have no effect; "
                     "give --module for each instead",
                     golden->path);
    ok = ok && vk_take_settings(setup, &stored, taking, error);
    vk_input_close(&snapshot.input);
    vk_setup_free(&stored);
    return ok;
}

static bool is_kept(const vk_setting *setting, const vk_setup *stored, const vk_circuit *circuit) {
    const vk_setup *settings = &circuit->settings;
    if (vk_is_one_of(setting->name, "chip") && stored->part == circuit->modules.at[0]->setup.part)
        return true;
    if (vk_is_one_of(setting->name, "press allow drive serial attach define"))
        return vk_setup_has_value(settings, setting->name, setting->value);
    return vk_setup_has(settings, setting->name);
}

void vk_golden_remark_on_unused_settings(const vk_golden *golden, const vk_circuit *circuit,
                                         vk_remarks *caveats) {
    const vk_setup *settings = &circuit->settings;
    vk_setup stored = vk_snapshot_settings(golden->path);
    for (size_t i = 0; i < stored.given.count; i++) {
        const vk_setting *setting = &stored.given.at[i];
        bool of_program = vk_setting_find(setting->name)->uses & VK_OF_PROGRAM &&
                          !vk_is_one_of(setting->name, "command");
        if (is_kept(setting, &stored, circuit) || !(golden->update || of_program))
            continue;
        vk_remark(caveats, "the golden's 'set %s %s' %s%s", setting->name, setting->value,
                  vk_setup_has(settings, setting->name) ? "is replaced by the command line"
                                                        : "does not apply to this run",
                  golden->update ? ", and was not kept" : "");
    }
    if (golden->update && !vk_stores_level(settings, &stored))
        vk_remark(caveats,
                  "--compare %s%s is not stored; give it with each check, or add the line 'set "
                  "compare %s' to the snapshot",
                  vk_setup_value(settings, "compare"),
                  vk_setup_has(settings, "tolerance") ? " with its --tolerance" : "",
                  vk_setup_value(settings, "compare"));
    vk_setup_free(&stored);
}

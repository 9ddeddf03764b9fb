#include "sim/output/golden/golden.h"

#include "sim/base/outfile.h"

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

static bool read_settings(const char *path, vk_setup *stored, vk_error *error) {
    vk_snapshot snapshot = {0};
    bool ok = vk_input_open(&snapshot.input, path, error) &&
              vk_snapshot_begin(&snapshot, path, stored, error);
    vk_input_close(&snapshot.input);
    return ok;
}

/* Copies the settings that `setup` was not given. */
static bool fill_in(vk_setup *setup, const vk_setup *from, bool same_file, vk_error *error) {
    for (const vk_setting_info *info = vk_settings; info < vk_settings + vk_setting_count; info++) {
        if (vk_setup_has(setup, info->name) || (info->of_file && !same_file))
            continue;
        for (size_t i = 0; i < from->given.count; i++) {
            if (from->given.at[i].name == info->name &&
                !vk_setup_set(setup, info->name, from->given.at[i].value, error))
                return false;
        }
    }
    return true;
}

/* For a file that is no snapshot. One that is named as a golden is taken to be a damaged one. */
static bool may_overwrite(const char *path, vk_error *error) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || !status.st_size)
        return true;
    bool waveform = vk_is_waveform(path);
    return (!waveform && vk_ends_with(path, ".golden")) ||
           VK_FAIL(error, "%s: is %s, which --update would overwrite; name a new file", path,
                   waveform ? "a waveform" : "a file other than a snapshot");
}

bool vk_golden_settings(const vk_golden *golden, vk_setup *setup, bool same_file, vk_error *error) {
    vk_setup stored = {0};
    if (access(golden->path, F_OK) != 0)
        return golden->update ||
               VK_FAIL(error, "%s: there is no such golden; --update writes it", golden->path);
    if (!vk_is_snapshot(golden->path))
        return !golden->update || may_overwrite(golden->path, error);
    bool ok = read_settings(golden->path, &stored, error);
    /* An update mends a snapshot that cannot be read. */
    ok = ok ? fill_in(setup, &stored, same_file, error) : golden->update;
    vk_setup_free(&stored);
    return ok;
}

/* NAME.vcd and NAME.golden. A pipe does not count, since it cannot be opened twice. */
static bool named_alike(const char *wave, const char *golden) {
    struct stat status;
    const char *name = vk_base_name(golden);
    const char *dot = strrchr(name, '.');
    return dot && strncmp(vk_base_name(wave), name, (size_t)(dot + 1 - name)) == 0 &&
           stat(wave, &status) == 0 && S_ISREG(status.st_mode);
}

/* The stored pins may not be in the file: a golden from live firmware names a processor's. */
vk_run *vk_golden_open_run(const vk_golden *golden, const char *path, const vk_setup *settings,
                           vk_error *error) {
    vk_run *run = NULL;
    for (int same_file = named_alike(path, golden->path); same_file >= 0 && !run; same_file--) {
        vk_setup setup = {0};
        if (vk_setup_merge(&setup, settings, error) &&
            vk_golden_settings(golden, &setup, same_file, error))
            run = vk_run_open(path, &setup, error);
        vk_setup_free(&setup);
    }
    return run;
}

static bool holds_edges(const char *path) {
    vk_snapshot snapshot = {0};
    vk_record record;
    vk_error unused;
    bool holds = vk_is_snapshot(path) && vk_input_open(&snapshot.input, path, &unused) &&
                 vk_snapshot_begin(&snapshot, path, NULL, &unused) &&
                 vk_snapshot_next(&snapshot, VK_COMPARE_EDGES, &record, &unused);
    vk_input_close(&snapshot.input);
    return holds;
}

bool vk_golden_attach(const vk_golden *golden, vk_recorder *recorder, vk_sim *sim,
                      vk_error *error) {
    unsigned sections = 1U << golden->how.section;
    if (golden->update)
        sections |= 1U << VK_COMPARE_DISPLAY | 1U << VK_COMPARE_FRAMES |
                    (unsigned)holds_edges(golden->path) << VK_COMPARE_EDGES;
    return vk_recorder_attach(recorder, sim, sections, golden->update, error);
}

/* The golden's signals may have other names, so it is tried without the options about the file. */
static vk_run *open_golden_run(const char *path, const vk_setup *setup, vk_error *error) {
    vk_run *run = NULL;
    for (int same_file = 1; same_file >= 0 && !run; same_file--) {
        vk_setup settings = {0};
        if (vk_setup_set(&settings, "chip", setup->part->name, error) &&
            fill_in(&settings, setup, same_file, error))
            run = vk_run_open(path, &settings, error);
        vk_setup_free(&settings);
    }
    return run;
}

static bool record_waveform(const vk_golden *golden, const vk_setup *setup, FILE *scratch,
                            vk_error *error) {
    vk_recorder recorder = {0};
    vk_run *run = open_golden_run(golden->path, setup, error);
    bool ok = run && vk_golden_attach(golden, &recorder, &run->sim, error) &&
              vk_run_play(run, error) &&
              vk_recorder_write(&recorder, &run->sim, scratch, NULL, error);
    if (ok && *run->source.wave.warning.text)
        ok = VK_FAIL(error, "%s: is cut short, so it cannot serve", golden->path);
    vk_recorder_close(&recorder);
    vk_run_close(run);
    return ok || VK_FAIL_IN(error, "the golden");
}

static bool update(const vk_golden *golden, const vk_recorder *recorder, const vk_sim *sim,
                   vk_error *error) {
    vk_outfile file = {0};
    bool ok = vk_outfile_open(&file, golden->path, error) &&
              vk_recorder_write(recorder, sim, file.stream, golden->path, error) &&
              vk_outfile_commit(&file, error);
    vk_outfile_discard(&file);
    return ok;
}

bool vk_golden_judge(const vk_golden *golden, const vk_recorder *recorder, const vk_sim *sim,
                     vk_difference *difference, vk_error *error) {
    if (golden->update)
        return update(golden, recorder, sim, error);
    vk_comparison how = golden->how;
    how.board = sim->board;
    vk_side expected = {vk_is_snapshot(golden->path) ? golden->path : NULL, NULL};
    vk_side actual = {NULL, vk_scratch_file(error)};
    bool ok = actual.scratch && vk_recorder_write(recorder, sim, actual.scratch, NULL, error);
    if (ok && !expected.path) {
        expected.scratch = vk_scratch_file(error);
        ok = expected.scratch && record_waveform(golden, sim->setup, expected.scratch, error);
    }
    ok = ok && vk_compare(&how, expected, actual, difference, error);
    if (actual.scratch)
        fclose(actual.scratch);
    if (expected.scratch)
        fclose(expected.scratch);
    return ok;
}

#include "sim/output/golden/golden.h"

#include "sim/base/outfile.h"
#include "sim/engine/test_settings.h"

static bool holds_edges(const char *path) {
    vk_snapshot snapshot = {0};
    vk_record record;
    vk_error unused;
    bool holds = vk_is_snapshot(path) && vk_snapshot_open(&snapshot, path, NULL, &unused) &&
                 vk_snapshot_next(&snapshot, VK_COMPARE_EDGES, 0, &record, &unused);
    vk_input_close(&snapshot.input);
    return holds;
}

bool vk_golden_attach(const vk_golden *golden, vk_recorder *recorder, vk_circuit *circuit,
                      vk_error *error) {
    vk_compare_level level = circuit->settings.test.level;
    unsigned sections = 1U << level;
    if (level == VK_COMPARE_TIMED && circuit->modules.at[0]->setup.timeless)
        return VK_FAIL(error, "--compare timed needs times, and this file has none; give "
                              "--sample-rate or --timescale");
    if (golden->update)
        sections |= 1U << VK_COMPARE_FRAMES | (unsigned)holds_edges(golden->path)
                                                  << VK_COMPARE_EDGES;
    return vk_recorder_attach(recorder, circuit, sections, golden->update, error);
}

static vk_circuit *open_like(const vk_golden *golden, const vk_circuit *like, bool same_file,
                             vk_error *error) {
    vk_circuit *opened = NULL;
    vk_setup settings = {0};
    const char *chip = like->modules.at[0]->setup.part->name;
    if ((like->modules.count > 1 || vk_setup_set(&settings, "chip", chip, error)) &&
        vk_take_settings(&settings, &like->settings, (vk_taking){.same_file = same_file}, error))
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

static bool keeps_every_module(const vk_golden *golden, const vk_circuit *circuit,
                               vk_error *error) {
    vk_setup stored = vk_snapshot_settings(golden->path);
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
    bool ok = keeps_every_module(golden, recorder->circuit, error) &&
              vk_outfile_open(&file, guard, golden->path, error) &&
              vk_recorder_write(recorder, file.stream, golden->path, error) &&
              vk_outfile_commit(&file, error);
    vk_outfile_discard(&file);
    vk_remark(remarks, "wrote %s", golden->path);
    return ok;
}

/* For a level that ignores time: what `timed` would have failed on, or nothing. */
static vk_difference ignored_difference(vk_comparison how, const vk_module *module) {
    vk_difference difference = {.found = false};
    vk_remarks caveats = {.count = 0};
    vk_error unused; /* a snapshot that was written by hand may have no timeline */
    bool ignores_time = how.level == VK_COMPARE_FRAMES ||
                        (how.level == VK_COMPARE_DISPLAY && how.tolerance.kind == VK_NO_TOLERANCE);
    how.tolerance = (vk_tolerance){.kind = VK_NO_TOLERANCE};
    if (ignores_time && !module->setup.timeless)
        vk_compare_timed(&how, &difference, &caveats, &unused);
    return difference;
}

static bool compare_module(const vk_golden *golden, const vk_comparison *how, vk_result *result,
                           vk_error *error) {
    const char *level = vk_level_names[how->level];
    if (how->level == VK_COMPARE_TIMED
            ? !vk_compare_timed(how, &result->difference, &result->caveats, error)
            : !vk_compare_records(how, &result->difference, error))
        return false;
    if (result->difference.found)
        return true;
    vk_difference ignored = ignored_difference(*how, result->module);
    if (ignored.found)
        vk_remark(&result->caveats,
                  "matches %s (%s), but times were ignored and differ; --compare timed would "
                  "fail: %s",
                  golden->path, level, ignored.summary.text);
    else
        vk_remark(&result->remarks, "matches %s (%s)", golden->path, level);
    return true;
}

static bool compare(const vk_golden *golden, const vk_recorder *recorder, vk_report *report,
                    vk_error *error) {
    const vk_test_setup *test = &recorder->circuit->settings.test;
    vk_comparison how = {test->level, test->tolerance, .module_count = report->count,
                         .expected.path = vk_is_snapshot(golden->path) ? golden->path : NULL,
                         .actual.scratch = vk_scratch_file(error)};
    bool ok = how.actual.scratch && vk_recorder_write(recorder, how.actual.scratch, NULL, error);
    if (ok && !how.expected.path) {
        how.expected.scratch = vk_scratch_file(error);
        ok = how.expected.scratch &&
             record_waveform(golden, recorder->circuit, how.expected.scratch, error);
    }
    for (; ok && how.module < report->count; how.module++) {
        how.board = report->results[how.module].module->sim.board;
        ok = compare_module(golden, &how, &report->results[how.module], error);
    }
    if (how.actual.scratch)
        fclose(how.actual.scratch);
    if (how.expected.scratch)
        fclose(how.expected.scratch);
    return ok;
}

static bool has_no_section(const char *path) {
    vk_snapshot snapshot = {0};
    vk_error unused;
    bool none =
        vk_is_snapshot(path) && vk_snapshot_open(&snapshot, path, NULL, &unused) && snapshot.ended;
    vk_input_close(&snapshot.input);
    return none;
}

static bool judge_without_pictures(const vk_golden *golden, const vk_setup *settings,
                                   vk_remarks *caveats, vk_error *error) {
    if (vk_setup_has(settings, "compare") || vk_setup_has(settings, "tolerance"))
        return VK_FAIL(error, "%s: holds nothing to compare with yet; --update records it",
                       golden->path);
    if (!settings->test.expectations.count && !vk_setup_has(settings, "expect-text"))
        vk_remark(caveats, "%s has no picture and no 'expect' line, so only the rules were checked",
                  golden->path);
    return true;
}

bool vk_golden_judge(const vk_golden *golden, const vk_file_guard *guard,
                     const vk_recorder *recorder, vk_report *report, vk_error *error) {
    vk_result *first = &report->results[0];
    vk_golden_remark_on_unused_settings(golden, recorder->circuit, &first->caveats);
    if (golden->update)
        return update(golden, guard, recorder, &first->remarks, error);
    if (has_no_section(golden->path))
        return judge_without_pictures(golden, &recorder->circuit->settings, &first->caveats, error);
    return compare(golden, recorder, report, error);
}

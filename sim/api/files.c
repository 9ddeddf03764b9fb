/* Pictures, waveforms and goldens. The last two play the tape again with a writer attached. */
#include "sim/api/handle.h"
#include "sim/output/draw/png.h"
#include "sim/output/examiner.h"
#include "sim/output/vcd_out.h"
#include "sim/waveform/run.h"

/* The chip alone in a circuit, at the start of its tape. It only borrows from the chip. */
typedef struct {
    vk_circuit circuit;
    vk_module *modules[1];
    vk_module module;
    vk_examiner examiner;
    vk_report report;
} replay;

static bool may_use(vksim *chip, const char *path) {
    if (!vk_handle_ok(chip))
        return false;
    vk_circuit_settle(&chip->group->circuit);
    return path || VK_FAIL(&chip->error, "a file's name is NULL");
}

bool vksim_save_png(vksim *chip, const char *path) {
    if (!may_use(chip, path))
        return false;
    const vk_sim *sim = &chip->module->sim;
    vk_board_view view = {.board = sim->board, .down = sim->keys};
    vk_chip now = sim->chip;
    vk_chip_run_to(&now, sim->now);
    vk_light_settled(&view.light, sim->board, &now);
    return vk_write_png(&chip->guard, path, &view, 1, &chip->error);
}

/* To be freed. NULL on failure. */
static replay *rewind_tape(vksim *chip) {
    if (!chip->records || chip->module->tape_full) {
        vk_error_set(&chip->error, "the pins were not recorded: %s",
                     chip->records ? "memory ran out" : "\"record\" is \"no\"");
        return NULL;
    }
    replay *again = calloc(1, sizeof *again);
    if (!again) {
        (void)VK_NO_MEMORY(&chip->error);
        return NULL;
    }
    vk_module_rewind_copy(&again->module, chip->module);
    again->modules[0] = &again->module;
    again->circuit = (vk_circuit){.settings = chip->module->setup,
                                  .modules = {.at = again->modules, .count = 1},
                                  .expected_end = VK_LONG_AGO};
    return again;
}

bool vksim_save_vcd(vksim *chip, const char *path) {
    vk_vcd_out out = {.count = 0};
    replay *again = may_use(chip, path) ? rewind_tape(chip) : NULL;
    bool ok = again && vk_vcd_out_attach(&out, &chip->guard, path, &again->circuit,
                                         VK_VCD_WHOLE_RUN, &chip->error);
    if (ok)
        vk_module_replay(&again->module, chip->module);
    ok = ok && vk_vcd_out_finish(&out, &chip->error);
    vk_outfile_discard(&out.file);
    free(again);
    return ok;
}

/* The chip's own settings, the test of this call, and the rest of the snapshot's test. */
static bool gather_settings(vksim *chip, vk_setup *settings, const vk_golden *golden,
                            const char *compare, const char *tolerance) {
    vk_error *error = &chip->error;
    return vk_setup_merge(settings, &chip->module->setup, error) &&
           (!compare || vk_setup_set(settings, "compare", compare, error)) &&
           (!tolerance || vk_setup_set(settings, "tolerance", tolerance, error)) &&
           vk_golden_settings(golden, settings, (vk_taking){.only_test = true}, error);
}

static void keep_caveats(vksim *chip, const vk_remarks *caveats) {
    vk_remarks *kept = &chip->module->remarks;
    for (unsigned i = 0; i < caveats->count; i++) {
        bool is_new = true;
        for (unsigned old = 0; old < kept->count; old++)
            is_new &= strcmp(kept->at[old].text, caveats->at[i].text) != 0;
        if (is_new)
            vk_remark(kept, "%s", caveats->at[i].text);
    }
}

static bool examine(vksim *chip, replay *again) {
    const vk_result *result = &again->report.results[0];
    if (!vk_examiner_attach(&again->examiner, &again->circuit, &chip->error))
        return false;
    vk_module_replay(&again->module, chip->module);
    vk_report_of_module(&again->report, again->examiner.golden.path, &again->module);
    if (!vk_examiner_judge(&again->examiner, &chip->guard, &again->report, &chip->error))
        return false;
    keep_caveats(chip, &result->caveats);
    if (!chip->difference.found)
        chip->difference = result->difference;
    chip->judged = false;
    return !result->difference.found;
}

static bool judge_golden(vksim *chip, vk_golden golden, const char *compare,
                         const char *tolerance) {
    vk_setup settings = {.part = NULL};
    golden.waveforms = &vk_waveform_files;
    bool ok =
        may_use(chip, golden.path) && gather_settings(chip, &settings, &golden, compare, tolerance);
    replay *again = ok ? rewind_tape(chip) : NULL;
    if (again) {
        again->circuit.settings = settings;
        again->examiner.golden = golden;
        ok = examine(chip, again);
        vk_examiner_close(&again->examiner);
    }
    vk_setup_free(&settings);
    free(again);
    return ok && again;
}

bool vksim_check_golden(vksim *chip, const char *path, const char *compare, const char *tolerance) {
    return judge_golden(chip, (vk_golden){.path = path}, compare, tolerance) && vksim_passed(chip);
}

bool vksim_save_golden(vksim *chip, const char *path, const char *compare) {
    return may_use(chip, path) &&
           (chip->module->sim.frame_count ||
            VK_FAIL(&chip->error, "no golden was written, since the chip has had no frame")) &&
           judge_golden(chip, (vk_golden){.path = path, .update = true}, compare, NULL);
}

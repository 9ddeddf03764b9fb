/* Pictures, waveforms and goldens. The last two play the tape again with a writer attached. */
#include "sim/api/handle.h"
#include "sim/output/draw/png.h"
#include "sim/output/golden/golden.h"
#include "sim/output/vcd_out.h"
#include "sim/waveform/run.h"

/* The chip alone in a circuit, at the start of its tape. It only borrows from the chip. */
typedef struct {
    vk_circuit circuit;
    vk_module *modules[1];
    vk_module module;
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
    replay *again = malloc(sizeof *again);
    if (!again) {
        (void)VK_NO_MEMORY(&chip->error);
        return NULL;
    }
    vk_module_rewind_copy(&again->module, chip->module);
    again->modules[0] = &again->module;
    again->circuit = (vk_circuit){.settings = chip->module->setup,
                                  .modules = {.at = again->modules, .count = 1}};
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

static bool check_golden_options(vksim *chip, vk_golden *golden, const char *compare,
                                 const char *tolerance) {
    vk_setup stored = {.part = NULL}; /* only checked: the chip keeps its own settings */
    bool ok = may_use(chip, golden->path) &&
              vk_golden_configure(golden, compare, tolerance, &chip->error) &&
              vk_golden_settings(golden, &stored, false, &chip->error);
    vk_setup_free(&stored);
    return ok;
}

static bool judge_golden(vksim *chip, vk_golden golden, const char *compare,
                         const char *tolerance) {
    vk_recorder recorder = {.circuit = NULL};
    golden.waveforms = &vk_waveform_files;
    replay *again =
        check_golden_options(chip, &golden, compare, tolerance) ? rewind_tape(chip) : NULL;
    bool ok = again && vk_golden_attach(&golden, &recorder, &again->circuit, &chip->error);
    if (ok) {
        vk_module_replay(&again->module, chip->module);
        vk_report_of_module(&again->report, golden.path, &again->module);
    }
    if (ok && golden.update) {
        vk_golden_remark_on_dropped_settings(&golden, &again->circuit, &chip->module->remarks);
        chip->judged = false;
    }
    ok = ok && vk_golden_judge(&golden, &chip->guard, &recorder, &again->report, &chip->error);
    const vk_result *differing = ok ? vk_report_difference(&again->report) : NULL;
    if (differing && !chip->difference.found) {
        chip->difference = differing->difference;
        chip->judged = false;
    }
    ok = ok && !differing;
    vk_recorder_close(&recorder);
    free(again);
    return ok;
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

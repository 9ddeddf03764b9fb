/* Pictures, waveforms and goldens. The last two play the tape again with a writer attached. */
#include "sim/api/handle.h"
#include "sim/output/draw/png.h"
#include "sim/output/golden/golden.h"
#include "sim/output/vcd_out.h"

static bool may_use(vksim *chip, const char *path) {
    return vk_handle_ok(chip) && (path || VK_FAIL(&chip->error, "a file's name is NULL"));
}

bool vksim_save_png(vksim *chip, const char *path) {
    vk_light light;
    if (!may_use(chip, path))
        return false;
    vk_live *live = &chip->live;
    vk_chip_run_to(&live->sim.chip, live->sim.now);
    vk_light_settled(&light, &live->board, &live->sim.chip);
    return vk_write_png(path, &live->board, &light, live->sim.keys, &chip->error);
}

static bool rewind_tape(vksim *chip, vk_playhead *playhead) {
    if (!chip->live.taped || chip->live.tape_full)
        return VK_FAIL(&chip->error, "the pins were not recorded: %s",
                       chip->live.taped ? "memory ran out" : "\"record\" is \"no\"");
    vk_tape_rewind(&chip->live.tape, playhead);
    return true;
}

static void play_tape(const vksim *chip, vk_playhead *playhead) {
    vk_tape_play(&chip->live.tape, playhead, chip->live.sim.now);
    vk_sim_finish(&playhead->sim);
}

bool vksim_save_vcd(vksim *chip, const char *path) {
    vk_playhead playhead;
    vk_vcd_out out = {.part = NULL};
    bool ok = may_use(chip, path) && rewind_tape(chip, &playhead) &&
              vk_vcd_out_attach(&out, path, &playhead.sim, &chip->error);
    if (ok)
        play_tape(chip, &playhead);
    ok = ok && vk_vcd_out_finish(&out, &playhead.sim, &chip->error);
    vk_outfile_discard(&out.file);
    return ok;
}

static bool judge_golden(vksim *chip, vk_golden golden, const char *compare,
                         const char *tolerance) {
    vk_playhead playhead;
    vk_recorder recorder = {.board = NULL};
    vk_setup stored = {.part = NULL}; /* the chip keeps its own settings */
    vk_difference difference = {.found = false};
    bool ok = may_use(chip, golden.path) &&
              vk_golden_configure(&golden, compare, tolerance, &chip->error) &&
              vk_golden_settings(&golden, &stored, false, &chip->error) &&
              rewind_tape(chip, &playhead) &&
              vk_golden_attach(&golden, &recorder, &playhead.sim, &chip->error);
    if (ok)
        play_tape(chip, &playhead);
    ok = ok && vk_golden_judge(&golden, &recorder, &playhead.sim, &difference, &chip->error);
    vk_recorder_close(&recorder);
    vk_setup_free(&stored);
    if (ok && difference.found && !chip->difference.found) {
        chip->difference = difference;
        chip->judged = false;
    }
    return ok && !difference.found;
}

bool vksim_check_golden(vksim *chip, const char *path, const char *compare, const char *tolerance) {
    return judge_golden(chip, (vk_golden){.path = path}, compare, tolerance) && vksim_passed(chip);
}

bool vksim_save_golden(vksim *chip, const char *path, const char *compare) {
    return vk_handle_ok(chip) &&
           (chip->live.sim.frame_count ||
            VK_FAIL(&chip->error, "no golden was written, since the chip has had no frame")) &&
           judge_golden(chip, (vk_golden){.path = path, .update = true}, compare, NULL);
}

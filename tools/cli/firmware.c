#include "tools/cli/firmware.h"

#include <unistd.h>

/* Standard output is the report's, so what the firmware prints goes to standard error. */
static bool run_aside(vk_bench *bench, const vk_command_line *line, vk_chip *at, vk_error *error) {
    vk_viewing *viewing = &bench->viewing;
    vk_live *live = &bench->live;
    int report = dup(STDOUT_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    bool ok = (!(viewing->window || viewing->gif) || vk_show_tape(live, error)) &&
              vk_outputs_attach(&bench->wanted, &live->sim, error) &&
              bench->load(bench, line, error);
    if (ok)
        vk_show_firmware(&viewing->scene.player.show, bench->firmware,
                         vk_base_name(line->operands[0]));
    ok = ok && vk_viewing_run(viewing, &bench->wanted, bench->firmware, at, error);
    fflush(stdout);
    dup2(report, STDOUT_FILENO);
    close(report);
    return ok;
}

int vk_run_firmware(vk_command_line *line, void *context) {
    vk_bench *bench = context;
    vk_output_options *wanted = &bench->wanted;
    const char *name = line->operands[0];
    vk_chip at = {.part = NULL};
    vk_result result;
    vk_error error;
    if (!vk_viewing_check(&bench->viewing, wanted, name, &error))
        return vk_complain(&error);
    bool ok =
        (!wanted->golden.path || vk_golden_settings(&wanted->golden, &line->setup, true, &error)) &&
        vk_setup_merge(&bench->live.setup, &line->setup, &error) &&
        vk_live_start(&bench->live, &error) && run_aside(bench, line, &at, &error) &&
        vk_wiring_conclude(bench->wiring, name, &error);
    if (ok) {
        vk_string advice = vk_wiring_advice(bench->wiring);
        vk_result_of_sim(&result, name, &bench->live.sim);
        if (*advice.text)
            vk_result_remark(&result, "%s", advice.text);
    }
    int status = ok ? vk_outputs_deliver(wanted, &result, at.part ? &at : NULL)
                    : vk_outputs_fail(wanted, name, &error);
    vk_outputs_close(wanted);
    vk_scene_close(&bench->viewing.scene);
    vk_live_close(&bench->live);
    return status;
}

#include "tools/cli/firmware.h"

#include <unistd.h>

static bool load_and_run(vk_firmware_command *command, vk_command_line *line, vk_error *error) {
    vk_viewing *viewing = &command->viewing;
    const char *title = vk_base_name(line->operands[0]);
    if (!command->load(command, line, error))
        return false;
    if ((viewing->window || viewing->gif) &&
        !vk_show_firmware(&viewing->scene.player.show, command->firmware, title, error))
        return false;
    return vk_outputs_attach(&command->outputs, &command->circuit, error) &&
           vk_viewing_run(viewing, &command->outputs, command->firmware, error);
}

/* Standard output is for the report, so what the firmware prints goes to standard error. */
static bool run_with_output_redirected(vk_firmware_command *command, vk_command_line *line,
                                       vk_error *error) {
    int report = dup(STDOUT_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    bool ok = load_and_run(command, line, error);
    fflush(stdout);
    dup2(report, STDOUT_FILENO);
    close(report);
    return ok;
}

/* Operands after the first are libraries. A snapshot keeps them, the input and the command. */
static bool complete_settings(const vk_firmware_command *command, vk_command_line *line,
                              vk_error *error) {
    const vk_golden *golden = &command->outputs.examiner.golden;
    vk_taking taking = {.same_file = true,
                        .program = vk_program_of_command(command->name)->settings};
    for (unsigned i = 1; i < line->count; i++) {
        if (!vk_setup_set(&line->setup, "lib", line->operands[i], error))
            return false;
    }
    return !golden->path ||
           (vk_outputs_name_input(&command->outputs, &line->setup, line->operands[0], error) &&
            vk_setup_set(&line->setup, "command", command->name, error) &&
            vk_golden_settings(golden, &line->setup, taking, error));
}

vk_status vk_run_firmware(vk_command_line *line, void *context, vk_error *error) {
    vk_firmware_command *command = context;
    vk_output_options *outputs = &command->outputs;
    const char *name = line->operands[0];
    bool ok = vk_viewing_check(&command->viewing, outputs, line, error) &&
              complete_settings(command, line, error) &&
              vk_circuit_build(&command->circuit, &line->setup, error) &&
              vk_circuit_power_on_live(&command->circuit, error) &&
              run_with_output_redirected(command, line, error) &&
              vk_wiring_conclude(command->wiring, name, error);
    vk_status status =
        ok ? vk_outputs_deliver(outputs, name, &command->circuit, error) : VK_NOT_RUN;
    vk_outputs_close(outputs);
    vk_scene_close(&command->viewing.scene);
    vk_circuit_close(&command->circuit);
    return status;
}

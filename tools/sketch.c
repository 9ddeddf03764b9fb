/* The `vksim-sketch` program. */
#include "sim/firmware/sketch/sketch.h"
#include "sim/api/vksim/vksim.h"
#include "sim/firmware/sketch/build.h"
#include "tools/cli/firmware.h"

#include <unistd.h>

/* In the build folder, or as installed. */
static char *find_compile_script(void) {
    char *path = vk_beside_program("arduino/compile");
    if (path && access(path, X_OK) == 0)
        return path;
    free(path);
    return vk_beside_program(VKSIM_DATA_FROM_BIN "/vksim/arduino/compile");
}

static bool load(vk_firmware_command *command, vk_command_line *line, vk_error *error) {
    const vk_setup *setup = &line->setup;
    vk_time call_time = setup->test.call_time ? setup->test.call_time : VKSIM_UNO_CALL_NS * VK_NS;
    const char *sources[VK_MAX_OPERANDS] = {line->operands[0]};
    size_t count = 1;
    int object = -1;
    for (size_t i = 0; i < setup->given.count; i++) {
        if (strcmp(setup->given.at[i].name, "lib") != 0)
            continue;
        if (count == VK_COUNT(sources))
            return VK_FAIL(error, "give at most %zu libraries; a folder of them counts as one",
                           count - 1);
        sources[count++] = setup->given.at[i].value;
    }
    char *script = find_compile_script();
    bool ok = (script || VK_NO_MEMORY(error)) &&
              vk_sketch_build(script, sources, count, &line->guard, &object, error) &&
              vk_sketch_load(object, &command->circuit, call_time, &command->firmware,
                             &command->wiring, error);
    free(script);
    return ok;
}

int main(int argc, char **argv) {
    static vk_firmware_command command = {"sketch", .load = load};
    const vk_option own[] = {
        {"view", NULL, "run in a window, with keys to click", .flag = &command.viewing.window},
        {.name = NULL}};
    vk_command_line line = {
        "sketch SKETCH [LIBRARY...] [options]",
        "Compiles an Arduino sketch for this computer, and runs it against the chip for 2 s.\n"
        "SKETCH is an .ino file or its folder; each LIBRARY is a library's folder, or a folder of "
        "them.\nPins have the sketch's numbers. CXXFLAGS is passed to the compiler.",
        "  vksim sketch Keys/ ~/Arduino/libraries/TM1638plus --board led-and-key --pins "
        "stb=4,clk=6,dio=7\n"
        "  vksim sketch Clock.ino ~/Arduino/libraries --board tm1650 --view",
        VK_FOR_SKETCH | VK_FOR_TEST,
        {vk_viewing_options(&command.viewing, own), vk_output_option_table(&command.outputs)},
        .least = 1,
        .most = VK_MAX_OPERANDS};
    _exit(vk_with_options(&line, argv + (argc > 0), vk_run_firmware, &command));
}

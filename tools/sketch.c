/* The `vksim-sketch` program. */
#include "sim/firmware/sketch/sketch.h"
#include "sim/api/vksim/vksim.h"
#include "sim/base/units.h"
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
    const char *given = *(const char **)command->context;
    vk_time call_time = VKSIM_UNO_CALL_NS * VK_NS;
    int object = -1;
    if (given && !vk_parse_time(given, &call_time, error))
        return VK_FAIL_IN(error, "--call-time");
    if (call_time < VK_NS || call_time > VK_SECOND)
        return VK_FAIL(error, "--call-time %s: give a time from 1ns to 1s", given);
    char *script = find_compile_script();
    bool ok = (script || VK_NO_MEMORY(error)) &&
              vk_sketch_build(script, line->operands, line->count, &line->guard, &object, error) &&
              vk_sketch_load(object, &command->circuit, call_time, &command->firmware,
                             &command->wiring, error);
    free(script);
    return ok;
}

int main(int argc, char **argv) {
    static const char *call_time;
    static vk_firmware_command command = {.load = load, .context = &call_time};
    /* clang-format off */
    const vk_option own[] = {
        {"call-time", "TIME", "of one pin call: 4.4us on an Uno (the default), about 50ns on an ESP32", .text = &call_time},
        {"view", NULL, "run in a window, with keys to click", .flag = &command.viewing.window},
        {.name = NULL}};
    /* clang-format on */
    vk_command_line line = {
        "sketch SKETCH [LIBRARY...] [options]",
        "Compiles an Arduino sketch for this computer, and runs it against the chip for 2 s.\n"
        "SKETCH is an .ino file or its folder; each LIBRARY is a library's folder, or a folder of "
        "them.\nPins have the sketch's numbers. CXXFLAGS is passed to the compiler.",
        "  vksim sketch Keys/ ~/Arduino/libraries/TM1638plus --board led-and-key --pins "
        "stb=4,clk=6,dio=7\n"
        "  vksim sketch Clock.ino ~/Arduino/libraries --board tm1650 --view",
        VK_FOR_FIRMWARE,
        {vk_viewing_options(&command.viewing, own), vk_output_option_table(&command.outputs)},
        .least = 1,
        .most = VK_MAX_OPERANDS};
    _exit(vk_with_options(&line, argv + (argc > 0), vk_run_firmware, &command));
}

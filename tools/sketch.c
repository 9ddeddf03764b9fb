/* The `vksim-sketch` program. */
#include "sim/firmware/sketch/sketch.h"
#include "sim/api/vksim/vksim.h"
#include "sim/base/outfile.h"
#include "sim/base/units.h"
#include "tools/cli/firmware.h"

#include <errno.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    vk_bench bench;
    const char *call_time;
} request;

/* In the build folder, or as installed. */
static char *find_compile_script(void) {
    char *path = vk_beside_program("arduino/compile");
    if (path && access(path, X_OK) == 0)
        return path;
    free(path);
    return vk_beside_program(VKSIM_DATA_FROM_BIN "/vksim/arduino/compile");
}

static bool compile(const vk_command_line *line, char *object, vk_error *error) {
    char *arguments[VK_MAX_OPERANDS + 3] = {find_compile_script(), object};
    pid_t child = 0;
    int status = 0;
    memcpy(arguments + 2, line->operands, line->count * sizeof *line->operands);
    int failure =
        arguments[0] ? posix_spawn(&child, arguments[0], NULL, NULL, arguments, environ) : ENOMEM;
    free(arguments[0]);
    if (failure)
        return VK_FAIL(error, "cannot run the Arduino layer's compile script: %s",
                       strerror(failure));
    return (waitpid(child, &status, 0) == child && status == 0) ||
           VK_FAIL(error, "the sketch was not run");
}

static bool load(vk_bench *bench, const vk_command_line *line, vk_error *error) {
    const request *r = (request *)bench;
    vk_time call_time = VKSIM_UNO_CALL_NS * VK_NS;
    char object[4096];
    if (r->call_time && !vk_parse_time(r->call_time, &call_time, error))
        return VK_FAIL_IN(error, "--call-time");
    if (call_time < VK_NS || call_time > VK_SECOND)
        return VK_FAIL(error, "--call-time %s: give a time from 1ns to 1s", r->call_time);
    snprintf(object, sizeof object, "%s/vksim-sketch-XXXXXX", vk_scratch_folder());
    int descriptor = mkstemp(object);
    if (descriptor < 0)
        return VK_FAIL(error, "%s: %s", object, strerror(errno));
    close(descriptor);
    bool ok =
        compile(line, object, error) &&
        vk_sketch_load(object, &bench->live, call_time, &bench->firmware, &bench->wiring, error);
    unlink(object);
    return ok;
}

int main(int argc, char **argv) {
    static request r = {.bench.load = load};
    /* clang-format off */
    const vk_option own[] = {
        {"call-time", "TIME", "of one pin call: 4.4us on an Uno (the default), about 50ns on an ESP32", &r.call_time, NULL},
        {"view", NULL, "run in a window, with keys to click", NULL, &r.bench.viewing.window},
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
        VK_LIVE_SETTINGS,
        {vk_viewing_options(&r.bench.viewing, own), vk_output_option_table(&r.bench.wanted)},
        .least = 1,
        .most = VK_MAX_OPERANDS};
    _exit(vk_with_options(&line, argv + (argc > 0), vk_run_firmware, &r.bench));
}

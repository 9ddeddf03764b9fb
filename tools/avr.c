/* The `vksim-avr` program. */
#include "sim/base/units.h"
#include "sim/firmware/avr/machine.h"
#include "tools/cli/firmware.h"

typedef struct {
    const char *mcu, *frequency;
    vk_avr machine;
} request;

static bool load(vk_firmware_command *command, vk_command_line *line, vk_error *error) {
    request *r = command->context;
    double hertz = 16e6;
    if (r->frequency &&
        !(vk_parse_quantity(r->frequency, "Hz", &hertz) && hertz >= 1e3 && hertz <= 1e9))
        return VK_FAIL(error, "--freq %s: give a rate such as 8MHz", r->frequency);
    command->firmware = &r->machine.firmware;
    command->wiring = &r->machine.wiring;
    return vk_avr_load(&r->machine, &command->circuit, line->operands[0], r->mcu, hertz, error);
}

int main(int argc, char **argv) {
    static request r;
    static vk_firmware_command command = {.load = load, .context = &r};
    /* clang-format off */
    const vk_option own[] = {
        {"mcu", "NAME", "the part; by default the one that the ELF file names, or atmega328p", .text = &r.mcu},
        {"freq", "16MHz", "its clock rate", .text = &r.frequency},
        {"view", NULL, "run in a window, with keys to click", .flag = &command.viewing.window},
        {.name = NULL}};
    /* clang-format on */
    vk_command_line line = {
        "avr FIRMWARE [options]",
        "Runs an AVR .elf or .hex, cycle by cycle, against the chip: for 2 s, or until it halts.\n"
        "Pins are named as PB0, or by Arduino Uno number. Build with -g to see source lines.",
        "  vksim avr firmware.elf --board led-and-key --pins stb=PB0,clk=PB1,dio=PB2\n"
        "  vksim avr sketch.hex --board led-and-key --pins stb=4,clk=6,dio=7 --press S1@1s..2s\n"
        "  vksim avr i2c.elf --board tm1650 --view",
        VK_FOR_FIRMWARE,
        {vk_viewing_options(&command.viewing, own), vk_output_option_table(&command.outputs)},
        .least = 1,
        .most = 1};
    int status = vk_with_options(&line, argv + (argc > 0), vk_run_firmware, &command);
    vk_avr_close(&r.machine);
    return status;
}

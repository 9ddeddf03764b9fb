/* The `vksim-avr` program. */
#include "sim/firmware/avr/machine.h"
#include "tools/cli/firmware.h"

static bool load(vk_firmware_command *command, vk_command_line *line, vk_error *error) {
    vk_avr *machine = command->context;
    const vk_setup *setup = &line->setup;
    command->firmware = &machine->firmware;
    command->wiring = &machine->wiring;
    return vk_avr_load(machine, &command->circuit, line->operands[0], vk_setup_value(setup, "mcu"),
                       setup->test.hertz > 0 ? setup->test.hertz : 16e6, error);
}

int main(int argc, char **argv) {
    static vk_avr machine;
    static vk_firmware_command command = {"avr", .load = load, .context = &machine};
    const vk_option own[] = {
        {"view", NULL, "run in a window, with keys to click", .flag = &command.viewing.window},
        {.name = NULL}};
    vk_command_line line = {
        "avr FIRMWARE [options]",
        "Runs an AVR .elf or .hex, cycle by cycle, against the chip: for 2 s, or until it halts.\n"
        "Pins are named as PB0, or by Arduino Uno number. Build with -g to see source lines.",
        "  vksim avr firmware.elf --board led-and-key --pins stb=PB0,clk=PB1,dio=PB2\n"
        "  vksim avr sketch.hex --board led-and-key --pins stb=4,clk=6,dio=7 --press S1@1s..2s\n"
        "  vksim avr i2c.elf --board tm1650 --view",
        VK_FOR_AVR | VK_FOR_TEST,
        {vk_viewing_options(&command.viewing, own), vk_output_option_table(&command.outputs)},
        .least = 1,
        .most = 1};
    int status = vk_with_options(&line, argv + (argc > 0), vk_run_firmware, &command);
    vk_avr_close(&machine);
    return status;
}

#include "sim/waveform/gen/script.h"
#include "tools/commands/commands.h"

typedef struct {
    const char *clock, *brightness, *text, *ram, *script, *output;
    bool keys;
} request;

static bool play(vk_script *script, const request *asked, vk_error *error) {
    const char *steps[][2] = {{"clock", asked->clock},
                              {"brightness", asked->brightness},
                              {"text", asked->text},
                              {"ram", asked->ram}};
    for (size_t i = 0; i < VK_COUNT(steps); i++) {
        if (steps[i][1] && !vk_script_step(script, steps[i][0], steps[i][1], error))
            return VK_FAIL_IN(error, "--%s", steps[i][0]);
    }
    return (!asked->script || vk_script_run(script, asked->script, error)) &&
           (!asked->keys || vk_script_step(script, "keys", "", error));
}

static bool load_board(vk_setup *setup, vk_board *board, vk_error *error) {
    if (!vk_board_load(board, setup->board ? setup->board : "digits", error))
        return false;
    if (!setup->part)
        setup->part = board->part ? board->part : vk_part_find("vk1638");
    return vk_board_fit(board, setup->part, error);
}

static vk_status generate(vk_command_line *line, void *context, vk_error *error) {
    static vk_board board;
    const request *asked = context;
    vk_setup *setup = &line->setup;
    vk_vcd_out out = {0};
    if (!!asked->text + !!asked->ram + !!asked->script != 1) {
        vk_error_set(
            error, "gen needs one of --text, --ram and --script; 'vksim gen --help' has examples");
        return VK_NOT_RUN;
    }
    bool ok = load_board(setup, &board, error) &&
              vk_vcd_out_open(&out, &line->guard, asked->output, setup->part, error);
    if (ok) {
        vk_script script = {vk_host_for(setup->part, &out, vk_vcd_out_sample), &board, 8};
        vk_vcd_out_sample(&out, (vk_sample){0, script.host.pins});
        script.host.now = setup->part->limits->reset_ms * VK_MS;
        ok = play(&script, asked, error) &&
             vk_vcd_out_close(&out, script.host.now + 10 * VK_US, error);
    }
    vk_outfile_discard(&out.file);
    return ok ? VK_PASSED : VK_NOT_RUN;
}

int vk_command_gen(char **arguments) {
    request asked = {.output = "-"};
    const vk_option options[] = {
        {"text", "TEXT", "show this on the board's digits", .text = &asked.text},
        {"ram", "HEX", "write these bytes from address 0, and clear the rest", .text = &asked.ram},
        {"script", "FILE", "play a script; - is standard input", .text = &asked.script,
         .file = VK_INPUT_FILE},
        {"brightness", "1-8", "the default is 8", .text = &asked.brightness},
        {"clock", "250kHz", "the clock rate", .text = &asked.clock},
        {"keys", NULL, "read the keys at the end", .flag = &asked.keys},
        {"output", "FILE", "or -o; the default is standard output", .text = &asked.output,
         .file = VK_OUTPUT_FILE},
        {0}};
    vk_command_line line = {
        "gen [options]",
        "Writes a correct host's waveform as VCD. The default chip is vk1638.\n"
        "A script has one step per line: a frame in hex ('c0 3f 06', '42 read 4'), or one of\n"
        "text TEXT, ram HEX, brightness N, keys, wait TIME, clock RATE.",
        "  vksim gen --board led-and-key --text HELLO -o hello.vcd\n"
        "  vksim gen --chip vk1640 --ram 3c42a581a599423c | vksim run - --board matrix",
        VK_FOR_GEN,
        {options},
        .most = 0};
    return vk_with_options(&line, arguments, generate, &asked);
}

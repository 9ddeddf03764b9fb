#include "sim/window/demo/demo.h"

#include "sim/engine/board/keys.h"

#include <strings.h>

#define TURN (20 * VK_MS)

enum { TURNS_PER_CLEAR = 12 };

const vk_bug_info vk_bugs[VK_BUGS] = {
    [VK_BUG_NONE] = {"none", "none"},
    [VK_BUG_FAST_CLOCK] = {"fast-clock", "clock too fast"},
    [VK_BUG_DIRTY_RAM] = {"dirty-ram", "RAM not cleared"},
    [VK_BUG_CLEAR_FIRST] = {"clear-first", "clear, then draw"},
    [VK_BUG_MISSING_STOP] = {"missing-stop", "missing stop"},
};

static const vk_demo_program *find_program(const char *chip) {
    for (size_t i = 0; i < vk_demo_program_count; i++) {
        if (vk_part_find(chip) == vk_part_find(vk_demo_programs[i].chip))
            return &vk_demo_programs[i];
    }
    return NULL;
}

bool vk_demo_find(const char *program_name, const char *bug_name, const vk_demo_program **program,
                  vk_bug *bug, vk_error *error) {
    *program = program_name ? find_program(program_name) : vk_demo_programs;
    if (!*program)
        return VK_FAIL(error, "there is no demo '%s'; 'vksim demo --help' lists them",
                       program_name);
    *bug = VK_BUG_NONE;
    while (bug_name && *bug < VK_BUGS && strcasecmp(bug_name, vk_bugs[*bug].name) != 0)
        ++*bug;
    return *bug < VK_BUGS ||
           VK_FAIL(error, "there is no bug '%s'; 'vksim demo --help' lists them", bug_name);
}

/* The lines are numbered as the chip's pins are. */
static void put(void *circuit, vk_sample sample) {
    for (vk_pin pin = 0; pin < VK_PINS; pin++)
        vk_circuit_drive(circuit, sample.time, pin, vk_pin_get(sample.pins, pin));
}

static bool get(void *circuit, vk_time time) {
    return vk_circuit_read(circuit, time, VK_DIO);
}

static void read_keys(vk_demo *demo) {
    const vk_board *board = &demo->module->board;
    uint8_t reply[8];
    vk_keys keys = 0;
    vk_host_read_keys(&demo->host, reply);
    if (!vk_keys_in_reply(board->part, reply, board->part->key_bytes, &keys))
        return;
    for (unsigned i = 0; i < board->key_count; i++) {
        if (keys & vk_key(board->keys[i].k_line, board->keys[i].ks)) {
            demo->state.key = i + 1;
            demo->state.key_ms = demo->state.ms;
        }
    }
}

/* Without a stop, or a rise of STB, the next command goes into the same frame. */
static void write_without_stops(vk_demo *demo) {
    const vk_part *part = demo->host.part;
    uint8_t frame[2 + VK_MAX_RAM] = {VK_CMD_DATA, VK_CMD_ADDRESS};
    size_t count = 2U + part->ram_size;
    memcpy(frame + 2, demo->state.ram, part->ram_size);
    if (part->commands == VK_COMMANDS_OPCODES) {
        for (size_t i = 0; i < part->ram_size; i++) {
            frame[2 * i] = (uint8_t)(VK_OP_DIGIT + 2 * i);
            frame[2 * i + 1] = demo->state.ram[i];
        }
        count = 2 * (size_t)part->ram_size;
    }
    vk_host_frame(&demo->host, frame, count, NULL, 0);
}

static void take_turn(vk_demo *demo) {
    static const uint8_t blank[VK_MAX_RAM];
    vk_host *host = &demo->host;
    vk_demo_state *state = &demo->state;
    size_t size = host->part->ram_size;
    /* A slow redraw: the picture is cleared, and comes back two turns later. */
    uint64_t phase = demo->bug == VK_BUG_CLEAR_FIRST ? demo->turns % TURNS_PER_CLEAR : 0;
    if (!demo->turns) {
        vk_host_mode(host, demo->program->grids);
        if (demo->bug != VK_BUG_DIRTY_RAM && demo->bug != VK_BUG_MISSING_STOP)
            vk_host_write(host, blank, size);
    }
    if (phase == 0) {
        state->ms = (unsigned)(host->now / VK_MS);
        state->brightness = 8;
        memset(state->ram, 0, sizeof state->ram);
        demo->program->draw(state);
    }
    if (demo->bug == VK_BUG_DIRTY_RAM)
        size = demo->program->grids / 2U * host->part->bytes_per_grid;
    if (demo->bug == VK_BUG_MISSING_STOP && !host->careless_stop)
        write_without_stops(demo);
    else
        vk_host_write(host, phase == 5 || phase == 6 ? blank : state->ram, size);
    vk_host_brightness(host, state->brightness);
    if (demo->module->board.key_count)
        read_keys(demo);
}

static bool run(vk_firmware *firmware, vk_error *error) {
    vk_demo *demo = (vk_demo *)firmware;
    (void)error;
    for (vk_time due; (due = (vk_time)demo->turns * TURN) <= firmware->until; demo->turns++) {
        demo->host.now = VK_MAX(due, demo->module->sim.now);
        take_turn(demo);
    }
    return true;
}

static bool build(vk_demo *demo, const vk_setup *given, vk_error *error) {
    const vk_demo_program *program = demo->program;
    vk_setup settings = {0};
    bool ok = (!given || vk_setup_merge(&settings, given, error)) &&
              vk_setup_set(&settings, "chip", program->chip, error) &&
              (!program->board || vk_setup_set(&settings, "board", program->board, error)) &&
              vk_circuit_build(&demo->circuit, &settings, error);
    vk_setup_free(&settings);
    if (!ok)
        return false;
    demo->module = demo->circuit.modules.at[0];
    for (vk_pin pin = 0; pin < VK_PINS; pin++)
        demo->module->line[pin] = pin;
    return (!program->board_text ||
            vk_board_parse(&demo->module->board, program->board_text, "built-in", error)) &&
           vk_circuit_power_on_live(&demo->circuit, error);
}

bool vk_demo_start(vk_demo *demo, const vk_demo_program *program, vk_bug bug,
                   const vk_setup *settings, vk_error *error) {
    vk_circuit_close(&demo->circuit);
    *demo = (vk_demo){
        .firmware = {.circuit = &demo->circuit, .run = run}, .program = program, .bug = bug};
    if (!build(demo, settings, error))
        return false;
    demo->state.board = &demo->module->board;
    demo->host = vk_host_for(demo->module->board.part, &demo->circuit, put);
    demo->host.get = get;
    demo->host.careless_stop = bug == VK_BUG_MISSING_STOP && demo->host.part->ignores_restart;
    if (bug == VK_BUG_FAST_CLOCK)
        demo->host.half = 60 * VK_NS;
    return true;
}

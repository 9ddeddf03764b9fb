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

bool vk_demo_find(const char *program_name, const char *bug_name, const vk_demo_program **program,
                  vk_bug *bug, vk_error *error) {
    for (*program = vk_demo_programs;
         program_name && vk_part_find(program_name) != vk_part_find((*program)->chip);) {
        if (++*program == vk_demo_programs + vk_demo_program_count)
            return VK_FAIL(error, "there is no demo '%s'; 'vksim demo --help' lists them",
                           program_name);
    }
    for (*bug = VK_BUG_NONE; bug_name && strcasecmp(bug_name, vk_bugs[*bug].name) != 0;) {
        if (++*bug == VK_BUGS)
            return VK_FAIL(error, "there is no bug '%s'; 'vksim demo --help' lists them", bug_name);
    }
    return true;
}

static void put(void *live, vk_sample sample) {
    vk_live_put(live, sample);
}

static bool get(void *live, vk_time time) {
    return vk_live_read(live, time, VK_DIO);
}

static void read_keys(vk_demo *demo) {
    const vk_board *board = &demo->live.board;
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
    if (demo->live.board.key_count)
        read_keys(demo);
}

static bool run(vk_firmware *firmware, vk_error *error) {
    vk_demo *demo = (vk_demo *)firmware;
    (void)error;
    for (vk_time due; (due = (vk_time)demo->turns * TURN) <= firmware->until; demo->turns++) {
        demo->host.now = VK_MAX(due, demo->live.sim.now);
        take_turn(demo);
    }
    return true;
}

bool vk_demo_start(vk_demo *demo, const vk_demo_program *program, vk_bug bug,
                   const vk_setup *settings, vk_error *error) {
    vk_live *live = &demo->live;
    vk_live_close(live);
    memset(demo, 0, sizeof *demo);
    demo->firmware = (vk_firmware){.run = run, .live = live};
    demo->program = program;
    demo->bug = bug;
    demo->state.board = &live->board;
    live->board_text = program->board_text;
    if ((settings && !vk_setup_merge(&live->setup, settings, error)) ||
        !vk_setup_set(&live->setup, "chip", program->chip, error) ||
        (program->board && !vk_setup_set(&live->setup, "board", program->board, error)) ||
        !vk_live_start(live, error))
        return false;
    demo->host = vk_host_for(live->board.part, live, put);
    demo->host.get = get;
    demo->host.careless_stop = bug == VK_BUG_MISSING_STOP && demo->host.part->ignores_restart;
    if (bug == VK_BUG_FAST_CLOCK)
        demo->host.half = 60 * VK_NS;
    return true;
}

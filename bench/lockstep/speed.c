/* A VK1638 with one key held gets a full refresh and a key read 60 times per second. The edges are
 * laid out beforehand, so that making them is not timed. */
#include "bench/lockstep/speed.h"

#include "bench/lockstep/rtl.h"
#include "models/chip.h"
#include "sim/base/progress.h"

#include <stdlib.h>
#include <string.h>

enum {
    REFRESHES = 60,
    SECONDS = 5,
    TRIES = 3,
    KEY_BYTES = 4,
    FRAMES = 4,
    MOST_EDGES = REFRESHES * (2 * FRAMES + (FRAMES + LS_RAM_BYTES + KEY_BYTES) * 8 * 3),
    KEY_LINE = 3, /* K3 with KS3 reads as bit 0 of byte 1 */
    KEY_STROBE = 2,
    KEY_REPLY = 0x00000100
};

typedef struct {
    vk_time time;
    ls_pin pin;
    bool level;
} edge;

/* What the host knows at the end: the RAM, and the last 32 bits that it clocked. */
typedef struct {
    uint8_t ram[LS_RAM_BYTES];
    uint32_t bits;
} outcome;

/* One second of it. */
typedef struct {
    edge edges[MOST_EDGES];
    size_t count;
    vk_time time;
    bool data;
    outcome expected;
} traffic;

static void add_edge(traffic *out, ls_pin pin, bool level) {
    out->time += VK_US;
    out->edges[out->count++] = (edge){out->time, pin, level};
}

static void add_byte(traffic *out, uint8_t byte) {
    for (unsigned i = 0; i < 8; i++) {
        add_edge(out, LS_CLK, false);
        if (out->data != (byte >> i & 1)) {
            out->data = !out->data;
            add_edge(out, LS_DATA, out->data);
        }
        add_edge(out, LS_CLK, true);
    }
}

static void add_frame(traffic *out, uint8_t command, const uint8_t *bytes, size_t count) {
    add_edge(out, LS_STB, false);
    add_byte(out, command);
    for (size_t i = 0; i < count; i++)
        add_byte(out, bytes[i]);
    add_edge(out, LS_STB, true);
}

/* It ends with the data line released, as it began, so it can be played again. */
static void lay_out(traffic *out) {
    static const uint8_t released[KEY_BYTES] = {0xFF, 0xFF, 0xFF, 0xFF};
    out->data = true;
    out->expected.bits = KEY_REPLY;
    for (unsigned refresh = 0; refresh < REFRESHES; refresh++) {
        for (unsigned i = 0; i < LS_RAM_BYTES; i++)
            out->expected.ram[i] = (uint8_t)(37 * refresh + 101 * i);
        out->time = refresh * (VK_SECOND / REFRESHES);
        add_frame(out, 0x40, NULL, 0);
        add_frame(out, 0xC0, out->expected.ram, LS_RAM_BYTES);
        add_frame(out, 0x8F, NULL, 0);
        add_frame(out, 0x42, released, KEY_BYTES);
    }
}

static void listen(outcome *heard, const edge *at, bool line) {
    if (at->pin == LS_CLK && at->level)
        heard->bits = heard->bits >> 1 | (uint32_t)line << 31;
}

static void set_model_pin(vk_chip *chip, vk_time time, ls_pin pin, bool level) {
    if (pin == LS_STB)
        vk_chip_stb(chip, level);
    else if (pin == LS_DATA)
        vk_chip_data(chip, level);
    else if (level)
        vk_chip_clk_rise(chip, time);
    else
        vk_chip_clk_fall(chip);
}

static double time_model(const vk_part *part, const traffic *in, outcome *heard) {
    vk_chip chip;
    vk_chip_power_on(&chip, part, &(vk_power_on){0});
    vk_chip_set_keys(&chip, 0, vk_key(KEY_LINE, KEY_STROBE));
    double began = vk_wall_clock();
    for (vk_time second = 0; second < SECONDS * VK_SECOND; second += VK_SECOND) {
        for (const edge *at = in->edges; at < in->edges + in->count; at++) {
            set_model_pin(&chip, second + at->time, at->pin, at->level);
            listen(heard, at, vk_bus_wire(&chip.bus));
        }
    }
    vk_chip_run_to(&chip, SECONDS * VK_SECOND);
    double took = vk_wall_clock() - began;
    memcpy(heard->ram, chip.regs.ram, sizeof heard->ram);
    return took;
}

static double time_rtl(const vk_part *part, const traffic *in, outcome *heard) {
    ls_rtl *rtl = ls_rtl_open(part->name, 0);
    const ls_levels *levels = ls_rtl_levels(rtl);
    ls_rtl_power_on(rtl, heard->ram, part->grid_is_anode);
    ls_rtl_set_keys(rtl, vk_key(KEY_LINE, KEY_STROBE));
    vk_time period = VK_SECOND / part->osc_hz;
    vk_time next_tick = period;
    double began = vk_wall_clock();
    for (vk_time second = 0; second < SECONDS * VK_SECOND; second += VK_SECOND) {
        for (const edge *at = in->edges; at < in->edges + in->count; at++) {
            for (; next_tick <= second + at->time; next_tick += period)
                ls_rtl_tick(rtl);
            ls_rtl_set_pin(rtl, at->pin, at->level);
            listen(heard, at, levels->line);
        }
    }
    for (; next_tick <= SECONDS * VK_SECOND; next_tick += period)
        ls_rtl_tick(rtl);
    double took = vk_wall_clock() - began;
    ls_rtl_ram(rtl, heard->ram);
    ls_rtl_close(rtl);
    return took;
}

typedef double timed_run(const vk_part *part, const traffic *in, outcome *heard);

static bool best_of(timed_run *run, const char *side, const traffic *in, double *best,
                    vk_error *error) {
    for (unsigned i = 0; i < TRIES; i++) {
        outcome heard = {0};
        double each = run(vk_part_find("vk1638"), in, &heard) / SECONDS;
        if (memcmp(heard.ram, in->expected.ram, sizeof heard.ram) != 0)
            return VK_FAIL(error, "the %s ended with the wrong RAM", side);
        if (heard.bits != in->expected.bits)
            return VK_FAIL(error, "the %s answered the key read with 0x%08x", side, heard.bits);
        if (i == 0 || each < *best)
            *best = each;
    }
    return true;
}

bool ls_measure_speeds(ls_speeds *speeds, vk_error *error) {
    traffic *in = calloc(1, sizeof *in);
    if (!in)
        return VK_NO_MEMORY(error);
    lay_out(in);
    bool right = best_of(time_model, "model", in, &speeds->model, error) &&
                 best_of(time_rtl, "RTL", in, &speeds->rtl, error);
    free(in);
    return right;
}

#include "bench/lockstep/report.h"

#include "sim/base/outfile.h"
#include "sim/base/units.h"

#include <inttypes.h>

void ls_print_tally(const char *name, const ls_tally *tally) {
    printf("%s: the same after %" PRIu64 " ticks, %" PRIu64 " pin edges and %" PRIu64
           " key changes; longest jump %" PRIu64 " ticks\n",
           name, tally->ticks, tally->edges, tally->key_changes, tally->longest_jump);
    printf("  the engine's fast path took %" PRIu64 " of the edges\n", tally->fast_edges);
    if (tally->skipped)
        printf("  the RTL skipped %" PRIu64 " more ticks, in the middle of long idle stretches\n",
               tally->skipped);
    fflush(stdout);
}

static void print_side(const char *side, const ls_levels *levels, const uint8_t *ram) {
    printf("  %-5s  SEG 0x%04x  GRID 0x%04x  data %d (%s)  RAM", side, levels->seg, levels->grid,
           levels->line, levels->pull ? "chip pulls low" : "chip lets go  ");
    for (unsigned i = 0; i < LS_RAM_BYTES; i++)
        printf(" %02x", ram[i]);
    putchar('\n');
}

static const char *what_differs(const ls_pair *pair) {
    const ls_moment *now = &pair->now;
    if (pair->verdict == LS_PROMISE_BROKEN)
        return "vk_chip_next_event is wrong";
    if (pair->verdict == LS_RAM_DIFFERS)
        return "RAM differs";
    if (now->model.seg != now->rtl.seg)
        return "SEG differs";
    return now->model.grid != now->rtl.grid ? "GRID differs" : "the data pin differs";
}

void ls_print_difference(const char *name, const ls_pair *pair) {
    uint8_t ram[LS_RAM_BYTES];
    ls_rtl_ram(pair->rtl, ram);
    printf("%s: %s at %s, after %s (%" PRIu64 " ticks and %" PRIu64 " pin edges into the run)\n",
           name, what_differs(pair), vk_time_exact(pair->now.time).text, pair->cause,
           pair->tally.ticks, pair->tally.edges);
    print_side("model", &pair->now.model, ls_pair_model(pair)->regs.ram);
    print_side("RTL", &pair->now.rtl, ram);
    if (pair->verdict == LS_PROMISE_BROKEN)
        printf("  the next event was promised for %s\n", vk_time_exact(pair->promise).text);
}

/* clang-format off */
static const struct {
    const char *name;
    unsigned width;
} signals[] = {
    {"stb", 1},        {"clk", 1},         {"dio", 1},        {"keys", 64},
    {"model_seg", 16}, {"model_grid", 16}, {"model_pull", 1}, {"model_line", 1},
    {"rtl_seg", 16},   {"rtl_grid", 16},   {"rtl_pull", 1},   {"rtl_line", 1},
};

typedef struct {
    uint64_t of[VK_COUNT(signals)];
} values;

static values values_at(const ls_moment *at) {
    return (values){{at->host[LS_STB], at->host[LS_CLK], at->host[LS_DATA], at->keys,
                     at->model.seg,    at->model.grid,   at->model.pull,    at->model.line,
                     at->rtl.seg,      at->rtl.grid,     at->rtl.pull,      at->rtl.line}};
}
/* clang-format on */

static void write_changes(FILE *out, const values *now, const values *before) {
    for (unsigned i = 0; i < VK_COUNT(signals); i++) {
        if (before && now->of[i] == before->of[i])
            continue;
        bool vector = signals[i].width > 1;
        fputs(vector ? "b" : "", out);
        for (unsigned bit = signals[i].width; bit--;)
            fputc(now->of[i] >> bit & 1 ? '1' : '0', out);
        fprintf(out, "%s%c\n", vector ? " " : "", 'a' + i);
    }
}

static void write_header(FILE *out, const ls_pair *pair, vk_time origin) {
    if (origin)
        fprintf(out, "$comment Time 0 is %s in the run. $end\n", vk_time_exact(origin).text);
    fprintf(out, "$timescale 1ps $end\n$scope module %s $end\n", pair->part->name);
    for (unsigned i = 0; i < VK_COUNT(signals); i++)
        fprintf(out, "$var wire %u %c %s $end\n", signals[i].width, 'a' + i, signals[i].name);
    fputs("$upscope $end\n$enddefinitions $end\n", out);
}

bool ls_write_history(const ls_pair *pair, const vk_file_guard *guard, const char *path,
                      vk_error *error) {
    vk_outfile file;
    if (!vk_outfile_open(&file, guard, path, error))
        return false;
    uint64_t first = pair->moments > LS_HISTORY ? pair->moments - LS_HISTORY : 0;
    vk_time time = pair->history[first % LS_HISTORY].time;
    vk_time origin = time < 0 ? time : 0; /* VCD has no negative times */
    write_header(file.stream, pair, origin);

    values before = {0};
    for (uint64_t i = first; i < pair->moments; i++) {
        const ls_moment *moment = &pair->history[i % LS_HISTORY];
        if (i == first || moment->time != time)
            fprintf(file.stream, "#%" PRId64 "\n", moment->time - origin);
        time = moment->time;
        values now = values_at(moment);
        write_changes(file.stream, &now, i == first ? NULL : &before);
        before = now;
    }
    /* A viewer draws nothing of a value that has no length. */
    fprintf(file.stream, "#%" PRId64 "\n", time - origin + pair->period);
    return vk_outfile_commit(&file, error);
}

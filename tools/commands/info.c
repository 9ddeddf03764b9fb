#include "sim/base/progress.h"
#include "tools/commands/commands.h"

#include <inttypes.h>
#include <jansson.h>

typedef struct {
    uint64_t edges : 62;
    uint64_t level : 2; /* 0 until the first 0 or 1; then 1 + the level */
} line_count;

static bool count_edges(vk_wave *wave, line_count *lines, vk_error *error) {
    vk_batch *batch = malloc(sizeof *batch);
    vk_progress progress = vk_progress_start(wave->input.name.text, true);
    bool ok = batch || VK_NO_MEMORY(error);
    while (ok && (ok = vk_wave_read(wave, batch, error)) && batch->count) {
        for (const vk_change *change = batch->at; change < batch->at + batch->count; change++) {
            line_count *line = &lines[change->line];
            if (change->level == VK_FLOATING || change->level == VK_UNKNOWN ||
                change->level == VK_UNRECORDED)
                continue;
            if (line->level == (change->level == VK_LOW ? 2 : 1))
                line->edges++;
            line->level = change->level == VK_LOW ? 1 : 2;
        }
        vk_progress_show(&progress, wave->progress, wave->end);
    }
    vk_progress_end(&progress);
    free(batch);
    return ok;
}

static uint64_t edges_of(const vk_signal *signal, const line_count *lines) {
    uint64_t edges = 0;
    for (uint32_t bit = 0; bit < signal->line_count; bit++)
        edges += lines[signal->first_line + bit].edges;
    return edges;
}

static void print_json_sentence(const char *key, const vk_string *sentence) {
    json_t *value = *sentence->text ? json_string(sentence->text) : json_null();
    printf(", \"%s\": ", key);
    json_dumpf(value, stdout, JSON_ENCODE_ANY);
    json_decref(value);
}

/* One signal at a time, since a simulator's file may have a million. */
static void print_json(const vk_wave *wave, const line_count *lines) {
    printf("{\"format\": \"%s\", \"duration_ns\": %" PRId64 ", \"signals\": [", wave->format,
           vk_time_ns(wave->end - wave->start));
    for (const vk_signal *signal = wave->signals.at;
         signal < wave->signals.at + wave->signals.count; signal++) {
        json_t *object =
            json_pack("{s:s, s:s, s:I, s:I}", "name", signal->name, "path", signal->path, "width",
                      (json_int_t)signal->width, "edges", (json_int_t)edges_of(signal, lines));
        fputs(signal == wave->signals.at ? "" : ", ", stdout);
        json_dumpf(object, stdout, 0);
        json_decref(object);
    }
    putchar(']');
    print_json_sentence("thresholds", &wave->thresholds);
    print_json_sentence("remark", &wave->remark);
    puts("}");
}

static void print_table(const vk_wave *wave, const line_count *lines) {
    printf("%s: %s, %s", wave->input.name.text, wave->format,
           wave->timeless ? "with no real time axis" : vk_time_text(wave->end - wave->start).text);
    if (wave->sample_rate > 0 && !wave->timeless)
        printf(", sampled at %s", vk_rate_text(wave->sample_rate).text);
    if (*wave->thresholds.text)
        printf("\n%s", wave->thresholds.text);
    if (*wave->remark.text)
        printf("\n%s", wave->remark.text);
    printf("\n\n%12s %6s  %s\n", "edges", "width", "signal");
    for (const vk_signal *signal = wave->signals.at;
         signal < wave->signals.at + wave->signals.count; signal++)
        printf("%12" PRIu64 " %6" PRIu32 "  %s\n", edges_of(signal, lines), signal->width,
               signal->path);
}

static vk_status info(vk_command_line *line, void *context, vk_error *error) {
    const bool *json = context;
    vk_wave wave;
    bool ok = vk_wave_open(&wave, line->operands[0], &line->setup.hints, error);
    line_count *lines = calloc(wave.line_count + 1, sizeof *lines);
    ok = ok && (lines || VK_NO_MEMORY(error)) && count_edges(&wave, lines, error);
    if (ok)
        (*json ? print_json : print_table)(&wave, lines);
    if (ok && *wave.warning.text)
        fprintf(stderr, "vksim: warning: %s: %s\n", wave.input.name.text, wave.warning.text);
    free(lines);
    vk_wave_close(&wave);
    return ok ? VK_PASSED : VK_NOT_RUN;
}

int vk_command_info(char **arguments) {
    bool json = false;
    const vk_option options[] = {{"json", NULL, "print JSON alone", .flag = &json}, {0}};
    vk_command_line line = {
        "info FILE [options]",
        "Lists the file's signals, with their counts of edges. It needs no chip.",
        "  vksim info capture.sr",
        VK_FOR_INFO,
        {options},
        .least = 1,
        .most = 1};
    return vk_with_options(&line, arguments, info, &json);
}

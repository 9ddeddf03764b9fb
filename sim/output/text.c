/* Reports for people. */
#include "sim/output/result.h"
#include "sim/output/terminal.h"

#include <inttypes.h>

static void print_word(FILE *stream, const char *word, const char *style) {
    if (vk_wants_colour(stream))
        fprintf(stream, "\033[%sm%s\033[0m", style, word);
    else
        fputs(word, stream);
}

static void print_finding(FILE *stream, const vk_finding *finding, const vk_part *part) {
    static const char *const styles[] = {"1;31", "1;33", "1;36"};
    vk_short_string source = vk_finding_source(finding, part);
    print_word(stream, vk_severity_name(finding->severity), styles[finding->severity]);
    fprintf(stream, ": %s [%s]\n  %s", finding->message, vk_rules[finding->rule].name,
            vk_place_text(finding->place, part).text);
    if (finding->place.time != finding->first)
        fprintf(stream, " (the worst of %" PRIu64 ", from %s on)", finding->count,
                vk_time_text(finding->first).text);
    else if (finding->count > 1)
        fprintf(stream, " (the first of %" PRIu64 ")", finding->count);
    if (*finding->origin)
        fprintf(stream, "\n  in %s", finding->origin);
    if (*finding->fix)
        fprintf(stream, "\n  fix: %s", finding->fix);
    if (*source.text)
        fprintf(stream, "\n  see: %s", source.text);
    fputs("\n\n", stream);
}

void vk_print_findings(FILE *stream, const vk_sim *sim, vk_severity down_to) {
    for (unsigned i = 0; i < sim->findings.count; i++) {
        if (sim->findings.at[i].severity <= down_to)
            print_finding(stream, &sim->findings.at[i], sim->chip.part);
    }
}

static void print_timing(FILE *stream, const vk_sim *sim) {
    bool any = false;
    for (vk_interval interval = 0; interval < VK_INTERVALS; interval++) {
        vk_time least = sim->timing.least[interval];
        vk_time limit = sim->chip.part->limits->min_ns[interval] * VK_NS;
        if (least == VK_TIME_LIMIT || !limit)
            continue;
        if (!any)
            fprintf(stream, "  %-12s %11s %9s %12s\n", "timing", "shortest", "limit", "margin");
        any = true;
        fprintf(stream, "  %-12s %11s %9s ", vk_intervals[interval].label, vk_time_text(least).text,
                vk_time_text(limit).text);
        vk_short_string margin =
            vk_format_short("%s%s", least < limit ? "" : "+", vk_time_text(least - limit).text);
        print_word(stream, vk_format_short("%12s", margin.text).text,
                   least < limit ? "1;31" : "32");
        fputs(sim->chip.part->limits->borrowed >> interval & 1 ? "  (a relative's limit)\n" : "\n",
              stream);
    }
    if (any && sim->setup->resolution)
        fprintf(stream, "  each is known to one sample, %s\n",
                vk_time_text(sim->setup->resolution).text);
    if (any)
        fputc('\n', stream);
}

/* With no board given, the commonest wiring is worth a try. */
static void print_as_digits(FILE *stream, const vk_result *result) {
    vk_board *digits = malloc(sizeof *digits);
    vk_error unused;
    if (digits && vk_board_load(digits, "digits", &unused) &&
        vk_board_fit(digits, result->sim->chip.part, &unused))
        fprintf(stream, "  as digits  \"%s\"  (--board names the module)\n",
                vk_picture_text(&result->picture, digits).text);
    free(digits);
}

static void print_state(FILE *stream, const vk_result *result) {
    const vk_sim *sim = result->sim;
    const vk_regs *regs = &sim->chip.regs;
    if (sim->board->digit_count)
        fprintf(stream, "  text       \"%s\"\n",
                vk_picture_text(&result->picture, sim->board).text);
    else if (!sim->setup->board)
        print_as_digits(stream, result);
    if (sim->control_known)
        fprintf(stream, "  display    %s, brightness %d of 8",
                regs->asleep ? "asleep"
                : regs->on   ? "on"
                             : "off",
                regs->brightness);
    else
        fputs("  display    not set in this recording; drawn as on", stream);
    if (sim->mode_known)
        fprintf(stream, ", %u grids", vk_mux_grids(sim->chip.part, regs));
    fprintf(stream, "\n  RAM        %s\n\n", vk_ram_text(&sim->chip, " ").text);
}

static void print_difference(FILE *stream, const vk_result *result) {
    const vk_difference *difference = &result->difference;
    const vk_board *board = result->sim->board;
    if (!difference->found)
        return;
    print_word(stream, "difference", "1;31");
    fprintf(stream, ": %s\n  expected  %s\n  actual    %s\n\n", difference->summary.text,
            difference->expected.text, difference->actual.text);
    if (!difference->has_pictures)
        return;
    fprintf(stream, "  %-*sactual\n", vk_drawing_width(board), "expected");
    vk_draw_picture(stream, board, &difference->expected_picture, &difference->actual_picture, "  ",
                    vk_wants_colour(stream));
    fputc('\n', stream);
}

static void print_heading(FILE *stream, const vk_result *result) {
    const vk_sim *sim = result->sim;
    fprintf(stream, "%s: %s%s%s, %" PRIu64 " frame%s in %s\n", result->name.text,
            vk_part_label(sim->chip.part).text, sim->setup->board ? " on " : "",
            sim->setup->board ? sim->board->name.text : "", sim->frame_count,
            vk_plural(sim->frame_count), vk_time_text(sim->now - sim->start).text);
    for (unsigned i = 0; i < result->remark_count; i++)
        fprintf(stream, "  %s\n", result->remarks[i].text);
    fputc('\n', stream);
}

static void print_last_line(FILE *stream, const vk_result *result) {
    bool failed = vk_result_failed(result);
    print_word(stream, failed ? "FAILED" : "passed", failed ? "1;31" : "1;32");
    fprintf(stream, ": %s%s\n", result->difference.found ? "not as expected; " : "",
            vk_result_tally(result).text);
}

void vk_print_result(FILE *stream, const vk_result *result) {
    print_heading(stream, result);
    vk_draw_picture(stream, result->sim->board, &result->picture, NULL, "  ",
                    vk_wants_colour(stream));
    fputc('\n', stream);
    print_state(stream, result);
    print_timing(stream, result->sim);
    vk_print_findings(stream, result->sim, VK_NOTE);
    print_difference(stream, result);
    print_last_line(stream, result);
}

void vk_print_verdict(FILE *stream, const vk_result *result) {
    print_heading(stream, result);
    vk_print_findings(stream, result->sim, VK_WARNING);
    print_difference(stream, result);
    print_last_line(stream, result);
}

void vk_print_frame(FILE *stream, const vk_frame *frame, const vk_board *board) {
    fprintf(stream, "%6" PRIu64 " %13s  %-42s%s\n", frame->number, vk_time_text(frame->start).text,
            vk_frame_meaning(frame, board).text, vk_frame_bytes(frame).text);
}

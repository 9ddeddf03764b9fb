/* Reports for people. */
#include "sim/base/units.h"
#include "sim/output/report.h"
#include "sim/output/terminal.h"
#include "sim/output/timeline/wording.h"

#include <inttypes.h>

static void print_styled(FILE *stream, const char *text, const char *style) {
    if (vk_wants_colour(stream))
        fprintf(stream, "\033[%sm%s\033[0m", style, text);
    else
        fputs(text, stream);
}

static void print_headline(FILE *stream, const vk_finding *finding) {
    static const char *const styles[] = {"1;31", "1;33", "1;36"};
    print_styled(stream, vk_severity_name(finding->severity), styles[finding->severity]);
    fprintf(stream, ": %s [%s]\n", finding->message, vk_rules[finding->rule].name);
}

static void print_finding(FILE *stream, const vk_finding *finding, const vk_part *part) {
    vk_short_string source = vk_finding_source(finding, part);
    const char *seen_speeds = vk_finding_seen_speeds(finding, part);
    print_headline(stream, finding);
    fprintf(stream, "  %s", vk_place_text(finding->place, part).text);
    if (finding->place.time != finding->first)
        fprintf(stream, " (the worst of %" PRIu64 ", from %s on)", finding->count,
                vk_time_text(finding->first).text);
    else if (finding->count > 1)
        fprintf(stream, " (the first of %" PRIu64 ")", finding->count);
    if (*finding->origin)
        fprintf(stream, "\n  in %s", finding->origin);
    if (*finding->fix)
        fprintf(stream, "\n  fix: %s", finding->fix);
    if (seen_speeds)
        fprintf(stream, "\n  reported: %s", seen_speeds);
    if (*source.text)
        fprintf(stream, "\n  see: %s", source.text);
    fputc('\n', stream);
}

/* A consequence gets one line, and no fix: its own would point the wrong way. */
static void print_findings(FILE *stream, const vk_module *module, vk_severity down_to) {
    const vk_findings *findings = &module->checker.findings;
    for (unsigned i = 0; i < findings->count; i++) {
        const vk_finding *finding = &findings->at[i];
        if (vk_findings_group_severity(findings, i) > down_to)
            continue;
        if (finding->follows == VK_RULES) {
            print_finding(stream, finding, module->setup.part);
        } else {
            fputs(finding[-1].follows == VK_RULES ? "  this also causes:\n    " : "    ", stream);
            print_headline(stream, finding);
        }
        if (i + 1 == findings->count || finding[1].follows == VK_RULES)
            fputc('\n', stream);
    }
}

static void print_timing(FILE *stream, const vk_module *module) {
    const vk_sim *sim = &module->sim;
    bool any = false;
    for (vk_interval interval = 0; interval < VK_INTERVALS; interval++) {
        vk_time least = module->checker.timing.least[interval];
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
        print_styled(stream, vk_format_short("%12s", margin.text).text,
                     least < limit ? "1;31" : "32");
        fputs(sim->chip.part->limits->borrowed >> interval & 1 ? "  (a related chip's limit)\n"
                                                               : "\n",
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
        vk_board_fit(digits, result->module->setup.part, &unused))
        fprintf(stream, "  as digits  \"%s\"  (--board names the module)\n",
                vk_picture_text(&result->picture, digits).text);
    free(digits);
}

static const char *power_state(const vk_regs *regs) {
    if (regs->asleep)
        return "asleep";
    return regs->on ? "on" : "off";
}

static void print_key_reads(FILE *stream, const vk_module *module) {
    const vk_key_read_rules *reads = &module->checker.key_reads;
    for (const vk_key_reply *reply = reads->replies; reply < reads->replies + reads->reply_count;
         reply++) {
        fprintf(stream, "  %-10s", reply == reads->replies ? "keys read" : "");
        for (unsigned i = 0; i < reply->size; i++)
            fprintf(stream, " %02x", reply->bytes[i]);
        fprintf(stream, "  (%s; %" PRIu64 " time%s, from %s on)\n",
                vk_reply_keys_text(reply, module->sim.board).text, reply->count,
                vk_plural(reply->count), vk_time_text(reply->first).text);
    }
    if (reads->other_replies)
        fprintf(stream, "  %-10s and %" PRIu64 " other read%s, which 'vksim decode' lists\n", "",
                reads->other_replies, vk_plural(reads->other_replies));
}

static void print_state(FILE *stream, const vk_result *result) {
    const vk_sim *sim = &result->module->sim;
    const vk_regs *regs = &sim->chip.regs;
    if (sim->board->digit_count)
        fprintf(stream, "  text       \"%s\"\n",
                vk_picture_text(&result->picture, sim->board).text);
    else if (!sim->setup->board)
        print_as_digits(stream, result);
    if (sim->control_known)
        fprintf(stream, "  display    %s, brightness %d of 8", power_state(regs), regs->brightness);
    else
        fputs("  display    not set in this recording; drawn as on", stream);
    if (sim->mode_known)
        fprintf(stream, ", %u grids", vk_mux_grids(sim->chip.part, regs));
    fprintf(stream, "\n  RAM        %s\n", vk_ram_text(&sim->chip, " ").text);
    print_key_reads(stream, result->module);
    fputc('\n', stream);
}

static void print_timeline(FILE *stream, const vk_result *result) {
    const vk_digest *pictures = result->pictures;
    const vk_board *board = result->module->sim.board;
    if (!pictures || pictures->count < 2 || result->module->setup.timeless)
        return;
    uint64_t first = VK_MIN(pictures->count, VK_FIRST_PICTURES);
    uint64_t last = VK_MIN(pictures->count - first, VK_LAST_PICTURES);
    fprintf(stream, "  timeline%s\n", vk_timeline_heading().text);
    for (uint64_t i = 0; i < first; i++)
        fprintf(stream, "%10s%s\n", "", vk_timeline_row(&pictures->first[i], board).text);
    if (pictures->count > first + last)
        fprintf(stream, "%22s  and %" PRIu64 " more, which 'vksim timeline' lists\n", "...",
                pictures->count - first - last);
    for (uint64_t i = pictures->count - last; i < pictures->count; i++)
        fprintf(stream, "%10s%s\n", "",
                vk_timeline_row(&pictures->last[i % VK_LAST_PICTURES], board).text);
    fputc('\n', stream);
}

static void print_difference(FILE *stream, const vk_result *result) {
    const vk_difference *difference = &result->difference;
    const vk_board *board = result->module->sim.board;
    if (!difference->found)
        return;
    print_styled(stream, "difference", "1;31");
    fprintf(stream, ": %s\n  expected  %s\n  actual    %s\n\n", difference->summary.text,
            difference->expected.text, difference->actual.text);
    if (!difference->has_pictures)
        return;
    fprintf(stream, "  %-*sactual\n", vk_drawing_width(board), "expected");
    vk_draw_picture(stream, board, &difference->expected_picture, &difference->actual_picture, "  ",
                    vk_wants_colour(stream));
    fputc('\n', stream);
}

static void print_heading(FILE *stream, const vk_report *report, size_t index) {
    const vk_result *result = &report->results[index];
    const vk_sim *sim = &result->module->sim;
    fputs(report->name.text, stream);
    if (report->count > 1)
        fprintf(stream, ", module %zu", index + 1);
    fprintf(stream, ": %s", vk_part_label(sim->chip.part).text);
    if (sim->setup->board)
        fprintf(stream, " on %s", sim->board->name.text);
    fprintf(stream, ", %" PRIu64 " frame%s in %s\n", sim->frame_count, vk_plural(sim->frame_count),
            vk_time_text(sim->now - sim->start).text);
    for (unsigned i = 0; i < result->remarks.count; i++)
        fprintf(stream, "  %s\n", result->remarks.at[i].text);
    for (unsigned i = 0; i < result->caveats.count; i++)
        fprintf(stream, "  %s\n", result->caveats.at[i].text);
    fputc('\n', stream);
}

/* " in module 2", or " in modules 1, 3" */
static void print_failed_modules(FILE *stream, const vk_report *report) {
    vk_short_string numbers = {""};
    unsigned count = 0;
    for (size_t i = 0; i < report->count; i++) {
        if (vk_result_failed(&report->results[i]))
            vk_append(numbers.text, sizeof numbers.text, "%s%zu", count++ ? ", " : "", i + 1);
    }
    fprintf(stream, " in module%s %s", vk_plural(count), numbers.text);
}

static void print_last_line(FILE *stream, const vk_report *report) {
    bool failed = vk_report_failed(report);
    print_styled(stream, failed ? "FAILED" : "passed", failed ? "1;31" : "1;32");
    if (failed && report->count > 1)
        print_failed_modules(stream, report);
    fprintf(stream, ": %s%s\n", vk_report_difference(report) ? "not as expected; " : "",
            vk_report_tally(report).text);
}

void vk_print_report(FILE *stream, const vk_report *report) {
    for (size_t i = 0; i < report->count; i++) {
        const vk_result *result = &report->results[i];
        print_heading(stream, report, i);
        vk_draw_picture(stream, result->module->sim.board, &result->picture, NULL, "  ",
                        vk_wants_colour(stream));
        fputc('\n', stream);
        print_state(stream, result);
        print_timeline(stream, result);
        print_timing(stream, result->module);
        print_findings(stream, result->module, VK_NOTE);
        print_difference(stream, result);
    }
    print_last_line(stream, report);
}

void vk_print_verdict(FILE *stream, const vk_report *report) {
    for (size_t i = 0; i < report->count; i++) {
        print_heading(stream, report, i);
        print_findings(stream, report->results[i].module, VK_WARNING);
        print_difference(stream, &report->results[i]);
    }
    print_last_line(stream, report);
}

/* Adds spaces after a text of this length, up to the width of its column. */
static char *pad(char *end, size_t length, size_t width) {
    size_t spaces = width - VK_MIN(length, width);
    return (char *)memset(end, ' ', spaces) + spaces;
}

/* A long recording has very many frames, and printf is slow to pad text. */
void vk_print_frame(FILE *stream, const vk_sim *sim, size_t module) {
    enum { TIME_WIDTH = 13, MEANING_WIDTH = 42 };
    const vk_frame *frame = &sim->frame;
    vk_short_string time = vk_time_text(frame->start);
    vk_string meaning = vk_frame_meaning(frame, sim->board);
    char line[sizeof time + sizeof meaning + sizeof(vk_frame_hex)];
    char *end = pad(line, strlen(time.text), TIME_WIDTH);
    end = stpcpy(stpcpy(end, time.text), "  ");
    end = pad(stpcpy(end, meaning.text), strlen(meaning.text), MEANING_WIDTH);
    stpcpy(end, vk_frame_bytes(frame).text);
    if (module)
        fprintf(stream, "module %zu", module);
    fprintf(stream, "%6" PRIu64 " %s\n", frame->number, line);
}

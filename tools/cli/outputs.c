#include "tools/cli/outputs.h"

#include "sim/base/progress.h"
#include "sim/base/units.h"
#include "sim/output/draw/png.h"
#include "sim/waveform/run.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <unistd.h>

const char *const vk_style_names[VK_STYLES] = {"run", "check", "timeline", "decode", "case"};

const vk_option *vk_output_option_table(vk_output_options *outputs) {
    bool lists = outputs->style == VK_AS_TIMELINE;
    vk_golden *golden = &outputs->examiner.golden;
    /* clang-format off */
    const vk_option options[VK_COUNT(outputs->options)] = {
        {"json", NULL, lists ? "print a line of JSON for each picture" : "print JSON alone", .flag = &outputs->json},
        {"png", "FILE", lists ? "draw the pictures as a contact sheet" : "draw the board, or the first difference from a golden", .text = &outputs->png, .file = VK_OUTPUT_FILE},
        {"at", "TIME", lists ? NULL : "draw it at this time, not at the end", .text = &outputs->at},
        {"span", "FROM..TO", lists ? "list and draw only the pictures of this part of the run" : NULL, .text = &outputs->span},
        {"vcd", "FILE", "write every pin of the chip, for GTKWave or PulseView", .text = &outputs->vcd, .file = VK_OUTPUT_FILE},
        {"vcd-window", "FROM..TO", "write only this part of the run, as 1s..1.2s", .text = &outputs->vcd_window},
        {"junit", "FILE", "write JUnit XML", .text = &outputs->junit, .file = VK_OUTPUT_FILE},
        {"golden", "FILE", "compare with this snapshot or waveform", .text = &golden->path},
        {"update", NULL, "write the golden, as a text snapshot", .flag = &golden->update},
        {"as", "STYLE", NULL, .text = &outputs->as},
        {"as-name", "NAME", NULL, .text = &outputs->name},
    };
    /* clang-format on */
    memcpy(outputs->options, options, sizeof options);
    return outputs->options;
}

static void warn_of_size(const char *path, double bytes) {
    fprintf(stderr,
            "vksim: %s will be about %.0f MB, because the SEG and GRID pins never rest. To write "
            "only a part of the run, press Ctrl-C and add a window, as --vcd-window 0s..100ms\n",
            vk_printable(path).text, bytes / 1e6);
}

static bool check_vcd_options(vk_output_options *outputs, vk_error *error) {
    vk_vcd_options *options = &outputs->vcd_options;
    *options = VK_VCD_WHOLE_RUN;
    options->warn_of_size = warn_of_size;
    if (!outputs->vcd_window)
        return true;
    if (!outputs->vcd)
        return VK_FAIL(error, "--vcd-window needs --vcd FILE");
    if (!vk_parse_time_range(outputs->vcd_window, &options->from, &options->until, error))
        return VK_FAIL_IN(error, "--vcd-window %s", outputs->vcd_window);
    return options->from < options->until ||
           VK_FAIL(error, "--vcd-window %s: it must end after it begins", outputs->vcd_window);
}

/* Standard output holds a list alone, and the verdict goes to standard error. */
static bool is_list(const vk_output_options *outputs) {
    return outputs->style == VK_AS_TIMELINE || outputs->style == VK_AS_DECODE;
}

static bool check_style(vk_output_options *outputs, vk_error *error) {
    vk_listing *listing = &outputs->listing;
    for (vk_style style = 0; outputs->as && style < VK_STYLES; style++) {
        if (vk_is_one_of(outputs->as, vk_style_names[style]))
            outputs->style = style;
    }
    /* A case must not run on after the check of its folder has been stopped. */
    if (outputs->style == VK_AS_CASE)
        prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (outputs->span && outputs->style != VK_AS_TIMELINE)
        return VK_FAIL(error, "--span is for 'vksim timeline'");
    if (!is_list(outputs))
        return true;
    *listing = (vk_listing){.json = outputs->json, .from = VK_LONG_AGO, .to = VK_NEVER};
    if (outputs->at)
        return VK_FAIL(error, "--at is for one picture; choose a part of the timeline with --span");
    if (outputs->span && !vk_parse_time_range(outputs->span, &listing->from, &listing->to, error))
        return VK_FAIL_IN(error, "--span %s", outputs->span);
    if (listing->from > listing->to)
        return VK_FAIL(error, "--span %s: it must end after it begins", outputs->span);
    return vk_listing_open(listing, error);
}

static const char expect_advice[] =
    "--expect-text reads the digits at the end, whatever --at says; for another time, give "
    "--expect TEXT@TIME";

bool vk_outputs_check(vk_output_options *outputs, vk_command_line *line, vk_error *error) {
    const char *files[] = {outputs->png, outputs->vcd, outputs->junit};
    const vk_setup *setup = &line->setup;
    vk_golden *golden = &outputs->examiner.golden;
    outputs->guard = &line->guard;
    outputs->began = vk_wall_clock();
    outputs->at_time = VK_NEVER;
    golden->waveforms = &vk_waveform_files;
    for (size_t i = 0; i < VK_COUNT(files); i++) {
        if (files[i] && strcmp(files[i], "-") == 0)
            return VK_FAIL(
                error,
                "standard output holds the report; name a file for --png, --vcd and --junit");
    }
    if (golden->path && !golden->update && !vk_guard_waveform(&line->guard, golden->path, error))
        return false;
    if ((golden->path && !vk_golden_guard(golden, &line->guard, error)) ||
        !check_style(outputs, error))
        return false;
    if (outputs->at && !outputs->png && !outputs->seeks)
        return VK_FAIL(error, "%s",
                       vk_setup_has(setup, "expect-text")
                           ? expect_advice
                           : "--at says when to draw the picture; give --png too");
    if (outputs->at && !vk_parse_time(outputs->at, &outputs->at_time, error))
        return VK_FAIL_IN(error, "--at");
    if (!golden->path &&
        (golden->update || vk_setup_has(setup, "compare") || vk_setup_has(setup, "tolerance")))
        return VK_FAIL(error, "--update, --compare and --tolerance need --golden FILE");
    return check_vcd_options(outputs, error);
}

bool vk_outputs_name_input(const vk_output_options *outputs, vk_setup *setup, const char *path,
                           vk_error *error) {
    struct stat status;
    bool lasts = strcmp(path, "-") != 0 && !vk_starts_with(path, "/dev/") &&
                 stat(path, &status) == 0 && (S_ISREG(status.st_mode) || S_ISDIR(status.st_mode));
    vk_string as_read = vk_printable(path);
    bool fits_a_line = strcmp(vk_trim(vk_plain_spaces(as_read.text)), path) == 0;
    return !outputs->examiner.golden.update || !lasts || !fits_a_line ||
           vk_setup_set(setup, "input", path, error);
}

bool vk_outputs_allow_progress(const vk_output_options *outputs) {
    return !outputs->listing.stream || !isatty(fileno(outputs->listing.stream));
}

bool vk_outputs_attach(vk_output_options *outputs, vk_circuit *circuit, vk_error *error) {
    if (outputs->vcd && !vk_vcd_out_attach(&outputs->vcd_out, outputs->guard, outputs->vcd, circuit,
                                           outputs->vcd_options, error))
        return false;
    if (!vk_examiner_attach(&outputs->examiner, circuit, error))
        return false;
    if (outputs->style == VK_AS_TIMELINE)
        vk_listing_attach(&outputs->listing, &outputs->examiner.watches, circuit);
    if (outputs->style == VK_AS_DECODE)
        vk_listing_attach_to_frames(&outputs->listing, circuit);
    return true;
}

static bool write_png(const vk_output_options *outputs, const vk_report *report, vk_error *error) {
    vk_board_view views[VK_MAX_MODULES];
    if (outputs->style == VK_AS_TIMELINE)
        return vk_write_sheet_png(outputs->guard, outputs->png, &outputs->listing.sheet, error);
    for (size_t i = 0; i < report->count; i++) {
        const vk_result *result = &report->results[i];
        const vk_module *module = result->module;
        if (result->difference.has_pictures && !outputs->at)
            return vk_write_difference_png(outputs->guard, outputs->png, &module->board,
                                           &result->difference, error);
        views[i] = (vk_board_view){&module->board, result->light, module->sim.keys};
        if (module->kept.part) {
            vk_light_settled(&views[i].light, &module->board, &module->kept);
            views[i].down = module->kept.scan.held;
        }
    }
    return vk_write_png(outputs->guard, outputs->png, views, report->count, error);
}

static bool write_junit(const vk_output_options *outputs, const vk_report *report,
                        vk_error *error) {
    vk_case test = {.seconds = vk_wall_clock() - outputs->began};
    vk_case_of_report(&test, report);
    vk_case_set_folder(&test, report->name.text);
    bool ok = vk_write_junit(outputs->guard, outputs->junit, &test, 1, error);
    free(test.report);
    return ok;
}

static void print_outcome_aside(const vk_report *report) {
    bool has_errors = false;
    fflush(stdout);
    for (const vk_result *result = report->results; result < report->results + report->count;
         result++) {
        for (unsigned i = 0; i < result->remarks.count; i++)
            fprintf(stderr, "vksim: %s\n", result->remarks.at[i].text);
        for (unsigned i = 0; i < result->caveats.count; i++)
            fprintf(stderr, "vksim: %s\n", result->caveats.at[i].text);
        if (result->difference.found)
            fprintf(stderr, "vksim: not as expected: %s\n", result->difference.summary.text);
        has_errors |= vk_checker_failed(&result->module->checker, &result->module->setup);
    }
    if (has_errors)
        fprintf(stderr, "vksim: %s; 'vksim run' gives them in full\n",
                vk_report_tally(report).text);
}

static void print_case(const vk_report *report) {
    vk_case test = {.report = NULL};
    vk_case_of_report(&test, report);
    printf("%s%c%s%c", test.message.text, 0, test.report ? test.report : "", 0);
    vk_print_report_json(stdout, report);
    putchar(0);
    free(test.report);
}

static void print_report(const vk_output_options *outputs, const vk_report *report) {
    if (is_list(outputs))
        print_outcome_aside(report);
    else if (outputs->style == VK_AS_CASE)
        print_case(report);
    else if (outputs->json)
        vk_print_report_json(stdout, report);
    else if (outputs->style == VK_AS_CHECK)
        vk_print_verdict(stdout, report);
    else
        vk_print_report(stdout, report);
}

static bool end_listing(vk_output_options *outputs, vk_report *report, vk_error *error) {
    vk_remarks *remarks = &report->results[0].remarks;
    uint64_t count = outputs->listing.sheet.count;
    if (!count)
        vk_remark(remarks, "no picture: nothing is lit in this %s", outputs->span ? "span" : "run");
    if (count && !report->results[0].module->setup.board && !report->names_modules)
        vk_remark(remarks, "give --board to see the pictures as text; --board digits fits most");
    if (outputs->png && count > VK_SHEET_PICTURES)
        vk_remark(remarks, "%s holds the first %d pictures; --span chooses others", outputs->png,
                  VK_SHEET_PICTURES);
    return vk_listing_flush(&outputs->listing, error);
}

vk_status vk_outputs_deliver(vk_output_options *outputs, const char *name,
                             const vk_circuit *circuit, vk_error *error) {
    vk_report report;
    vk_report_of_circuit(&report, outputs->name ? outputs->name : name, circuit);
    if (outputs->at && vk_setup_has(&circuit->settings, "expect-text"))
        vk_remark(&report.results[0].caveats, "%s", expect_advice);
    if ((outputs->vcd && !vk_vcd_out_check_window(&outputs->vcd_out, error)) ||
        !vk_examiner_judge(&outputs->examiner, outputs->guard, &report, error) ||
        (outputs->style == VK_AS_TIMELINE && !end_listing(outputs, &report, error)) ||
        (outputs->style == VK_AS_DECODE && !vk_listing_flush(&outputs->listing, error)) ||
        (outputs->png && !write_png(outputs, &report, error)) ||
        (outputs->vcd && !vk_vcd_out_finish(&outputs->vcd_out, error)) ||
        (outputs->junit && !write_junit(outputs, &report, error)))
        return VK_NOT_RUN;
    print_report(outputs, &report);
    return vk_report_failed(&report) ? VK_FAILED : VK_PASSED;
}

void vk_outputs_detach(vk_output_options *outputs) {
    vk_examiner_close(&outputs->examiner);
    vk_outfile_discard(&outputs->vcd_out.file);
}

void vk_outputs_close(vk_output_options *outputs) {
    vk_outputs_detach(outputs);
    vk_listing_close(&outputs->listing);
}

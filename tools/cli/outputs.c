#include "tools/cli/outputs.h"

#include "sim/base/progress.h"
#include "sim/output/draw/png.h"
#include "sim/waveform/run.h"

const vk_option *vk_output_option_table(vk_output_options *outputs) {
    /* clang-format off */
    const vk_option options[VK_COUNT(outputs->options)] = {
        {"json", NULL, "print JSON alone", .flag = &outputs->json},
        {"png", "FILE", "draw the board, or the first difference from a golden", .text = &outputs->png, .file = VK_OUTPUT_FILE},
        {"at", "TIME", "draw it at this time, not at the end", .text = &outputs->at},
        {"vcd", "FILE", "write every pin of the chip, for GTKWave or PulseView", .text = &outputs->vcd, .file = VK_OUTPUT_FILE},
        {"vcd-window", "FROM..TO", "write only this part of the run, as 1s..1.2s", .text = &outputs->vcd_window},
        {"junit", "FILE", "write JUnit XML", .text = &outputs->junit, .file = VK_OUTPUT_FILE},
        {"expect-text", "TEXT", "fail unless the digits show this at the end; once per module", .list = &outputs->expected_texts},
        {"golden", "FILE", "compare with this snapshot or waveform", .text = &outputs->golden.path},
        {"compare", "LEVEL", "display (the default), frames or edges", .text = &outputs->compare},
        {"tolerance", "TIME", "how far a picture or an edge may move in time", .text = &outputs->tolerance},
        {"update", NULL, "write the golden, as a text snapshot", .flag = &outputs->golden.update},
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

bool vk_outputs_check(vk_output_options *outputs, vk_file_guard *guard, vk_error *error) {
    const char *files[] = {outputs->png, outputs->vcd, outputs->junit};
    vk_golden *golden = &outputs->golden;
    outputs->guard = guard;
    outputs->began = vk_wall_clock();
    outputs->at_time = VK_NEVER;
    golden->waveforms = &vk_waveform_files;
    for (size_t i = 0; i < VK_COUNT(files); i++) {
        if (files[i] && strcmp(files[i], "-") == 0)
            return VK_FAIL(
                error,
                "standard output holds the report; name a file for --png, --vcd and --junit");
    }
    if (golden->path && !golden->update && !vk_guard_waveform(guard, golden->path, error))
        return false;
    if (golden->path && !vk_golden_guard(golden, guard, error))
        return false;
    if (outputs->at && !outputs->png && !outputs->seeks)
        return VK_FAIL(error, "--at says when to draw the picture; give --png too");
    if (outputs->at && !vk_parse_time(outputs->at, &outputs->at_time, error))
        return VK_FAIL_IN(error, "--at");
    if (!golden->path && (golden->update || outputs->compare || outputs->tolerance))
        return VK_FAIL(error, "--update, --compare and --tolerance need --golden FILE");
    return check_vcd_options(outputs, error) &&
           vk_golden_configure(golden, outputs->compare, outputs->tolerance, error);
}

bool vk_outputs_attach(vk_output_options *outputs, vk_circuit *circuit, vk_error *error) {
    size_t modules = circuit->modules.count;
    if (modules > 1 && outputs->expected_texts.count > modules)
        return VK_FAIL(
            error,
            "there are %zu modules; give --expect-text at most once for each, in their order",
            modules);
    if (outputs->vcd && !vk_vcd_out_attach(&outputs->vcd_out, outputs->guard, outputs->vcd, circuit,
                                           outputs->vcd_options, error))
        return false;
    return !outputs->golden.path ||
           vk_golden_attach(&outputs->golden, &outputs->recorder, circuit, error);
}

static bool expect_texts(const vk_text_list *texts, vk_report *report, vk_error *error) {
    /* With one module, a later value replaces an earlier one, as for any other option. */
    if (report->count == 1 && texts->count)
        return vk_result_expect_text(&report->results[0], texts->at[texts->count - 1], error);
    for (size_t i = 0; i < texts->count; i++) {
        /* An empty text passes over a module. */
        if (*texts->at[i] && !vk_result_expect_text(&report->results[i], texts->at[i], error))
            return VK_FAIL_IN(error, "module %zu", i + 1);
    }
    return true;
}

bool vk_outputs_judge(vk_output_options *outputs, vk_report *report, vk_error *error) {
    const vk_golden *golden = &outputs->golden;
    /* An update comes last, so that an error leaves the old golden. */
    if (golden->update)
        return expect_texts(&outputs->expected_texts, report, error) &&
               vk_golden_judge(golden, outputs->guard, &outputs->recorder, report, error);
    return (!golden->path ||
            vk_golden_judge(golden, outputs->guard, &outputs->recorder, report, error)) &&
           expect_texts(&outputs->expected_texts, report, error);
}

static bool write_png(const vk_output_options *outputs, const vk_report *report, vk_error *error) {
    vk_board_view views[VK_MAX_MODULES];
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
    bool ok = vk_write_junit(outputs->guard, outputs->junit, &test, 1, error);
    free(test.report);
    return ok;
}

vk_status vk_outputs_deliver(vk_output_options *outputs, const char *name,
                             const vk_circuit *circuit, vk_error *error) {
    vk_report report;
    vk_report_of_circuit(&report, name, circuit);
    if ((outputs->vcd && !vk_vcd_out_check_window(&outputs->vcd_out, error)) ||
        !vk_outputs_judge(outputs, &report, error) ||
        (outputs->png && !write_png(outputs, &report, error)) ||
        (outputs->vcd && !vk_vcd_out_finish(&outputs->vcd_out, error)) ||
        (outputs->junit && !write_junit(outputs, &report, error)))
        return VK_NOT_RUN;
    if (outputs->json)
        vk_print_report_json(stdout, &report);
    else if (outputs->brief)
        vk_print_verdict(stdout, &report);
    else
        vk_print_report(stdout, &report);
    return vk_report_failed(&report) ? VK_FAILED : VK_PASSED;
}

void vk_outputs_close(vk_output_options *outputs) {
    vk_recorder_close(&outputs->recorder);
    vk_outfile_discard(&outputs->vcd_out.file);
}

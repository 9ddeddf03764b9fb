#include "tools/cli/outputs.h"

#include "sim/base/progress.h"
#include "sim/output/draw/png.h"

#include <sys/stat.h>

const vk_option *vk_output_option_table(vk_output_options *wanted) {
    /* clang-format off */
    const vk_option options[VK_COUNT(wanted->options)] = {
        {"json", NULL, "print JSON alone", NULL, &wanted->json},
        {"png", "FILE", "draw the board, or the first difference from a golden", &wanted->png, NULL},
        {"at", "TIME", "draw it at this time, not at the end", &wanted->at, NULL},
        {"vcd", "FILE", "write every pin of the chip, for GTKWave or PulseView", &wanted->vcd, NULL},
        {"junit", "FILE", "write JUnit XML", &wanted->junit, NULL},
        {"expect-text", "TEXT", "fail unless the digits end up reading so", &wanted->expect_text, NULL},
        {"golden", "FILE", "compare with this snapshot or waveform", &wanted->golden.path, NULL},
        {"compare", "LEVEL", "display (the default), frames or edges", &wanted->compare, NULL},
        {"tolerance", "TIME", "how far a picture or an edge may move in time", &wanted->tolerance, NULL},
        {"update", NULL, "write the golden, as a text snapshot", NULL, &wanted->golden.update},
    };
    /* clang-format on */
    memcpy(wanted->options, options, sizeof options);
    return wanted->options;
}

static bool same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return a && b && stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool vk_outputs_check_output(const vk_output_options *wanted, const char *output, const char *input,
                             vk_error *error) {
    if (same_file(output, input) || same_file(output, wanted->golden.path))
        return VK_FAIL(error, "%s: is an input too; name another file for the output", output);
    if (output && strcmp(output, "-") == 0)
        return VK_FAIL(
            error, "standard output holds the report; name a file for --png, --vcd and --junit");
    return true;
}

bool vk_outputs_check(vk_output_options *wanted, const char *input, vk_error *error) {
    const char *outputs[] = {wanted->png, wanted->vcd, wanted->junit};
    wanted->began = vk_wall_clock();
    wanted->at_time = VK_NEVER;
    for (size_t i = 0; i < VK_COUNT(outputs); i++) {
        if (!vk_outputs_check_output(wanted, outputs[i], input, error))
            return false;
    }
    if (wanted->at && !wanted->png && !wanted->seeks)
        return VK_FAIL(error, "--at says when to draw the picture; give --png too");
    if (wanted->at && !vk_parse_time(wanted->at, &wanted->at_time, error))
        return VK_FAIL_IN(error, "--at");
    if (!wanted->golden.path && (wanted->golden.update || wanted->compare || wanted->tolerance))
        return VK_FAIL(error, "--update, --compare and --tolerance need --golden FILE");
    return vk_golden_configure(&wanted->golden, wanted->compare, wanted->tolerance, error);
}

bool vk_outputs_attach(vk_output_options *wanted, vk_sim *sim, vk_error *error) {
    return (!wanted->vcd || vk_vcd_out_attach(&wanted->vcd_out, wanted->vcd, sim, error)) &&
           (!wanted->golden.path ||
            vk_golden_attach(&wanted->golden, &wanted->recorder, sim, error));
}

bool vk_outputs_judge(vk_output_options *wanted, vk_result *result, vk_error *error) {
    const vk_golden *golden = &wanted->golden;
    if (golden->path &&
        !vk_golden_judge(golden, &wanted->recorder, result->sim, &result->difference, error))
        return false;
    if (golden->path && !result->difference.found)
        vk_result_remark(result, golden->update ? "wrote %s" : "matches %s (%s)", golden->path,
                         vk_section_names[golden->how.section]);
    return !wanted->expect_text || vk_result_expect_text(result, wanted->expect_text, error);
}

static bool write_png(const vk_output_options *wanted, const vk_result *result, const vk_chip *at,
                      vk_error *error) {
    const vk_sim *sim = result->sim;
    vk_light light = result->light;
    if (result->difference.has_pictures && !wanted->at)
        return vk_write_difference_png(wanted->png, sim->board, &result->difference, error);
    if (at)
        vk_light_settled(&light, sim->board, at);
    return vk_write_png(wanted->png, sim->board, &light, at ? at->scan.held : sim->keys, error);
}

static bool write_junit(const vk_output_options *wanted, const vk_result *result, vk_error *error) {
    vk_case test = {.seconds = vk_wall_clock() - wanted->began};
    vk_case_of_result(&test, result);
    bool ok = vk_write_junit(wanted->junit, &test, 1, error);
    free(test.report);
    return ok;
}

int vk_outputs_deliver(vk_output_options *wanted, vk_result *result, const vk_chip *at) {
    vk_error error;
    if (!vk_outputs_judge(wanted, result, &error) ||
        (wanted->png && !write_png(wanted, result, at, &error)) ||
        (wanted->vcd && !vk_vcd_out_finish(&wanted->vcd_out, result->sim, &error)) ||
        (wanted->junit && !write_junit(wanted, result, &error)))
        return vk_outputs_fail(wanted, result->name.text, &error);
    (wanted->json    ? vk_print_result_json
     : wanted->brief ? vk_print_verdict
                     : vk_print_result)(stdout, result);
    return vk_result_failed(result) ? VK_FAILED : VK_PASSED;
}

int vk_outputs_fail(const vk_output_options *wanted, const char *name, const vk_error *error) {
    vk_case test = {.report = NULL};
    vk_error unused;
    vk_case_of_error(&test, name, error);
    if (wanted->junit)
        vk_write_junit(wanted->junit, &test, 1, &unused);
    return vk_complain(error);
}

void vk_outputs_close(vk_output_options *wanted) {
    vk_recorder_close(&wanted->recorder);
    vk_outfile_discard(&wanted->vcd_out.file);
}

/* What a user can ask of any run, from a file or from live firmware: a report, a picture, a
 * waveform, a JUnit file and a comparison. */
#ifndef VK_OUTPUTS_H
#define VK_OUTPUTS_H

#include "sim/output/golden/golden.h"
#include "sim/output/vcd_out.h"
#include "tools/cli/options.h"

typedef struct {
    const char *png, *at, *vcd, *junit, *expect_text, *compare, *tolerance;
    bool json;
    bool brief; /* the verdict alone */
    bool seeks; /* --at also says where a replay opens, so it needs no --png */
    vk_golden golden;
    vk_time at_time; /* VK_NEVER without --at */
    double began;
    vk_recorder recorder;
    vk_vcd_out vcd_out;
    vk_option options[12];
} vk_output_options;

/* The table of options that fill `wanted`. */
const vk_option *vk_output_option_table(vk_output_options *wanted);

/* Checks the options, and keeps every output from overwriting `input`. */
bool vk_outputs_check(vk_output_options *wanted, const char *input, vk_error *error);

/* The same care for one more output, which may be NULL. */
bool vk_outputs_check_output(const vk_output_options *wanted, const char *output, const char *input,
                             vk_error *error);

/* Before the run; close whether or not it succeeds. */
bool vk_outputs_attach(vk_output_options *wanted, vk_sim *sim, vk_error *error);

/* Sets the result's difference. */
bool vk_outputs_judge(vk_output_options *wanted, vk_result *result, vk_error *error);

/* Judges, writes and prints. `at` is the chip at --at, or NULL. Returns the exit status. */
int vk_outputs_deliver(vk_output_options *wanted, vk_result *result, const vk_chip *at);

/* For a run that failed: CI must not be left with an older JUnit file. */
int vk_outputs_fail(const vk_output_options *wanted, const char *name, const vk_error *error);

void vk_outputs_close(vk_output_options *wanted);

#endif

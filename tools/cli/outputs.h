/* What a user can ask of any run, from a file or from live firmware: a report, a picture, a
 * waveform, a JUnit file and a comparison. */
#ifndef VK_OUTPUTS_H
#define VK_OUTPUTS_H

#include "sim/output/golden/golden.h"
#include "sim/output/vcd_out.h"
#include "tools/cli/options.h"

typedef struct {
    /* As given. */
    const char *png, *at, *vcd, *vcd_window, *junit, *compare, *tolerance;
    vk_text_list expected_texts;
    bool json;
    vk_golden golden;

    /* Set by the command. */
    bool brief; /* the verdict alone */
    bool seeks; /* --at also says where a replay opens, so it needs no --png */

    /* Set by vk_outputs_check. */
    const vk_file_guard *guard;
    vk_time at_time; /* VK_NEVER without --at */
    vk_vcd_options vcd_options;
    double began;

    vk_recorder recorder;
    vk_vcd_out vcd_out;
    vk_option options[12];
} vk_output_options;

/* The table of options that fill `outputs`. */
const vk_option *vk_output_option_table(vk_output_options *outputs);

/* Checks the options, and tells the guard of the golden. */
bool vk_outputs_check(vk_output_options *outputs, vk_file_guard *guard, vk_error *error);

/* Before the run. Close the outputs whether or not this succeeds. */
bool vk_outputs_attach(vk_output_options *outputs, vk_circuit *circuit, vk_error *error);

/* Compares the run with the golden and the expected texts. Differences go into the report. */
bool vk_outputs_judge(vk_output_options *outputs, vk_report *report, vk_error *error);

/* After the circuit has finished: judges it, writes the files and prints the report. */
vk_status vk_outputs_deliver(vk_output_options *outputs, const char *name,
                             const vk_circuit *circuit, vk_error *error);

void vk_outputs_close(vk_output_options *outputs);

#endif

/* What a user can ask of any run, from a file or from live firmware: a report, a picture, a
 * waveform, a JUnit file and a comparison. */
#ifndef VK_OUTPUTS_H
#define VK_OUTPUTS_H

#include "sim/output/examiner.h"
#include "sim/output/vcd_out.h"
#include "tools/cli/listing.h"
#include "tools/cli/options.h"

/* What goes to standard output. */
typedef enum {
    VK_AS_RUN,      /* the whole report */
    VK_AS_CHECK,    /* the verdict alone */
    VK_AS_TIMELINE, /* the pictures */
    VK_AS_DECODE,   /* the frames */
    VK_AS_CASE,     /* for the check of a folder: the message, the verdict and the JSON report,
                       each with a NUL after it */
    VK_STYLES
} vk_style;

extern const char *const vk_style_names[VK_STYLES];

typedef struct {
    /* As given. */
    const char *png, *at, *span, *vcd, *vcd_window, *junit;
    const char *as, *name; /* the style and the report's name, from the `vksim` that handed over */
    bool json;

    /* Set by the command. */
    vk_style style;
    bool seeks; /* --at also says where a replay opens, so it needs no --png */

    /* Set by vk_outputs_check. */
    const vk_file_guard *guard;
    vk_time at_time; /* VK_NEVER without --at */
    vk_vcd_options vcd_options;
    double began;

    vk_examiner examiner;
    vk_listing listing;
    vk_vcd_out vcd_out;
    vk_option options[12];
} vk_output_options;

/* The table of options that fill `outputs`. */
const vk_option *vk_output_option_table(vk_output_options *outputs);

/* Checks the options, and tells the guard of the golden. */
bool vk_outputs_check(vk_output_options *outputs, vk_command_line *line, vk_error *error);

/* For an update: adds the setting "input", unless no later check could open it: it is a pipe,
 * or its name has characters that a line of a snapshot cannot hold.
 */
bool vk_outputs_name_input(const vk_output_options *outputs, vk_setup *setup, const char *path,
                           vk_error *error);

/* A line of progress would be in the way of pictures that are listed on the same terminal. */
bool vk_outputs_allow_progress(const vk_output_options *outputs);

/* Before the run. Close the outputs whether or not this succeeds. */
bool vk_outputs_attach(vk_output_options *outputs, vk_circuit *circuit, vk_error *error);

/* Drops what a run has recorded, so that another can be attached. */
void vk_outputs_detach(vk_output_options *outputs);

/* After the circuit has finished: judges it, writes the files and prints the report. */
vk_status vk_outputs_deliver(vk_output_options *outputs, const char *name,
                             const vk_circuit *circuit, vk_error *error);

void vk_outputs_close(vk_output_options *outputs);

#endif

/* The outcome of a run, from which the text, JSON and JUnit reports are all made. */
#ifndef VK_REPORT_H
#define VK_REPORT_H

#include "sim/engine/board/font.h"
#include "sim/engine/circuit.h"
#include "sim/output/difference.h"
#include "sim/output/timeline/watch.h"

/* Of one module. */
typedef struct {
    const vk_module *module; /* finished */
    vk_light light;
    vk_picture picture;
    vk_difference difference;
    vk_remarks remarks;
    vk_remarks caveats; /* remarks that limit a pass, which even the check of a folder prints */
    const vk_digest *pictures; /* NULL if they were not watched */
} vk_result;

typedef struct {
    vk_string name;
    bool names_modules; /* the user gave --module */
    size_t count;
    vk_result results[VK_MAX_MODULES];
} vk_report;

/* Both need modules that have finished, and that outlive the report. */
void vk_report_of_circuit(vk_report *report, const char *name, const vk_circuit *circuit);
void vk_report_of_module(vk_report *report, const char *name, const vk_module *module);

bool vk_result_failed(const vk_result *result);
bool vk_report_failed(const vk_report *report);

/* The first module that is not as expected, or NULL. */
const vk_result *vk_report_difference(const vk_report *report);

/* "1 error, 2 warnings" or "no findings" */
vk_short_string vk_report_tally(const vk_report *report);

/* "S1, S2" or "no key" */
vk_string vk_reply_keys_text(const vk_key_reply *reply, const vk_board *board);

/* Two hex digits per byte, and ".." where it was never written. */
vk_short_string vk_ram_text(const vk_chip *chip, const char *separator);

/* text.c. In the functions for a frame, `module` counts from 1, and is 0 if there is only one. */
void vk_print_report(FILE *stream, const vk_report *report);
void vk_print_verdict(FILE *stream, const vk_report *report); /* without picture and timing */
void vk_print_frame(FILE *stream, const vk_sim *sim, size_t module);

/* json.c */
void vk_print_picture_json(FILE *stream, const vk_shown *shown, const vk_board *board,
                           size_t module);
void vk_print_report_json(FILE *stream, const vk_report *report);
void vk_print_frame_json(FILE *stream, const vk_sim *sim, size_t module);

/* An object with `name` and `error`, for a case of a folder that could not run. */
void vk_print_error_json(FILE *stream, const char *name, const vk_error *error);

#endif

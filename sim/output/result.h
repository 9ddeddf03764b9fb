/* The outcome of a run, from which the text, JSON and JUnit reports are all made. */
#ifndef VK_RESULT_H
#define VK_RESULT_H

#include "sim/engine/board/font.h"
#include "sim/output/difference.h"
#include "sim/waveform/run.h"

enum { VK_MAX_REMARKS = 8 };

typedef struct {
    vk_string name;
    const vk_sim *sim;       /* finished */
    const vk_source *source; /* NULL for live firmware */
    vk_light light;
    vk_picture picture;
    vk_difference difference;
    vk_string remarks[VK_MAX_REMARKS]; /* what was chosen, assumed or skipped */
    unsigned remark_count;
} vk_result;

void vk_result_of_sim(vk_result *result, const char *name, const vk_sim *sim);
void vk_result_of_run(vk_result *result, const vk_run *run);

void vk_result_remark(vk_result *result, const char *format, ...) VK_PRINTF(2, 3);

/* Makes it a difference if the digits read otherwise. Fails on a board with no digits. */
bool vk_result_expect_text(vk_result *result, const char *expected, vk_error *error);

bool vk_result_failed(const vk_result *result);

/* "1 error, 2 warnings" or "no findings" */
vk_short_string vk_result_tally(const vk_result *result);

/* Two hex digits a byte, and ".." where it was never written. */
vk_short_string vk_ram_text(const vk_chip *chip, const char *separator);

/* text.c */
void vk_print_result(FILE *stream, const vk_result *result);
void vk_print_verdict(FILE *stream, const vk_result *result); /* without picture and timing */
void vk_print_findings(FILE *stream, const vk_sim *sim, vk_severity down_to);
void vk_print_frame(FILE *stream, const vk_frame *frame, const vk_board *board);

/* json.c */
void vk_print_result_json(FILE *stream, const vk_result *result);
void vk_print_frame_json(FILE *stream, const vk_frame *frame, const vk_board *board);

/* An object with `name` and `error`, for a case of a folder that could not run. */
void vk_print_error_json(FILE *stream, const char *name, const vk_error *error);

#endif

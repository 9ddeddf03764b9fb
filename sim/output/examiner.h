/* Judges what a run showed: against the settings' expectations, and against a golden. */
#ifndef VK_EXAMINER_H
#define VK_EXAMINER_H

#include "sim/output/golden/golden.h"

typedef struct {
    vk_golden golden; /* set by the caller; its path is NULL if there is none */
    const vk_circuit *circuit;
    vk_watches watches;
    vk_recorder recorder;
} vk_examiner;

/* Before the run. Close the examiner whether or not this succeeds. */
bool vk_examiner_attach(vk_examiner *examiner, vk_circuit *circuit, vk_error *error);

/* Once, after the run. The outcome goes into the report, which the examiner must outlive. */
bool vk_examiner_judge(vk_examiner *examiner, const vk_file_guard *guard, vk_report *report,
                       vk_error *error);

/* Safe on a zeroed examiner. */
void vk_examiner_close(vk_examiner *examiner);

#endif

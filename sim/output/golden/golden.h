/* A run against its golden, which is a snapshot or another waveform. */
#ifndef VK_GOLDEN_H
#define VK_GOLDEN_H

#include "sim/engine/waveform_player.h"
#include "sim/output/golden/compare.h"
#include "sim/output/report.h"

typedef struct {
    const char *path;
    bool update;
    const vk_waveform_player *waveforms; /* for a golden that is a waveform */
} vk_golden;

/* Which of the stored settings apply to a run. */
typedef struct {
    bool same_file;   /* it is on the recording that they describe */
    unsigned program; /* the VK_FOR_ bit of its command, if it runs a program; otherwise 0 */
    bool only_test;   /* it has its own hardware, and takes only what is compared and expected */
} vk_taking;

/* golden_settings.c */

/* Notes the golden as an input or, for an update, as an output. The files that it names are
 * inputs. */
bool vk_golden_guard(const vk_golden *golden, vk_file_guard *guard, vk_error *error);

/* Adds to `setup` the settings of `from` that it lacks. Expectations add up. */
bool vk_take_settings(vk_setup *setup, const vk_setup *from, vk_taking taking, vk_error *error);

/* The same, from the snapshot. A missing golden is an error, unless it is about to be written.
 * An update that would lose anything but the old recording is an error too. */
bool vk_golden_settings(const vk_golden *golden, vk_setup *setup, vk_taking taking,
                        vk_error *error);

/* Names each setting that an update from this circuit would not keep. With no update, it names the
 * stored settings of a program that have no effect. */
void vk_golden_remark_on_unused_settings(const vk_golden *golden, const vk_circuit *circuit,
                                         vk_remarks *caveats);

/* golden.c */

/* Before the run. Close the recorder whether or not this succeeds. */
bool vk_golden_attach(const vk_golden *golden, vk_recorder *recorder, vk_circuit *circuit,
                      vk_error *error);

/* Compares what was recorded, or writes it as the golden. The outcome goes into the report. */
bool vk_golden_judge(const vk_golden *golden, const vk_file_guard *guard,
                     const vk_recorder *recorder, vk_report *report, vk_error *error);

#endif

/* A run against its golden, which is a snapshot or another waveform. */
#ifndef VK_GOLDEN_H
#define VK_GOLDEN_H

#include "sim/engine/waveform_player.h"
#include "sim/output/golden/compare.h"
#include "sim/output/report.h"

typedef struct {
    const char *path;
    vk_comparison how;
    bool update;
    const vk_waveform_player *waveforms; /* for a golden that is a waveform */
} vk_golden;

/* `compare` and `tolerance` are as the user gives them, or NULL. */
bool vk_golden_configure(vk_golden *golden, const char *compare, const char *tolerance,
                         vk_error *error);

/* Notes the golden as an input or, for an update, as an output. The boards that it names are
 * inputs. */
bool vk_golden_guard(const vk_golden *golden, vk_file_guard *guard, vk_error *error);

/* Adds to `setup` the snapshot's settings that it lacks. Those that describe a recording come
 * only with `same_file`. A missing golden is an error, unless it is about to be written. An update
 * that would lose anything but the old recording is an error too. */
bool vk_golden_settings(const vk_golden *golden, vk_setup *setup, bool same_file, vk_error *error);

/* Before the run. Close the recorder whether or not this succeeds. */
bool vk_golden_attach(const vk_golden *golden, vk_recorder *recorder, vk_circuit *circuit,
                      vk_error *error);

/* Names each stored setting that an update from this circuit would not keep. */
void vk_golden_remark_on_dropped_settings(const vk_golden *golden, const vk_circuit *circuit,
                                          vk_remarks *remarks);

/* Compares what was recorded, or writes it as the golden. The outcome goes into the report. */
bool vk_golden_judge(const vk_golden *golden, const vk_file_guard *guard,
                     const vk_recorder *recorder, vk_report *report, vk_error *error);

#endif

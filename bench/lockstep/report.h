/* What a run prints, and the waveform that it leaves of a difference. */
#ifndef LS_REPORT_H
#define LS_REPORT_H

#include "bench/lockstep/pair.h"
#include "sim/base/file_guard.h"

void ls_print_tally(const char *name, const ls_tally *tally);

/* The time, what had just happened, and both values. */
void ls_print_difference(const char *name, const ls_pair *pair);

/* The inputs and both chips' pins, as far back as the pair remembers. */
bool ls_write_history(const ls_pair *pair, const vk_file_guard *guard, const char *path,
                      vk_error *error);

#endif

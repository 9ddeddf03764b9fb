/* The built-in stimulus. The same part, seed and length give the same run. */
#ifndef LS_STIMULUS_H
#define LS_STIMULUS_H

#include "bench/lockstep/host.h"

enum { LS_USUAL_SEED = 1 };

/* All 256 command bytes, in each mode of the part. */
void ls_sweep_commands(ls_host *host);

/* From each of the 16 addresses, enough data to pass the end of RAM twice. It is sent in
 * auto-increment mode and in fixed mode. */
void ls_sweep_addresses(ls_host *host);

/* Each key of the part alone: held from power-on, read, released and read again. */
void ls_sweep_keys(ls_host *host);

/* Legal and broken traffic, until the pair has compared `ticks` in all. */
void ls_random_traffic(ls_host *host, uint64_t ticks);

/* The length of a test. */
uint64_t ls_usual_ticks(const vk_part *part);

/* Powers the pair on and runs all of the above, the sweeps in full however few the `ticks`. */
void ls_stimulate(ls_pair *pair, uint32_t seed, uint64_t ticks);

#endif

/* A waveform file as the stimulus. */
#ifndef LS_WAVEFORM_H
#define LS_WAVEFORM_H

#include "bench/lockstep/pair.h"
#include "sim/waveform/source.h"

/* Powers the pair on and plays the file, with the setup's keys, to its end or to a difference.
 * It fails if the file cannot be read, or gives the chip no byte and so would prove nothing. */
bool ls_play_waveform(ls_pair *pair, vk_source *source, const vk_setup *setup,
                      const vk_board *board, vk_error *error);

#endif

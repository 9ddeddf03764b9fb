/* What the rig's host has done, as a list of samples that a test can spoil and play again. It is
 * played on a whole module, so the search for causes runs too. */
#ifndef RECORDING_H
#define RECORDING_H

#include "sim/engine/module.h"
#include "tests/support/rig.h"

typedef VK_ARRAY(vk_sample) sample_list;

extern sample_list recording;

/* Forgets the last recording, and records the rig from now on. */
void recording_start(void);

void recording_swap(vk_pin one, vk_pin other);
void recording_invert(vk_pin pin);
void recording_hold(vk_pin pin, vk_pin_state state);

/* After edge `first` of the pin and every `step`th one from there, the line goes back once. Both
 * parts of that ring last `width`. A step of 0 gives one ring. */
void recording_ring(vk_pin pin, size_t first, size_t step, vk_time width);

/* Each bit is put on DIO `delay` after the rise of CLK that should sample it. */
void recording_move_data_to_rise(vk_time delay);

/* The samples from `from` up to `to` are missing. */
void recording_gap(vk_time from, vk_time to);

/* The recording begins at this time. */
void recording_cut_before(vk_time time);

/* Plays it with the rig's settings and these further ones, such as "warm=yes". The module lasts
 * until the next call. */
const vk_module *recording_play(const char *settings);

/* In the report's order, as "glitch:error >clk-width:error". A '>' marks a consequence. */
vk_string findings_in_order(const vk_findings *findings);

/* The message and the fix of the first finding. */
vk_string first_advice(const vk_findings *findings);

#endif

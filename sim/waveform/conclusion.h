/* What there is to say about a file once it has been played: what was guessed, which other options
 * might explain its errors, and why it had no frame. */
#ifndef VK_CONCLUSION_H
#define VK_CONCLUSION_H

#include "sim/waveform/source.h"

/* Adds remarks to the modules of a finished circuit. Fails if one of them has no verdict. */
bool vk_conclude(const vk_source *source, vk_circuit *circuit, vk_error *error);

/* `also_fits` may be empty, and `doubt` NULL. */
void vk_remark_on_chosen_chip(vk_module *module, const char *also_fits, const vk_part *doubt);

#endif

/* What the libFuzzer targets share. A broken promise aborts, as a crash would. */
#ifndef VK_FUZZ_H
#define VK_FUZZ_H

#include "sim/base/error.h"

#include <stddef.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The path of a file in memory that holds these bytes until the next call. */
const char *fuzz_file(const void *data, size_t size);

/* A refusal must name the file, and be safe to print. */
void fuzz_check_error(const vk_error *error, const char *path);

/* Reads a waveform to its end and, for some inputs, simulates it with no options. */
void fuzz_waveform(const void *data, size_t size);

#endif

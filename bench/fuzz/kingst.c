/* Kingst's .kvdat. */
#include "bench/fuzz/fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size && *data == '<' && memmem(data, size < 1024 ? size : 1024, "kvdat\0\0\0", 8))
        fuzz_waveform(data, size);
    return 0;
}

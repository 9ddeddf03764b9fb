/* Saleae's binary export. */
#include "bench/fuzz/fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size >= 8 && memcmp(data, "<SALEAE>", 8) == 0)
        fuzz_waveform(data, size);
    return 0;
}

/* CSV, which takes any text that no other reader claims; also gzip and UTF-16. */
#include "bench/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_waveform(data, size);
    return 0;
}

/* VCD. Each format's target drops other inputs, or the fuzzer would drift to the CSV reader. */
#include "bench/fuzz/fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size && (*data == '$' || memmem(data, size < 1024 ? size : 1024, "$var ", 5)))
        fuzz_waveform(data, size);
    return 0;
}

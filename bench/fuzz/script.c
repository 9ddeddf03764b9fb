/* A script for `vksim gen`, on a chip that its length chooses. */
#include "sim/waveform/gen/script.h"
#include "bench/fuzz/fuzz.h"

#include <assert.h>

static void take_sample(void *context, vk_sample sample) {
    vk_time *last = context;
    assert(sample.time >= *last && sample.time <= VK_TIME_LIMIT);
    *last = sample.time;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static vk_board boards[64];
    const vk_part *part = &vk_parts[size % vk_part_count];
    vk_board *board = &boards[part - vk_parts];
    const char *path = fuzz_file(data, size);
    vk_time last = 0;
    vk_error error;
    bool ready = board->part ||
                 (vk_board_load(board, "digits", &error) && vk_board_fit(board, part, &error));
    assert(ready);
    vk_script script = {vk_host_for(part, &last, take_sample), board, 8};
    if (!vk_script_run(&script, path, &error))
        fuzz_check_error(&error, path);
    return 0;
}

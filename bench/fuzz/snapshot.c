/* A snapshot: its settings, and the records of one section. */
#include "sim/output/golden/snapshot.h"
#include "bench/fuzz/fuzz.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *path = fuzz_file(data, size);
    vk_snapshot snapshot = {0};
    vk_setup stored = {0};
    vk_record record = {.present = true};
    vk_error error;
    bool ok = vk_input_open(&snapshot.input, path, &error) &&
              vk_snapshot_begin(&snapshot, path, &stored, &error);
    assert(!ok || vk_is_snapshot(path));
    while (ok && record.present) {
        ok = vk_snapshot_next(&snapshot, (vk_compare_level)(size % VK_COMPARE_LEVELS),
                              size / VK_COMPARE_LEVELS % 2, &record, &error);
        assert(!ok || (record.pin < VK_PINS && record.shown.picture.grids <= VK_MAX_GRIDS));
    }
    if (!ok)
        fuzz_check_error(&error, path);
    vk_input_close(&snapshot.input);
    vk_setup_free(&stored);
    return 0;
}

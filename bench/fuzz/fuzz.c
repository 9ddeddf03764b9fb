#include "bench/fuzz/fuzz.h"

#include "sim/waveform/run.h"

#include <assert.h>
#include <sys/mman.h>
#include <unistd.h>

/* A short file may promise a long recording, and reading all of it finds nothing new. */
enum { MOST_BATCHES = 16 };

const char *fuzz_file(const void *data, size_t size) {
    static int descriptor = -1;
    static vk_short_string path;
    if (descriptor < 0) {
        descriptor = memfd_create("input", 0);
        path = vk_format_short("/dev/fd/%d", descriptor);
    }
    if (ftruncate(descriptor, (off_t)size) != 0 ||
        pwrite(descriptor, data, size, 0) != (ssize_t)size)
        abort();
    return path.text;
}

void fuzz_check_error(const vk_error *error, const char *path) {
    vk_error shown = *error;
    vk_make_printable(shown.text);
    assert(strcmp(shown.text, error->text) == 0);
    assert(strstr(error->text, path));
}

static bool read_all(vk_wave *wave, vk_error *error) {
    static vk_batch batch;
    vk_time last = -VK_TIME_LIMIT;
    for (int batches = 0; batches < MOST_BATCHES; batches++) {
        if (!vk_wave_read(wave, &batch, error))
            return false;
        for (const vk_change *change = batch.at; change < batch.at + batch.count; change++) {
            assert(change->time >= last && change->time >= wave->start);
            assert(change->time <= wave->end && wave->end <= VK_TIME_LIMIT);
            assert(change->line < wave->line_count && change->level < VK_NO_LEVEL);
            last = change->time;
        }
        if (!batch.count)
            break;
    }
    return true;
}

void fuzz_waveform(const void *data, size_t size) {
    const char *path = fuzz_file(data, size);
    vk_wave wave;
    vk_error error;
    bool ok = vk_wave_open(&wave, path, &(vk_wave_hints){0}, &error) && read_all(&wave, &error);
    vk_wave_close(&wave);
    /* Choosing the pins and the chip costs many times as much as reading. */
    if (ok && size % 8 == 0) {
        vk_run *run = vk_run_open(path, &(vk_setup){0}, &error);
        ok = run && vk_run_play(run, &error);
        vk_run_close(run);
    }
    if (!ok)
        fuzz_check_error(&error, path);
}

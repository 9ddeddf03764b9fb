/* Prints what a reader gives for a file: its start, then each change as NS:LINE=LEVEL.
 * A gap is the level '_'. A second argument names a line that is not watched. */
#include "sim/waveform/formats/wave.h"

#include <inttypes.h>

int main(int count, char **arguments) {
    static vk_batch batch;
    vk_wave wave;
    vk_error error;
    bool ok = vk_wave_open(&wave, arguments[1], &(vk_wave_hints){0}, &error);
    if (ok && count > 2)
        wave.watched[strtoul(arguments[2], NULL, 10)] = 0;
    for (bool first = true; ok && (ok = vk_wave_read(&wave, &batch, &error)) && batch.count;
         first = false) {
        if (first)
            printf("from %" PRId64 "\n", vk_time_ns(wave.start));
        for (const vk_change *change = batch.at; change < batch.at + batch.count; change++)
            printf("%" PRId64 ":%" PRIu32 "=%c\n", vk_time_ns(change->time), change->line,
                   "01zxh_"[change->level]);
    }
    if (!ok)
        fprintf(stderr, "%s\n", error.text);
    vk_wave_close(&wave);
    return !ok;
}

#include "sim/waveform/formats/edges.h"

#include <errno.h>
#include <inttypes.h>
#include <unistd.h>

static bool advance(vk_wave *wave, vk_cursor *cursor, vk_error *error) {
    const vk_edges *edges = wave->reader;
    vk_time before = cursor->begun ? cursor->time : VK_LONG_AGO;
    if (!edges->step(wave, cursor, error))
        return false;
    cursor->begun = true;
    if (cursor->time < before)
        return VK_WAVE_FAIL(wave, error, "time runs backwards on channel %u, after %s",
                            cursor->channel, vk_time_text(before).text);
    return true;
}

static bool read_edges(vk_wave *wave, vk_batch *batch, vk_error *error) {
    const vk_edges *edges = wave->reader;
    while (batch->count < VK_BATCH) {
        vk_time time = VK_NEVER;
        uint32_t earliest_line = 0;
        for (uint32_t line = 0; line < edges->count; line++) {
            vk_cursor *cursor = edges->cursors[line];
            if (!wave->watched[line])
                continue;
            if (!cursor->begun && !advance(wave, cursor, error))
                return false;
            if (cursor->time < time) {
                time = cursor->time;
                earliest_line = line;
            }
        }
        if (time == VK_NEVER)
            break;
        if (!wave->started)
            wave->start = time;
        wave->started = true;
        wave->end = VK_MAX(wave->end, time);
        wave->progress = (double)(time - wave->start) / (double)(wave->end - wave->start + 1);
        vk_cursor *earliest = edges->cursors[earliest_line];
        vk_batch_add(batch, time, earliest_line,
                     earliest->in_gap ? VK_UNRECORDED : earliest->level);
        if (!advance(wave, earliest, error))
            return false;
    }
    return true;
}

static void release(void *reader) {
    vk_edges *edges = reader;
    for (size_t i = 0; i < edges->count; i++) {
        if (edges->cursors[i]->entry)
            zip_fclose(edges->cursors[i]->entry);
        if (edges->cursors[i]->owns_descriptor)
            close(edges->cursors[i]->descriptor);
        free(edges->cursors[i]->runs.at);
        free(edges->cursors[i]);
    }
    if (edges->zip)
        zip_discard(edges->zip);
    free(edges);
}

bool vk_edges_begin(vk_wave *wave, zip_t *zip, vk_cursor_step *step, vk_error *error) {
    vk_edges *edges = calloc(1, sizeof *edges);
    if (!edges && zip)
        zip_discard(zip);
    if (!edges)
        return VK_NO_MEMORY(error);
    *edges = (vk_edges){.zip = zip, .step = step};
    wave->reader = edges;
    wave->read = read_edges;
    wave->release = release;
    wave->sampled = true;
    return true;
}

vk_cursor *vk_edges_add(vk_wave *wave, const char *name, vk_error *error) {
    vk_edges *edges = wave->reader;
    if (edges->count == VK_MAX_CURSORS) {
        (void)VK_WAVE_FAIL(wave, error, "is past the limit of %d channels", VK_MAX_CURSORS);
        return NULL;
    }
    if (!vk_wave_add_channel(wave, name, error))
        return NULL;
    vk_cursor *cursor = calloc(1, sizeof *cursor);
    if (!cursor) {
        (void)VK_NO_MEMORY(error);
        return NULL;
    }
    cursor->descriptor = wave->input.descriptor;
    edges->cursors[edges->count++] = cursor;
    return cursor;
}

bool vk_cursor_enter(vk_wave *wave, vk_cursor *cursor, const char *entry, vk_error *error) {
    const vk_edges *edges = wave->reader;
    if (cursor->entry)
        zip_fclose(cursor->entry);
    cursor->used = cursor->filled = 0;
    cursor->entry = zip_fopen(edges->zip, entry, 0);
    return cursor->entry ||
           VK_WAVE_FAIL(wave, error, "cannot read %s in it: %s", entry, zip_strerror(edges->zip));
}

bool vk_cursor_fill(vk_wave *wave, vk_cursor *cursor, vk_error *error) {
    if (cursor->used < cursor->filled)
        return true;
    int64_t size = cursor->entry ? zip_fread(cursor->entry, cursor->buffer, sizeof cursor->buffer)
                                 : pread(cursor->descriptor, cursor->buffer, sizeof cursor->buffer,
                                         (off_t)cursor->offset);
    if (size < 0)
        return VK_WAVE_FAIL(wave, error, "cannot read channel %u: %s", cursor->channel,
                            cursor->entry ? zip_file_strerror(cursor->entry) : strerror(errno));
    cursor->offset += (uint64_t)size;
    cursor->used = 0;
    cursor->filled = (size_t)size;
    return true;
}

static bool need_bytes(vk_wave *wave, vk_cursor *cursor, vk_error *error) {
    if (!vk_cursor_fill(wave, cursor, error))
        return false;
    if (!cursor->filled)
        return VK_WAVE_FAIL(wave, error,
                            "channel %u is cut short at byte %" PRIu64 "; save it again",
                            cursor->channel, cursor->offset);
    return true;
}

bool vk_cursor_number(vk_wave *wave, vk_cursor *cursor, unsigned size, uint64_t *number,
                      vk_error *error) {
    *number = 0;
    for (unsigned i = 0; i < size; i++) {
        if (!need_bytes(wave, cursor, error))
            return false;
        *number |= (uint64_t)cursor->buffer[cursor->used++] << 8 * i;
    }
    return true;
}

bool vk_cursor_real(vk_wave *wave, vk_cursor *cursor, double *real, vk_error *error) {
    uint64_t bits = 0;
    bool ok = vk_cursor_number(wave, cursor, sizeof bits, &bits, error);
    memcpy(real, &bits, sizeof bits);
    return ok;
}

bool vk_cursor_skip(vk_wave *wave, vk_cursor *cursor, uint64_t size, vk_error *error) {
    while (size) {
        if (!need_bytes(wave, cursor, error))
            return false;
        size_t step = (size_t)VK_MIN(size, cursor->filled - cursor->used);
        cursor->used += step;
        size -= step;
    }
    return true;
}

/* Saleae Logic 2's binary export: one file per channel, which holds edge times in seconds.
 * A folder of digital_N.bin files is read as one capture. */
#include "sim/waveform/formats/edges.h"

#include <fcntl.h>
#include <math.h>
#include <unistd.h>

enum { TYPE_DIGITAL = 0 };

#define MAX_SAMPLE_RATE 1e12 /* one sample per picosecond */

static bool refuse(vk_wave *wave, const vk_cursor *cursor, const char *cause, vk_error *error) {
    return VK_WAVE_FAIL(wave, error, "channel %u: %s; export it again, as CSV", cursor->channel,
                        cause);
}

static bool take_time(vk_wave *wave, vk_cursor *cursor, vk_time *time, vk_error *error) {
    double seconds = 0;
    if (!vk_cursor_real(wave, cursor, &seconds, error))
        return false;
    /* The comparison is negated so that NaN is rejected too. */
    if (!(fabs(seconds) < (double)VK_TIME_LIMIT / (double)VK_SECOND))
        return VK_WAVE_FAIL(wave, error, "a time on channel %u is past the limit of 34 days",
                            cursor->channel);
    *time = llround(seconds * (double)VK_SECOND);
    return true;
}

/* The cursor is at the start of a chunk. If that is not the sample after `recorded_until`, this
 * moves the cursor back to the start of the gap. */
static void look_for_gap(vk_cursor *cursor, vk_time recorded_until, double rate) {
    const double slack = 1.5; /* in samples; the times are rounded */
    double period = rate >= 1 ? (double)VK_SECOND / rate : (double)VK_NS;
    cursor->in_gap = (double)(cursor->time - recorded_until) > slack * period;
    if (cursor->in_gap) {
        cursor->resumes_at = cursor->time;
        cursor->time = recorded_until;
    }
}

/* Reads a chunk header. A version 0 file has only one chunk, and no sample rate. */
static bool open_chunk(vk_wave *wave, vk_cursor *cursor, vk_error *error) {
    uint64_t level = 0;
    double rate = 0;
    vk_time end = 0;
    vk_time recorded_until = VK_MAX(cursor->chunk_end, cursor->time);
    cursor->blocks_left--;
    if (!vk_cursor_number(wave, cursor, 4, &level, error) ||
        (cursor->version && !vk_cursor_real(wave, cursor, &rate, error)) ||
        !take_time(wave, cursor, &cursor->time, error) || !take_time(wave, cursor, &end, error) ||
        !vk_cursor_number(wave, cursor, 8, &cursor->items_left, error))
        return false;
    if (level > 1)
        return refuse(wave, cursor, "its first level is neither 0 nor 1", error);
    if (rate >= 1 && rate <= MAX_SAMPLE_RATE && !wave->started && wave->hints.sample_rate == 0)
        wave->sample_rate = rate;
    if (cursor->begun)
        look_for_gap(cursor, recorded_until, rate);
    cursor->level = level;
    cursor->chunk_end = end;
    wave->end = VK_MAX(wave->end, end);
    return true;
}

static bool next_edge(vk_wave *wave, vk_cursor *cursor, vk_error *error) {
    if (cursor->in_gap) {
        cursor->in_gap = false;
        cursor->time = cursor->resumes_at;
        return true;
    }
    if (cursor->items_left) {
        cursor->items_left--;
        cursor->level = !cursor->level;
        return take_time(wave, cursor, &cursor->time, error);
    }
    if (cursor->blocks_left)
        return open_chunk(wave, cursor, error);
    cursor->time = VK_NEVER;
    if (!vk_cursor_fill(wave, cursor, error))
        return false;
    if (cursor->filled)
        return refuse(wave, cursor, "bytes are left over", error);
    return true;
}

static bool read_header(vk_wave *wave, vk_cursor *cursor, vk_error *error) {
    uint64_t magic = 0;
    uint64_t version = 0;
    uint64_t type = 0;
    if (!vk_cursor_number(wave, cursor, 8, &magic, error) ||
        !vk_cursor_number(wave, cursor, 4, &version, error) ||
        !vk_cursor_number(wave, cursor, 4, &type, error))
        return false;
    if (magic != VK_SALEAE_MAGIC || version > 1 || type != TYPE_DIGITAL)
        return VK_WAVE_FAIL(wave, error,
                            "is not a digital Saleae export of version 0 or 1; export "
                            "the digital channels as CSV, or give the whole .sal");
    cursor->version = (unsigned)version;
    if (version == 0) {
        cursor->blocks_left = 1;
        return true;
    }
    return vk_cursor_number(wave, cursor, 8, &cursor->blocks_left, error);
}

bool vk_saleae_binary_open(vk_wave *wave, vk_error *error) {
    wave->format = "saleae-binary";
    if (!vk_input_make_seekable(&wave->input, error) ||
        !vk_edges_begin(wave, NULL, next_edge, error))
        return false;
    vk_cursor *cursor = vk_edges_add(wave, vk_wave_own_name(wave->input.name.text).text, error);
    return cursor && read_header(wave, cursor, error);
}

#define CHANNEL_FILE "%s/digital_%u.bin"

bool vk_saleae_folder_guard(vk_file_guard *guard, const char *path, vk_error *error) {
    for (unsigned channel = 0; channel < VK_MAX_CURSORS; channel++) {
        char file[4096];
        snprintf(file, sizeof file, CHANNEL_FILE, path, channel);
        if (access(file, F_OK) == 0 && !vk_guard_input(guard, file, error))
            return false;
    }
    return true;
}

bool vk_saleae_folder_open(vk_wave *wave, const char *path, vk_error *error) {
    wave->format = "saleae-binary";
    if (!vk_edges_begin(wave, NULL, next_edge, error))
        return false;
    for (unsigned channel = 0; channel < VK_MAX_CURSORS; channel++) {
        char file[4096];
        snprintf(file, sizeof file, CHANNEL_FILE, path, channel);
        int descriptor = open(file, O_RDONLY | O_CLOEXEC);
        if (descriptor < 0)
            continue;
        vk_cursor *cursor = vk_edges_add(wave, vk_wave_own_name(file).text, error);
        if (!cursor) {
            close(descriptor);
            return false;
        }
        cursor->channel = channel;
        cursor->descriptor = descriptor;
        cursor->owns_descriptor = true;
        if (!read_header(wave, cursor, error))
            return false;
    }
    return wave->line_count ||
           VK_WAVE_FAIL(wave, error,
                        "is a folder with no digital_N.bin file from a Saleae export; "
                        "name a waveform file");
}

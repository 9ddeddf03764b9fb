/* Saleae Logic 2's .sal file: a zip with meta.json and one file of run lengths per channel.
 * Saleae does not document the format. So every total is checked, and anything unknown is
 * rejected. */
#include "sim/waveform/formats/archive.h"

#include <jansson.h>

enum { SESSION_TYPE = 100 }; /* the type field in a channel's header */

/* Sizes in bytes. A SKIPPED size covers fields that this reader does not use. */
enum {
    INDEX_ENTRY = 20,
    SKIPPED_IN_HEADER = 16,
    SKIPPED_IN_V1_CHUNK = 24,
    SKIPPED_IN_INDEX_ENTRY = 16
};

static bool refuse(vk_wave *wave, const vk_cursor *cursor, const char *cause, vk_error *error) {
    return VK_WAVE_FAIL(wave, error,
                        "digital-%u.bin: %s; this layout is not one that vksim knows, "
                        "so use File > Export Data in Logic to save it as CSV",
                        cursor->channel, cause);
}

/* Loads all the runs of a chunk, because version 1 stores the starting level after them. */
static bool load_runs(vk_wave *wave, vk_cursor *cursor, uint64_t size, vk_error *error) {
    enum { MAX_RUN_BYTES = 8 << 20 };
    if (size > MAX_RUN_BYTES)
        return refuse(wave, cursor, "a chunk is past the limit of 8 MiB", error);
    if (!VK_RESERVE(cursor->runs, (size_t)size))
        return VK_NO_MEMORY(error);
    cursor->runs_used = 0;
    for (cursor->runs.count = 0; cursor->runs.count < size; cursor->runs.count++) {
        uint64_t byte = 0;
        if (!vk_cursor_number(wave, cursor, 1, &byte, error))
            return false;
        cursor->runs.at[cursor->runs.count] = (uint8_t)byte;
    }
    return true;
}

static bool open_chunk(vk_wave *wave, vk_cursor *cursor, vk_error *error) {
    bool indexed = cursor->version == 1;
    uint64_t first = 0;
    uint64_t level = 0;
    uint64_t size = 0;
    uint64_t entries = 0;
    if (!vk_cursor_number(wave, cursor, 8, &first, error) ||
        !vk_cursor_number(wave, cursor, 8, &cursor->end_sample, error) ||
        !(indexed ? vk_cursor_skip(wave, cursor, SKIPPED_IN_V1_CHUNK, error)
                  : vk_cursor_number(wave, cursor, 2, &level, error)) ||
        !vk_cursor_number(wave, cursor, 8, &size, error) || !load_runs(wave, cursor, size, error))
        return false;
    if (indexed && !vk_cursor_number(wave, cursor, 8, &entries, error))
        return false;
    if (indexed && (!entries || entries > UINT32_MAX))
        return refuse(wave, cursor, "a chunk has no index", error);
    /* The starting level is the last field of the first index entry. */
    if (indexed && (!vk_cursor_skip(wave, cursor, SKIPPED_IN_INDEX_ENTRY, error) ||
                    !vk_cursor_number(wave, cursor, 4, &level, error) ||
                    !vk_cursor_skip(wave, cursor, (entries - 1) * INDEX_ENTRY, error)))
        return false;
    if (level > 1 || cursor->end_sample < first || (cursor->begun && first != cursor->sample))
        return refuse(wave, cursor, "its chunks are not continuous", error);
    cursor->sample = first;
    cursor->level = level;
    cursor->blocks_left--;
    return true;
}

/* Reads one run. Its length minus 1 is stored as a big-endian number of variable size.
 * The first byte holds 6 bits, and its bit 6 says that another byte follows.
 * Each later byte holds 7 bits, and its bit 7 says that another byte follows. */
static bool take_run(vk_cursor *cursor) {
    uint8_t byte = cursor->runs.at[cursor->runs_used++];
    uint64_t length = byte & 0x3F;
    for (bool more = byte & 0x40; more; more = byte & 0x80) {
        bool too_long = length >> 56 != 0; /* 7 more bits would make it longer than 63 bits */
        if (cursor->runs_used == cursor->runs.count || too_long)
            return false;
        byte = cursor->runs.at[cursor->runs_used++];
        length = length << 7 | (byte & 0x7F);
    }
    if (length >= cursor->end_sample - cursor->sample)
        return false;
    cursor->sample += length + 1;
    return true;
}

static bool finish(vk_wave *wave, vk_cursor *cursor, vk_error *error) {
    vk_time end = 0;
    if (!vk_cursor_fill(wave, cursor, error) ||
        !vk_wave_sample_time(wave, cursor->sample, &end, error))
        return false;
    wave->end = VK_MAX(wave->end, end);
    cursor->time = VK_NEVER;
    return !cursor->filled || refuse(wave, cursor, "bytes are left over", error);
}

static bool next_run(vk_wave *wave, vk_cursor *cursor, vk_error *error) {
    cursor->level = !cursor->level;
    while (cursor->runs_used == cursor->runs.count) {
        if (cursor->sample != cursor->end_sample)
            return refuse(wave, cursor, "the runs of a chunk do not add up", error);
        if (!cursor->blocks_left)
            return finish(wave, cursor, error);
        if (!open_chunk(wave, cursor, error))
            return false;
    }
    if (!vk_wave_sample_time(wave, cursor->sample, &cursor->time, error))
        return false;
    if (!take_run(cursor))
        return refuse(wave, cursor, "the runs of a chunk do not add up", error);
    return true;
}

static bool read_header(vk_wave *wave, vk_cursor *cursor, vk_error *error) {
    uint64_t magic = 0;
    uint64_t version = 0;
    uint64_t type = 0;
    uint64_t always_one = 0;
    uint64_t flags = 0;
    double rate = 0;
    if (!vk_cursor_number(wave, cursor, 8, &magic, error) ||
        !vk_cursor_number(wave, cursor, 4, &version, error) ||
        !vk_cursor_number(wave, cursor, 4, &type, error) ||
        !vk_cursor_number(wave, cursor, 1, &always_one, error) ||
        !vk_cursor_real(wave, cursor, &rate, error) ||
        !vk_cursor_skip(wave, cursor, SKIPPED_IN_HEADER, error) ||
        !vk_cursor_number(wave, cursor, 2, &flags, error) ||
        !vk_cursor_number(wave, cursor, 8, &cursor->blocks_left, error))
        return false;
    if (magic != VK_SALEAE_MAGIC || version < 1 || version > 3 || type != SESSION_TYPE ||
        always_one != 1 || flags)
        return refuse(wave, cursor, "its header is not recognised", error);
    cursor->version = (unsigned)version;
    double previous_rate = wave->sample_rate;
    if (!vk_wave_set_rate(wave, rate, error))
        return false;
    if (wave->timeless || (previous_rate != 0 && previous_rate != wave->sample_rate))
        return refuse(wave, cursor,
                      "its sample rate is missing, or differs from the other channels", error);
    return true;
}

static vk_string channel_name(json_t *meta, unsigned channel) {
    json_t *rows = json_object_get(json_object_get(meta, "data"), "rowsSettings");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const char *name = NULL;
        const char *type = NULL;
        int number = 0;
        if (json_unpack(json_array_get(rows, i), "{s:s, s:{s:s, s:i}}", "name", &name, "channel",
                        "type", &type, "deviceChannel", &number) == 0 &&
            strcmp(type, "Digital") == 0 && number == (int)channel)
            return vk_printable(name);
    }
    return vk_printable(vk_format_short("%u", channel).text);
}

bool vk_saleae_session_open(vk_wave *wave, zip_t *zip, vk_error *error) {
    wave->format = "saleae-session";
    if (!vk_edges_begin(wave, zip, next_run, error))
        return false;
    char *text = vk_archive_text(wave, zip, "meta.json", error);
    if (!text)
        return false;
    json_error_t json_error;
    json_t *meta = json_loads(text, JSON_ALLOW_NUL, &json_error);
    free(text);
    bool ok =
        meta || VK_WAVE_FAIL(wave, error, "meta.json:%d: %s", json_error.line, json_error.text);
    for (unsigned channel = 0; ok && channel < VK_MAX_CURSORS; channel++) {
        vk_short_string entry = vk_format_short("digital-%u.bin", channel);
        if (zip_name_locate(zip, entry.text, 0) < 0)
            continue;
        vk_cursor *cursor = vk_edges_add(wave, channel_name(meta, channel).text, error);
        if (cursor)
            cursor->channel = channel;
        ok = cursor && vk_cursor_enter(wave, cursor, entry.text, error) &&
             read_header(wave, cursor, error);
    }
    json_decref(meta);
    wave->started = false; /* a trimmed capture does not begin at sample 0 */
    return ok;
}

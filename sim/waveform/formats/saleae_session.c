/* Saleae Logic 2's .sal: a zip of meta.json and a file of run lengths a channel. Saleae does not
 * document it, so every sum is checked and anything unfamiliar is refused. */
#include "sim/waveform/formats/archive.h"

#include <jansson.h>

enum { SESSION_TYPE = 100, INDEX_ENTRY = 20 };

static bool refuse(vk_wave *wave, const vk_cursor *cursor, const char *cause, vk_error *error) {
    return VK_WAVE_FAIL(wave, error,
                        "digital-%u.bin: %s; this layout is not one that vksim knows, "
                        "so use File > Export Data in Logic to save it as CSV",
                        cursor->channel, cause);
}

/* The runs of a chunk, held whole: version 1 gives the starting level only after them. */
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
        !(indexed ? vk_cursor_skip(wave, cursor, 24, error)
                  : vk_cursor_number(wave, cursor, 2, &level, error)) ||
        !vk_cursor_number(wave, cursor, 8, &size, error) || !load_runs(wave, cursor, size, error))
        return false;
    if (indexed && !vk_cursor_number(wave, cursor, 8, &entries, error))
        return false;
    if (indexed && (!entries || entries > UINT32_MAX))
        return refuse(wave, cursor, "a chunk has no index", error);
    if (indexed && (!vk_cursor_skip(wave, cursor, 16, error) ||
                    !vk_cursor_number(wave, cursor, 4, &level, error) ||
                    !vk_cursor_skip(wave, cursor, (entries - 1) * INDEX_ENTRY, error)))
        return false;
    if (level > 1 || cursor->end_sample < first || (cursor->begun && first != cursor->sample))
        return refuse(wave, cursor, "its chunks do not join up", error);
    cursor->sample = first;
    cursor->level = level;
    cursor->blocks_left--;
    return true;
}

/* Big-endian, of 6 bits and then 7 a byte, with the next bit up saying that more follows. */
static bool take_run(vk_cursor *cursor) {
    uint8_t byte = cursor->runs.at[cursor->runs_used++];
    uint64_t length = byte & 0x3F;
    for (bool more = byte & 0x40; more; more = byte & 0x80) {
        if (cursor->runs_used == cursor->runs.count || length >> 56)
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
    return vk_wave_sample_time(wave, cursor->sample, &cursor->time, error) &&
           (take_run(cursor) || refuse(wave, cursor, "the runs of a chunk do not add up", error));
}

static bool read_header(vk_wave *wave, vk_cursor *cursor, vk_error *error) {
    uint64_t magic = 0;
    uint64_t version = 0;
    uint64_t type = 0;
    uint64_t one = 0;
    uint64_t flags = 0;
    double rate = 0;
    if (!vk_cursor_number(wave, cursor, 8, &magic, error) ||
        !vk_cursor_number(wave, cursor, 4, &version, error) ||
        !vk_cursor_number(wave, cursor, 4, &type, error) ||
        !vk_cursor_number(wave, cursor, 1, &one, error) ||
        !vk_cursor_real(wave, cursor, &rate, error) || !vk_cursor_skip(wave, cursor, 16, error) ||
        !vk_cursor_number(wave, cursor, 2, &flags, error) ||
        !vk_cursor_number(wave, cursor, 8, &cursor->blocks_left, error))
        return false;
    if (magic != VK_SALEAE_MAGIC || version < 1 || version > 3 || type != SESSION_TYPE ||
        one != 1 || flags)
        return refuse(wave, cursor, "its header is unfamiliar", error);
    cursor->version = (unsigned)version;
    double earlier = wave->sample_rate;
    if (!vk_wave_set_rate(wave, rate, error))
        return false;
    return (!wave->timeless && (earlier == 0 || earlier == wave->sample_rate)) ||
           refuse(wave, cursor, "its sample rate is missing, or is not the other channels'", error);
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
    json_error_t why;
    json_t *meta = json_loads(text, JSON_ALLOW_NUL, &why);
    free(text);
    bool ok = meta || VK_WAVE_FAIL(wave, error, "meta.json:%d: %s", why.line, why.text);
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

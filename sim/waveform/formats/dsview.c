/* DSView's .dsl file: a zip with one bit stream per channel, split into blocks.
 * Bit 0 of each byte is the earliest sample. */
#include "sim/waveform/formats/archive.h"

#include <inttypes.h>

/* The numbers of the blocks to read: from `first` up to, but not including, `end`. */
typedef struct {
    uint64_t first, end;
} block_range;

static vk_short_string block_name(unsigned channel, uint64_t block) {
    return vk_format_short("L-%u/%" PRIu64, channel, block);
}

static bool refuse_short(vk_wave *wave, unsigned channel, uint64_t samples, uint64_t expected,
                         vk_error *error) {
    return VK_WAVE_FAIL(wave, error,
                        "channel %u has %" PRIu64 " of the capture's %" PRIu64
                        " samples; save it again",
                        channel, samples, expected);
}

static bool load_byte(vk_wave *wave, vk_cursor *cursor, vk_error *error) {
    while (cursor->used == cursor->filled) {
        if (cursor->entry && !vk_cursor_fill(wave, cursor, error))
            return false;
        if (cursor->filled)
            break;
        if (!cursor->blocks_left)
            return refuse_short(wave, cursor->channel, cursor->sample, cursor->end_sample, error);
        cursor->blocks_left--;
        if (!vk_cursor_enter(wave, cursor, block_name(cursor->channel, cursor->block++).text,
                             error))
            return false;
    }
    return true;
}

static bool next_edge(vk_wave *wave, vk_cursor *cursor, vk_error *error) {
    while (cursor->sample < cursor->end_sample) {
        if (!load_byte(wave, cursor, error))
            return false;
        uint8_t byte = cursor->buffer[cursor->used];
        /* One bit per remaining sample in this byte: 1 if it differs from the current level. */
        unsigned differs = cursor->level ? byte ^ 0xFFU : byte;
        differs >>= cursor->sample % 8;
        if (!cursor->begun) {
            cursor->level = byte & 1;
            return vk_wave_sample_time(wave, 0, &cursor->time, error);
        }
        if (!differs) {
            cursor->sample = (cursor->sample | 7) + 1; /* the first sample of the next byte */
            cursor->used++;
            continue;
        }
        cursor->sample += (unsigned)__builtin_ctz(differs);
        cursor->level = !cursor->level;
        if (cursor->sample < cursor->end_sample)
            return vk_wave_sample_time(wave, cursor->sample, &cursor->time, error);
    }
    cursor->time = VK_NEVER;
    return true;
}

/* A range may keep the block numbers of the whole capture, or have fewer blocks than the header
 * states. Blocks past the stated number are not read: DSView writes some that are not in the range.
 */
static block_range find_blocks(zip_t *zip, uint64_t stated) {
    block_range blocks = {.first = UINT64_MAX};
    for (int64_t i = zip_get_num_entries(zip, 0); i-- > 0;) {
        const char *name = zip_get_name(zip, (uint64_t)i, 0);
        const char *slash = name && vk_starts_with(name, "L-") ? strchr(name, '/') : NULL;
        uint64_t block = 0;
        if (slash && vk_parse_count(slash + 1, UINT32_MAX, &block)) {
            blocks.first = VK_MIN(blocks.first, block);
            blocks.end = VK_MAX(blocks.end, block + 1);
        }
    }
    if (!blocks.end)
        return (block_range){0, 1}; /* reading block 0 then gives the error */
    blocks.end = blocks.first + VK_MIN(stated, blocks.end - blocks.first);
    return blocks;
}

/* Sets the cursor's end to the number of samples in its blocks, but to no more than `stated`. */
static bool measure_channel(vk_wave *wave, zip_t *zip, vk_cursor *cursor, uint64_t stated,
                            vk_error *error) {
    for (uint64_t i = 0; i < cursor->blocks_left && cursor->end_sample < stated; i++) {
        zip_stat_t status;
        vk_short_string name = block_name(cursor->channel, cursor->block + i);
        if (zip_stat(zip, name.text, 0, &status) != 0)
            return VK_WAVE_FAIL(wave, error, "cannot read %s in it: %s", name.text,
                                zip_strerror(zip));
        cursor->end_sample = VK_MIN(stated, cursor->end_sample + 8 * status.size);
    }
    return true;
}

/* In a file saved between cursors, the header has the sample count of the whole capture.
 * Such a file differs from a damaged one in that all its channels have the same length. */
static bool find_length(vk_wave *wave, zip_t *zip, uint64_t stated, uint64_t *samples,
                        vk_error *error) {
    const vk_edges *edges = wave->reader;
    *samples = 0;
    for (size_t i = 0; i < edges->count; i++) {
        if (!measure_channel(wave, zip, edges->cursors[i], stated, error))
            return false;
        *samples = VK_MAX(*samples, edges->cursors[i]->end_sample);
    }
    for (size_t i = 0; i < edges->count; i++) {
        const vk_cursor *cursor = edges->cursors[i];
        if (cursor->end_sample < *samples || !*samples)
            return refuse_short(wave, cursor->channel, cursor->end_sample,
                                *samples ? *samples : stated, error);
    }
    if (*samples < stated)
        vk_append(wave->remark.text, sizeof wave->remark.text,
                  "the file holds %" PRIu64 " of the capture's %" PRIu64
                  " samples, as when a range is saved; times count from the start of that range",
                  *samples, stated);
    return true;
}

bool vk_dsview_open(vk_wave *wave, zip_t *zip, vk_error *error) {
    vk_capture_info info;
    wave->format = "dsview";
    if (!vk_edges_begin(wave, zip, next_edge, error) ||
        !vk_archive_info(wave, zip, "header", &info, error))
        return false;
    if (info.version != 2 && info.version != 3)
        return VK_WAVE_FAIL(wave, error,
                            "is a DSView file of version %" PRIu64 ", but vksim reads "
                            "2 and 3; export it as CSV or VCD",
                            info.version);
    if (info.device_mode)
        return VK_WAVE_FAIL(wave, error, "is from DSView's oscilloscope mode; export it as CSV");
    if (!info.samples || !info.blocks)
        return VK_WAVE_FAIL(wave, error,
                            "its header has no sample count or no block count; save it again");
    block_range blocks = find_blocks(zip, info.blocks);
    for (unsigned channel = 0; channel < VK_COUNT(info.probes); channel++) {
        if (!*info.probes[channel].text)
            continue;
        vk_cursor *cursor = vk_edges_add(wave, info.probes[channel].text, error);
        if (!cursor)
            return false;
        cursor->channel = channel;
        cursor->block = blocks.first;
        cursor->blocks_left = blocks.end - blocks.first;
    }
    uint64_t samples = 0;
    return find_length(wave, zip, info.samples, &samples, error) &&
           vk_wave_set_rate(wave, info.sample_rate, error) &&
           vk_wave_sample_time(wave, samples, &wave->end, error);
}

/* DSView's .dsl file: a zip with one bit stream per channel, split into blocks.
 * Bit 0 of each byte is the earliest sample. */
#include "sim/waveform/formats/archive.h"

#include <inttypes.h>

static bool load_byte(vk_wave *wave, vk_cursor *cursor, vk_error *error) {
    while (cursor->used == cursor->filled) {
        if (cursor->entry && !vk_cursor_fill(wave, cursor, error))
            return false;
        if (cursor->filled)
            break;
        /* In this format, blocks_left stays at the total number of blocks, and `block` counts up.
         */
        if (cursor->block == cursor->blocks_left)
            return VK_WAVE_FAIL(wave, error,
                                "channel %u has %" PRIu64 " of the %" PRIu64
                                " samples that its header states; save it again",
                                cursor->channel, cursor->sample, cursor->end_sample);
        vk_short_string entry = vk_format_short("L-%u/%" PRIu64, cursor->channel, cursor->block++);
        if (!vk_cursor_enter(wave, cursor, entry.text, error))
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
    for (unsigned channel = 0; channel < VK_COUNT(info.probes); channel++) {
        if (!*info.probes[channel].text)
            continue;
        vk_cursor *cursor = vk_edges_add(wave, info.probes[channel].text, error);
        if (!cursor)
            return false;
        cursor->channel = channel;
        cursor->end_sample = info.samples;
        cursor->blocks_left = info.blocks;
    }
    return vk_wave_set_rate(wave, info.sample_rate, error) &&
           vk_wave_sample_time(wave, info.samples, &wave->end, error);
}

/* Kingst's .kvdat: XML settings, then a block of edge positions for each enabled channel. */
#include "sim/waveform/formats/digits.h"
#include "sim/waveform/formats/edges.h"

#include <unistd.h>

/* Sizes in bytes. */
enum { FILE_HEADER = 40, BLOCK_HEADER = 16, RECORD = 5 };
/* Byte offsets in the file header. */
enum { SAMPLE_COUNT_AT = 8, SAMPLE_RATE_AT = 16 };
/* Byte offsets in a block header. */
enum { CHANNEL_AT = 4, FIRST_LEVEL_AT = 5, RECORD_COUNT_AT = 8 };

static bool refuse(vk_wave *wave, const char *cause, vk_error *error) {
    return VK_WAVE_FAIL(wave, error,
                        "%s; it is cut short or has a layout that vksim does not know, "
                        "so export it as CSV from KingstVIS",
                        cause);
}

/* The last record is the sample count, not an edge. */
static bool next_edge(vk_wave *wave, vk_cursor *cursor, vk_error *error) {
    if (!cursor->begun)
        return true;
    if (!vk_cursor_number(wave, cursor, RECORD, &cursor->sample, error))
        return false;
    cursor->items_left--;
    bool last = cursor->items_left == 0;
    if (cursor->sample > cursor->end_sample || (last && cursor->sample != cursor->end_sample))
        return refuse(wave, "a channel does not end at the sample count", error);
    cursor->level = !cursor->level;
    cursor->time = VK_NEVER;
    return last || vk_wave_sample_time(wave, cursor->sample, &cursor->time, error);
}

static vk_short_string channel_name(const char *xml, unsigned channel) {
    vk_short_string tag = vk_format_short("<chnShowName%u>", channel);
    const char *name = strstr(xml, tag.text);
    int length = 0;
    if (name) {
        name += strlen(tag.text);
        length = (int)strcspn(name, "<");
    }
    return length ? vk_format_short("%.*s", length, name) : vk_format_short("%u", channel);
}

bool vk_kingst_open(vk_wave *wave, vk_error *error) {
    vk_input *input = &wave->input;
    wave->format = "kingst";
    if (!vk_input_make_seekable(input, error) || !vk_edges_begin(wave, NULL, next_edge, error))
        return false;
    const char *header = memmem(input->at, (size_t)(input->end - input->at), "kvdat\0\0\0", 8);
    if (!header || input->end - header < FILE_HEADER || !vk_load_word(header + SAMPLE_RATE_AT))
        return refuse(wave, "its header gives no sample rate", error);
    uint64_t samples = vk_load_word(header + SAMPLE_COUNT_AT);
    for (uint64_t at = (uint64_t)(header - input->begin) + FILE_HEADER; at < input->file_size;) {
        unsigned char block[BLOCK_HEADER];
        if (pread(input->descriptor, block, sizeof block, (off_t)at) != sizeof block ||
            memcmp(block, "##D", 4) != 0 || block[FIRST_LEVEL_AT] > 1)
            return refuse(wave, "a channel's block has no header", error);
        at += BLOCK_HEADER;
        uint64_t records = vk_load_word(block + RECORD_COUNT_AT);
        if (!records || records > (input->file_size - at) / RECORD)
            return refuse(wave, "a channel's block runs past the end", error);
        vk_cursor *cursor =
            vk_edges_add(wave, channel_name(input->at, block[CHANNEL_AT]).text, error);
        if (!cursor)
            return false;
        cursor->channel = block[CHANNEL_AT];
        cursor->level = block[FIRST_LEVEL_AT];
        cursor->offset = at;
        cursor->items_left = records;
        cursor->end_sample = samples;
        at += records * RECORD;
    }
    return vk_wave_set_rate(wave, (double)vk_load_word(header + SAMPLE_RATE_AT), error) &&
           vk_wave_sample_time(wave, samples, &wave->end, error);
}

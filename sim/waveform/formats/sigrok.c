/* sigrok's .sr file: a zip of numbered chunks. Samples are little-endian, with one bit per probe.
 */
#include "sim/waveform/formats/archive.h"
#include "sim/waveform/formats/digits.h"

#include <inttypes.h>

enum { BLOCK = 256 << 10, WORD = sizeof(uint64_t) };

typedef struct {
    zip_t *zip;
    zip_file_t *chunk;
    vk_short_string stem; /* a chunk's name, without its number */
    bool numbered;        /* false if there is a single chunk with no number */
    uint64_t next_chunk, chunk_count;
    size_t sample_bytes;
    uint64_t sample, levels; /* the index of the next sample, and the previous sample's bits */
    uint32_t line_of_bit[64];
    uint64_t enabled; /* one bit per enabled probe */
    size_t used, filled;
    char block[BLOCK + WORD];
} sigrok;

static vk_string chunk_name(const sigrok *sr, uint64_t index) {
    vk_string name = vk_printable(sr->stem.text);
    if (sr->numbered)
        vk_append(name.text, sizeof name.text, "-%" PRIu64, index + 1);
    return name;
}

/* Refills the block. Afterwards, less than one sample in the block means the end of the data. */
static bool fill(vk_wave *wave, sigrok *sr, vk_error *error) {
    memmove(sr->block, sr->block + sr->used, sr->filled - sr->used);
    sr->filled -= sr->used;
    sr->used = 0;
    while (sr->filled < sr->sample_bytes && (sr->chunk || sr->next_chunk < sr->chunk_count)) {
        if (!sr->chunk)
            sr->chunk = zip_fopen(sr->zip, chunk_name(sr, sr->next_chunk++).text, 0);
        int64_t size =
            sr->chunk ? zip_fread(sr->chunk, sr->block + sr->filled, BLOCK - sr->filled) : -1;
        if (size < 0)
            return VK_WAVE_FAIL(wave, error, "cannot read %s in it: %s",
                                chunk_name(sr, sr->next_chunk - 1).text,
                                sr->chunk ? zip_file_strerror(sr->chunk) : zip_strerror(sr->zip));
        sr->filled += (size_t)size;
        if (!size) {
            zip_fclose(sr->chunk);
            sr->chunk = NULL;
        }
    }
    return true;
}

/* The fast path. Reads the block one 64-bit word at a time, which may be several samples.
 * Only the bits that differ from the previous sample need more work.
 * `mask` selects the watched bits of one sample. */
static void take_words(const vk_wave *wave, sigrok *sr, vk_batch *batch, uint64_t mask) {
    const unsigned sample_bits = 8 * (unsigned)sr->sample_bytes;
    const unsigned samples_per_word = WORD / (unsigned)sr->sample_bytes;
    const size_t stride = samples_per_word * sr->sample_bytes;
    const double period = (double)VK_SECOND / wave->sample_rate;
    uint8_t sample_of[64];
    uint32_t line_of[64];
    uint64_t word_mask = 0;
    /* For each bit of a word, find its sample, its line, and whether it is watched. */
    for (unsigned bit = 0; bit < samples_per_word * sample_bits; bit++) {
        sample_of[bit] = (uint8_t)(bit / sample_bits);
        line_of[bit] = sr->line_of_bit[bit % sample_bits];
        word_mask |= (mask >> bit % sample_bits & 1) << bit;
    }
    vk_change *change = batch->at + batch->count;
    uint64_t previous = sr->levels;
    int64_t sample = (int64_t)sr->sample;
    size_t at = sr->used;
    for (; at + WORD <= sr->filled && change < batch->at + VK_BATCH; at += stride) {
        uint64_t word = vk_load_word(sr->block + at) & word_mask;
        /* Shift the word up by one sample, so that each sample lines up with the previous one.
         * The shift has two steps, because a single shift by 64 is undefined. */
        uint64_t changed = (word ^ (word << (sample_bits - 1) << 1 | previous)) & word_mask;
        for (; changed; changed &= changed - 1) {
            int bit = __builtin_ctzll(changed);
            *change++ = (vk_change){(vk_time)((double)(sample + sample_of[bit]) * period + 0.5),
                                    line_of[bit], word >> bit & 1};
        }
        previous = word >> (samples_per_word - 1) * sample_bits;
        sample += samples_per_word;
    }
    batch->count = (size_t)(change - batch->at);
    sr->levels = previous;
    sr->sample = (uint64_t)sample;
    sr->used = at;
}

static bool read_samples(vk_wave *wave, vk_batch *batch, vk_error *error) {
    sigrok *sr = wave->reader;
    uint64_t mask = 0;
    for (unsigned bit = 0; bit < 64; bit++) {
        if (sr->enabled >> bit & 1)
            mask |= (uint64_t)wave->watched[sr->line_of_bit[bit]] << bit;
    }
    while (batch->count < VK_BATCH) {
        /* The fast path needs a previous sample, and it does not check the time limit itself. */
        if (sr->sample && sr->filled - sr->used >= WORD &&
            (double)(sr->sample + BLOCK) * (double)VK_SECOND / wave->sample_rate <
                (double)VK_TIME_LIMIT)
            take_words(wave, sr, batch, mask);
        if (sr->filled - sr->used < sr->sample_bytes && !fill(wave, sr, error))
            return false;
        if (sr->filled < sr->sample_bytes) {
            if (sr->filled)
                vk_wave_warn_cut(wave);
            break;
        }
        uint64_t levels = vk_load_word(sr->block + sr->used) & mask;
        uint64_t changed = sr->sample ? (levels ^ sr->levels) & mask : mask;
        vk_time time = 0;
        if (!vk_wave_sample_time(wave, sr->sample, &time, error))
            return false;
        for (; changed; changed &= changed - 1) {
            int bit = __builtin_ctzll(changed);
            vk_batch_add(batch, time, sr->line_of_bit[bit], (unsigned)(levels >> bit & 1));
        }
        sr->levels = levels;
        sr->used += sr->sample_bytes;
        sr->sample++;
    }
    wave->progress = (double)sr->next_chunk / (double)sr->chunk_count;
    return vk_wave_sample_time(wave, sr->sample, &wave->end, error);
}

static void release(void *reader) {
    sigrok *sr = reader;
    if (sr->chunk)
        zip_fclose(sr->chunk);
    zip_discard(sr->zip);
    free(sr);
}

/* The chunks are counted first, so that a missing chunk in the middle is detected. */
static void count_chunks(sigrok *sr) {
    vk_short_string prefix = vk_format_short("%s-", sr->stem.text);
    for (int64_t i = zip_get_num_entries(sr->zip, 0); i-- > 0;) {
        const char *name = zip_get_name(sr->zip, (uint64_t)i, 0);
        if (name && vk_starts_with(name, prefix.text))
            sr->chunk_count++;
    }
    sr->numbered = sr->chunk_count > 0;
    if (!sr->numbered)
        sr->chunk_count = 1;
}

static bool check_version(vk_wave *wave, zip_t *zip, vk_error *error) {
    char *text = vk_archive_text(wave, zip, "version", error);
    if (!text)
        return false;
    const char *version = vk_trim(text);
    bool ok = vk_is_one_of(version, "1 2") ||
              VK_WAVE_FAIL(wave, error,
                           "is a sigrok file of version '%.20s', but vksim reads 1 and 2; "
                           "export it as CSV or VCD",
                           version);
    free(text);
    return ok;
}

bool vk_sigrok_open(vk_wave *wave, zip_t *zip, vk_error *error) {
    vk_capture_info info;
    sigrok *sr = calloc(1, sizeof *sr);
    if (!sr) {
        zip_discard(zip);
        return VK_NO_MEMORY(error);
    }
    sr->zip = zip;
    wave->format = "sigrok";
    wave->reader = sr;
    wave->read = read_samples;
    wave->release = release;
    if (!check_version(wave, zip, error) || !vk_archive_info(wave, zip, "metadata", &info, error))
        return false;
    if (!info.unit_size && info.analog)
        return VK_WAVE_FAIL(wave, error,
                            "holds only analog channels; export them as CSV, which "
                            "vksim reads with a threshold");
    if (!info.unit_size || info.unit_size > WORD)
        return VK_WAVE_FAIL(wave, error, "its metadata gives no unitsize from 1 to 8");
    sr->sample_bytes = (size_t)info.unit_size;
    sr->stem = *info.capture_file.text ? info.capture_file : vk_format_short("logic-1");
    count_chunks(sr);
    for (unsigned bit = 0; bit < 8 * sr->sample_bytes; bit++) {
        /* sigrok numbers its probes from 1. */
        if (!*info.probes[bit + 1].text)
            continue;
        sr->enabled |= UINT64_C(1) << bit;
        sr->line_of_bit[bit] = wave->line_count;
        if (!vk_wave_add_channel(wave, info.probes[bit + 1].text, error))
            return false;
    }
    return vk_wave_set_rate(wave, info.sample_rate, error);
}

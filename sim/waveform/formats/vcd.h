/* State shared by the VCD reader's files: the declarations, the changes and their fast path. */
#ifndef VK_VCD_H
#define VK_VCD_H

#include "sim/waveform/formats/digits.h"
#include "sim/waveform/formats/reader.h"
#include "sim/waveform/formats/time_axis.h"

/* What an identifier code stands for. */
typedef struct {
    uint64_t key; /* a short code's bytes, or a long code's hash; 0 in an empty slot */
    uint32_t first_line;
    uint16_t line_count;
    bool ignored; /* an earlier change found that none of its lines is watched */
} vk_vcd_code;

typedef struct {
    const char *at;
    size_t size; /* 0 at the end of the file */
} vk_token;

typedef struct {
    /* A hash table with open addressing. It is kept sparse, so most lookups need one probe. */
    vk_vcd_code *codes;
    size_t code_slots, code_count;
    int32_t short_codes[256]; /* the line of each one-character scalar code, or -1 */
    uint64_t step_fs;         /* the unit of the time stamps, in femtoseconds */
    vk_time_axis axis;
    const char *whole_end; /* a token that starts before this is completely in the window */
    unsigned stamp_digits; /* digits in the last time stamp; 0 if the fast path cannot read it */
    bool unterminated;     /* the file ends inside a token */
    bool from_sigrok;
    bool has_delivered; /* a batch has gone to the caller */
    bool paused;        /* between $dumpoff and $dumpon */
    bool starts_later;  /* the pause began before anything was recorded */
    vk_time paused_at;
    uint32_t lines_to_mark; /* this many last lines have not been told of the pause yet */
} vk_vcd;

static inline bool vk_vcd_is_space(char c) {
    return (unsigned char)c <= ' ';
}

/* How many of a word's bytes come before its first white space; 8 if it has none. */
static inline unsigned vk_vcd_word_size(uint64_t word) {
    /* Sets the top bit of the first byte that is below '!'. Later bytes do not matter. */
    uint64_t spaces = (word - VK_EACH_BYTE('!')) & ~word & VK_EACH_BYTE(0x80);
    return spaces ? (unsigned)__builtin_ctzll(spaces) / 8 : 8;
}

static inline size_t vk_vcd_token_size(const char *at) {
    for (size_t size = 0;; size += 8) {
        unsigned more = vk_vcd_word_size(vk_load_word(at + size));
        if (more < 8)
            return size + more;
    }
}

uint64_t vk_vcd_key(vk_token code);

/* Returns the code's slot. If the code is not in the table, returns the empty slot for it. */
static inline vk_vcd_code *vk_vcd_slot(const vk_vcd *vcd, uint64_t key) {
    /* Fibonacci hashing: multiply by 2^64 / the golden ratio, and keep the top 24 bits. */
    size_t slot = (size_t)((key * UINT64_C(0x9E3779B97F4A7C15)) >> 40);
    for (;; slot++) {
        vk_vcd_code *code = &vcd->codes[slot & (vcd->code_slots - 1)];
        if (code->key == key || !code->key)
            return code;
    }
}

/* The token stays valid until the next call. */
bool vk_vcd_token(vk_wave *wave, vk_token *token, vk_error *error);

bool vk_vcd_token_is(vk_token token, const char *word);

/* Reads up to the next $end, and copies the words into `text`, truncated to `size` bytes.
 * Sets `closed` to false if the file ends first. */
bool vk_vcd_block(vk_wave *wave, char *text, size_t size, bool *closed, vk_error *error);

/* The fast path. Reads tokens while they are of the most common kinds, and the batch has room. */
void vk_vcd_take_common(vk_wave *wave, vk_batch *batch);

/* $dumpoff and $dumpon. `batch` holds the changes that the caller has not seen yet. */
void vk_vcd_pause(vk_wave *wave, const vk_batch *batch);
void vk_vcd_resume(vk_wave *wave, vk_batch *batch);

/* Gives VK_UNRECORDED to the lines that wait for it, while the batch has room. */
void vk_vcd_mark_gap(vk_wave *wave, vk_batch *batch);

/* Whether a value that comes during a pause is a recorded one, so that the pause is over. */
bool vk_vcd_ends_pause(const vk_wave *wave, vk_token bits);

bool vk_vcd_read(vk_wave *wave, vk_batch *batch, vk_error *error);

#endif

/* State shared by the VCD reader's files: the declarations, the changes and their fast path. */
#ifndef VK_VCD_H
#define VK_VCD_H

#include "sim/waveform/formats/digits.h"
#include "sim/waveform/formats/reader.h"

/* What an identifier code stands for. */
typedef struct {
    uint64_t key; /* the code's bytes, or a hash of a longer one; 0 in an empty slot */
    uint32_t first_line;
    uint16_t line_count;
    bool ignored; /* none of its lines is watched, as was found at an earlier change */
} vk_vcd_code;

typedef struct {
    const char *at;
    size_t size; /* 0 at the end of the file */
} vk_token;

typedef struct {
    vk_vcd_code *codes; /* open addressing, sparse, so that a search seldom takes two looks */
    size_t code_slots, code_count;
    int32_t short_codes[256]; /* the line of each one-character scalar code, or -1 */
    uint64_t step_fs;         /* of the time stamps */
    const char *whole_end;    /* no token that starts before this is cut by the window's end */
    unsigned stamp_digits;    /* of the last time stamp, if the fast path can read its like */
    bool unterminated;        /* the file ends inside a token */
} vk_vcd;

static inline bool vk_vcd_is_space(char c) {
    return (unsigned char)c <= ' ';
}

/* How many of a word's bytes come before its first white space; 8 if it has none. */
static inline unsigned vk_vcd_word_size(uint64_t word) {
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

/* The code's slot, or the empty one where it belongs. */
static inline vk_vcd_code *vk_vcd_slot(const vk_vcd *vcd, uint64_t key) {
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

/* Reads up to the next $end. `text` gets the words, cut to `size`; `closed` is false at the end
 * of the file. */
bool vk_vcd_block(vk_wave *wave, char *text, size_t size, bool *closed, vk_error *error);

/* Takes tokens for as long as they are of the commonest kinds, and the batch has room. */
void vk_vcd_take_common(vk_wave *wave, vk_batch *batch);

bool vk_vcd_read(vk_wave *wave, vk_batch *batch, vk_error *error);

#endif

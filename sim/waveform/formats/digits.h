/* Parses many decimal digits at once, because most of a waveform file is time stamps. */
#ifndef VK_DIGITS_H
#define VK_DIGITS_H

#include <endian.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#ifdef __x86_64__
#include <emmintrin.h>
#endif

#define VK_EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

/* Loads eight bytes as a little-endian word: the first byte is the lowest. */
static inline uint64_t vk_load_word(const void *at) {
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
    return le64toh(word);
}

/* Loads 1 to 8 characters as digit values, one per byte, padded with leading zeros. */
static inline uint64_t vk_load_digits(const char *at, unsigned count) {
    return (vk_load_word(at) ^ VK_EACH_BYTE('0')) << (64 - 8 * count);
}

/* Whether every byte is 0 to 9. Adding 0x76 (0x80 - 10) sets the top bit of a byte above 9. */
static inline bool vk_all_digits(uint64_t digits) {
    return !((digits | (digits + VK_EACH_BYTE(0x76))) & VK_EACH_BYTE(0x80));
}

/* Converts eight digit values to one number.
 * Each step combines neighbours: first into numbers of 2 digits, then of 4, then of 8. */
static inline uint64_t vk_digits_value(uint64_t digits) {
    digits = (digits * (1 + (10 << 8))) >> 8 & 0x00FF00FF00FF00FF;
    digits = (digits * (1 + (100 << 16))) >> 16 & 0x0000FFFF0000FFFF;
    return (digits * (1 + (UINT64_C(10000) << 32))) >> 32;
}

static inline bool vk_read_digits_portably(const char *at, unsigned count, uint64_t *value) {
    if (count <= 8) {
        uint64_t digits = vk_load_digits(at, count);
        *value = vk_digits_value(digits);
        return vk_all_digits(digits);
    }
    uint64_t high = vk_load_digits(at, count - 8);
    uint64_t low = vk_load_digits(at + count - 8, 8);
    *value = vk_digits_value(high) * 100000000 + vk_digits_value(low);
    /* & instead of &&, to avoid a branch. */
    return (unsigned)vk_all_digits(high) & (unsigned)vk_all_digits(low);
}

/* Reads exactly `count` digits, 1 to 16. Returns false if any character is not a digit.
 * It may read up to 16 bytes before and after the digits. */
static inline bool vk_read_digits(const char *at, unsigned count, uint64_t *value) {
#ifdef __x86_64__ /* every x86-64 processor has SSE2, so no run-time check is needed */
    /* The same steps as above, on the 16 bytes that end at the last digit.
     * The 16 bytes at offset `count` in `tail_mask` keep only the last `count` of them. */
    static const uint64_t tail_mask[4] = {0, 0, UINT64_MAX, UINT64_MAX};
    __m128i text = _mm_loadu_si128((const __m128i *)(at + count - 16));
    __m128i digits =
        _mm_and_si128(_mm_xor_si128(text, _mm_set1_epi8('0')),
                      _mm_loadu_si128((const __m128i *)((const char *)tail_mask + count)));
    __m128i pairs = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(1 + (10 << 8))), 8);
    __m128i fours = _mm_madd_epi16(pairs, _mm_set1_epi32(100 + (1 << 16)));
    uint64_t eights = (uint64_t)_mm_cvtsi128_si64(
        _mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(10000 + (1 << 16))));
    *value = (eights & UINT32_MAX) * 100000000 + (eights >> 32);
    return !_mm_movemask_epi8(_mm_adds_epu8(digits, _mm_set1_epi8(0x76)));
#else
    return vk_read_digits_portably(at, count, value);
#endif
}

#endif

/* Decimal digits, eight at a time in an ordinary register: time stamps are most of a waveform. */
#ifndef VK_DIGITS_H
#define VK_DIGITS_H

#include <endian.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define VK_EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

/* Eight bytes, the first lowest. */
static inline uint64_t vk_load_word(const void *at) {
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
    return le64toh(word);
}

/* The values of 1 to 8 characters, with zeros ahead of them. */
static inline uint64_t vk_load_digits(const char *at, unsigned count) {
    return (vk_load_word(at) ^ VK_EACH_BYTE('0')) << (64 - 8 * count);
}

static inline bool vk_all_digits(uint64_t digits) {
    return !((digits | (digits + VK_EACH_BYTE(0x76))) & VK_EACH_BYTE(0x80));
}

/* Joins neighbours into pairs, fours and eights. */
static inline uint64_t vk_digits_value(uint64_t digits) {
    digits = (digits * (1 + (10 << 8))) >> 8 & 0x00FF00FF00FF00FF;
    digits = (digits * (1 + (100 << 16))) >> 16 & 0x0000FFFF0000FFFF;
    return (digits * (1 + (UINT64_C(10000) << 32))) >> 32;
}

/* Reads exactly `count` digits, 1 to 16. False if one of them is something else. */
static inline bool vk_read_digits(const char *at, unsigned count, uint64_t *value) {
    if (count <= 8) {
        uint64_t digits = vk_load_digits(at, count);
        *value = vk_digits_value(digits);
        return vk_all_digits(digits);
    }
    uint64_t high = vk_load_digits(at, count - 8);
    uint64_t low = vk_load_digits(at + count - 8, 8);
    *value = vk_digits_value(high) * 100000000 + vk_digits_value(low);
    return (unsigned)vk_all_digits(high) & (unsigned)vk_all_digits(low);
}

#endif

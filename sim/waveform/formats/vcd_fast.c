/* The fast path for the most common tokens of a VCD file:
 * - a time stamp with the same number of digits as the previous one
 * - a change to 0 or 1
 * - any change of a signal that is not watched
 * These loops stop before any other token, including an invalid one. vcd_body.c reads that token.
 * They guess each token's length, so that the processor can start on the next without waiting. */
#include "sim/waveform/formats/vcd.h"

typedef struct {
    const char *at;
    vk_change *change;
    vk_time now;
} scan_position;

/* Reads time stamps, and changes that have a one-character code.
 * It is not inlined, so that all its variables fit in registers. */
__attribute__((noinline)) static void take_short(const vk_wave *wave, scan_position *position,
                                                 const char *end) {
    const vk_vcd *vcd = wave->reader;
    const uint8_t *watched = wave->watched;
    const size_t digits = vcd->stamp_digits;
    const uint64_t step_ps = vcd->step_fs / 1000;
    const char *at = position->at;
    vk_change *change = position->change;
    vk_time now = position->now;
    while (at < end) {
        uint64_t steps = 0;
        if (*at == '#') {
            if (!vk_read_digits(at + 1, (unsigned)digits, &steps) ||
                !vk_vcd_is_space(at[digits + 1]) || (vk_time)(steps * step_ps) < now)
                break;
            now = (vk_time)(steps * step_ps);
            at += digits + 2; /* the #, the digits and one white space */
            if (at >= end)
                break;
        }
        uint32_t level = (uint32_t)(unsigned char)*at - '0';
        int32_t line = vcd->short_codes[(unsigned char)at[1]];
        if (level <= 1 && vk_vcd_is_space(at[2]) && line >= 0) {
            /* Always write the change, but keep it only if the line is watched (1, not 0).
             * This avoids a branch. */
            *change = (vk_change){now, (uint32_t)line, level};
            change += watched[line];
            at += 3; /* the level, the code and one white space */
        } else if (vk_vcd_is_space(*at)) {
            at++;
        } else if (*at != '#') {
            break;
        }
    }
    *position = (scan_position){at, change, now};
}

/* Reads one change whose code has up to seven characters. Returns false if it cannot. */
static bool take_coded(const vk_wave *wave, scan_position *position) {
    const vk_vcd *vcd = wave->reader;
    const char *at = position->at;
    if (vk_vcd_is_space(*at)) {
        position->at++;
        return true;
    }
    uint32_t level = (uint32_t)(*at - '0');
    bool vector = *at == 'b';
    /* The code follows a scalar's one character, or a vector's value and one white space. */
    const char *name = at + (vector ? vk_vcd_token_size(at) : 0) + 1;
    if (name >= vcd->whole_end || (level > 1 && !vector && *at != 'x' && *at != 'z'))
        return false;
    uint64_t word = vk_load_word(name);
    unsigned size = vk_vcd_word_size(word);
    if (size - 1 >= 7) /* size is 0 or 8; for 0, the unsigned subtraction wraps around */
        return false;
    /* The key of a short code is its own bytes. */
    const vk_vcd_code *code = vk_vcd_slot(vcd, word & ((UINT64_C(1) << 8 * size) - 1));
    if (!code->ignored) {
        if (level > 1 || code->line_count != 1 || !wave->watched[code->first_line])
            return false;
        *position->change++ = (vk_change){position->now, code->first_line, level};
    }
    position->at = name + size + 1;
    return true;
}

/* Whether take_short may read time stamps without checking their range.
 * Every stamp with the current number of digits must be whole picoseconds, within the time limit.
 */
static bool stamps_are_plain(const vk_vcd *vcd) {
    uint64_t largest_time = vcd->step_fs / 1000;
    for (unsigned digit = 0; digit < vcd->stamp_digits; digit++) {
        if (largest_time > (uint64_t)VK_TIME_LIMIT / 10)
            return false;
        largest_time *= 10;
    }
    return vcd->stamp_digits && vcd->step_fs % 1000 == 0;
}

void vk_vcd_take_common(vk_wave *wave, vk_batch *batch) {
    const vk_vcd *vcd = wave->reader;
    scan_position position = {wave->input.at, batch->at + batch->count, wave->end};
    if (!wave->started || !vcd->whole_end || vcd->paused)
        return;
    const bool plain = stamps_are_plain(vcd);
    for (const char *before = NULL; position.at != before;) {
        /* A change takes three bytes or more, so this much text cannot overfill the batch. */
        ptrdiff_t room = batch->at + VK_BATCH - position.change;
        const char *end = position.at + VK_MIN(vcd->whole_end - position.at, 3 * room);
        before = position.at;
        if (plain)
            take_short(wave, &position, end);
        while (position.at < end && take_coded(wave, &position))
            ;
    }
    batch->count = (size_t)(position.change - batch->at);
    wave->end = position.now;
    wave->input.at += VK_MIN(position.at, wave->input.end) - wave->input.at;
}

/* The commonest tokens of a VCD file: a time stamp as long as the last one, a 0 or 1, and any
 * change of a signal that is not watched. These loops stop ahead of anything else, faults included.
 * They guess a token's length, so that the processor can start on the next without waiting. */
#include "sim/waveform/formats/vcd.h"

typedef struct {
    const char *at;
    vk_change *change;
    vk_time now;
} place;

/* Time stamps, and changes with a code of one character. It is kept apart so that all that it needs
 * fits the registers. */
__attribute__((noinline)) static void take_short(const vk_wave *wave, place *p, const char *end) {
    const vk_vcd *vcd = wave->reader;
    const uint8_t *watched = wave->watched;
    const size_t digits = vcd->stamp_digits;
    const uint64_t step = vcd->step_fs / 1000;
    const char *at = p->at;
    vk_change *change = p->change;
    vk_time now = p->now;
    while (at < end) {
        uint64_t steps = 0;
        if (*at == '#') {
            if (!vk_read_digits(at + 1, (unsigned)digits, &steps) ||
                !vk_vcd_is_space(at[digits + 1]) || (vk_time)(steps * step) < now)
                break;
            now = (vk_time)(steps * step);
            at += digits + 2;
            if (at >= end)
                break;
        }
        uint32_t level = (uint32_t)(unsigned char)*at - '0';
        int32_t line = vcd->short_codes[(unsigned char)at[1]];
        if (level <= 1 && vk_vcd_is_space(at[2]) && line >= 0) {
            *change = (vk_change){now, (uint32_t)line, level};
            change += watched[line];
            at += 3;
        } else if (vk_vcd_is_space(*at)) {
            at++;
        } else if (*at != '#') {
            break;
        }
    }
    *p = (place){at, change, now};
}

/* One change whose code has up to seven characters. */
static bool take_coded(const vk_wave *wave, place *p) {
    const vk_vcd *vcd = wave->reader;
    const char *at = p->at;
    if (vk_vcd_is_space(*at)) {
        p->at++;
        return true;
    }
    uint32_t level = (uint32_t)(*at - '0');
    bool vector = *at == 'b';
    const char *name = at + (vector ? vk_vcd_token_size(at) : 0) + 1;
    if (name >= vcd->whole_end || (level > 1 && !vector && *at != 'x' && *at != 'z'))
        return false;
    uint64_t word = vk_load_word(name);
    unsigned size = vk_vcd_word_size(word);
    if (size - 1 >= 7)
        return false;
    const vk_vcd_code *code = vk_vcd_slot(vcd, word & ((UINT64_C(1) << 8 * size) - 1));
    if (!code->ignored) {
        if (level > 1 || code->line_count != 1 || !wave->watched[code->first_line])
            return false;
        *p->change++ = (vk_change){p->now, code->first_line, level};
    }
    p->at = name + size + 1;
    return true;
}

/* Whether every stamp as long as the last one is a whole number of picoseconds within the limit. */
static bool stamps_are_plain(const vk_vcd *vcd) {
    uint64_t longest = vcd->step_fs / 1000;
    for (unsigned digit = 0; digit < vcd->stamp_digits; digit++) {
        if (longest > (uint64_t)VK_TIME_LIMIT / 10)
            return false;
        longest *= 10;
    }
    return vcd->stamp_digits && vcd->step_fs % 1000 == 0;
}

void vk_vcd_take_common(vk_wave *wave, vk_batch *batch) {
    const vk_vcd *vcd = wave->reader;
    place p = {wave->input.at, batch->at + batch->count, wave->end};
    if (!wave->started || !vcd->whole_end)
        return;
    const bool plain = stamps_are_plain(vcd);
    for (const char *before = NULL; p.at != before;) {
        /* A change takes three bytes or more, so this much text cannot overfill the batch. */
        ptrdiff_t room = batch->at + VK_BATCH - p.change;
        const char *end = p.at + VK_MIN(vcd->whole_end - p.at, 3 * room);
        before = p.at;
        if (plain)
            take_short(wave, &p, end);
        while (p.at < end && take_coded(wave, &p))
            ;
    }
    batch->count = (size_t)(p.change - batch->at);
    wave->end = p.now;
    wave->input.at += VK_MIN(p.at, wave->input.end) - wave->input.at;
}

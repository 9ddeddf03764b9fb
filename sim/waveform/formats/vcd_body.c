/* Reads the value changes of a VCD file. This general path handles all that vcd_fast.c does not. */
#include "sim/waveform/formats/vcd.h"

#include <strings.h>

enum {
    MAX_FAST_DIGITS = 16,  /* the most that vk_read_digits can read */
    MAX_QUOTED_BYTES = 40, /* how much of a bad token an error message shows */
    LOWER_CASE_BIT = 0x20  /* setting it makes a letter lower case, and does not change # or $ */
};

uint64_t vk_vcd_key(vk_token code) {
    uint64_t key = 0;
    if (code.size < 8) {
        for (size_t i = 0; i < code.size; i++)
            key |= (uint64_t)(unsigned char)code.at[i] << 8 * i;
        return key;
    }
    key = UINT64_C(0xCBF29CE484222325); /* FNV-1a */
    for (size_t i = 0; i < code.size; i++)
        key = (key ^ (unsigned char)code.at[i]) * UINT64_C(0x100000001B3);
    return key | UINT64_C(1) << 63; /* the top bit keeps a hash different from every short code */
}

/* Moves the input window forward, and keeps the bytes from input->at on. */
static bool slide(vk_wave *wave, vk_error *error) {
    vk_vcd *vcd = wave->reader;
    vk_input *input = &wave->input;
    if (vcd->whole_end && !vk_input_refill(input, error))
        return false;
    const char *end = input->end;
    while (!input->ended && end > input->at && !vk_vcd_is_space(end[-1]))
        end--;
    vcd->whole_end = end;
    vcd->unterminated = input->ended && end > input->at && !vk_vcd_is_space(end[-1]);
    return true;
}

static bool at_last_window(const vk_wave *wave) {
    const vk_vcd *vcd = wave->reader;
    return vcd->whole_end && wave->input.ended;
}

static vk_token token_after(const vk_vcd *vcd, const char *at) {
    while (at < vcd->whole_end && vk_vcd_is_space(*at))
        at++;
    return (vk_token){at, at < vcd->whole_end ? vk_vcd_token_size(at) : 0};
}

bool vk_vcd_token(vk_wave *wave, vk_token *token, vk_error *error) {
    const vk_vcd *vcd = wave->reader;
    vk_input *input = &wave->input;
    for (;;) {
        *token = vcd->whole_end ? token_after(vcd, input->at) : (vk_token){input->at, 0};
        input->at += token->at + token->size - input->at;
        if (token->size || at_last_window(wave))
            return true;
        if (!slide(wave, error))
            return false;
    }
}

bool vk_vcd_token_is(vk_token token, const char *word) {
    return token.size == strlen(word) && strncasecmp(token.at, word, token.size) == 0;
}

bool vk_vcd_block(vk_wave *wave, char *text, size_t size, bool *closed, vk_error *error) {
    size_t used = 0;
    for (vk_token token;;) {
        text[used] = 0;
        if (!vk_vcd_token(wave, &token, error))
            return false;
        *closed = token.size != 0;
        if (!token.size || vk_vcd_token_is(token, "$end"))
            return true;
        if (used && used + 1 < size)
            text[used++] = ' ';
        size_t taken = VK_MIN(token.size, size - 1 - used);
        memcpy(text + used, token.at, taken);
        used += taken;
    }
}

/* A bad token is an error, unless it is at the very end. There it means a truncated file. */
static bool reject(vk_wave *wave, vk_token token, const char *cause, vk_error *error) {
    const vk_vcd *vcd = wave->reader;
    if (vcd->unterminated && token.at + token.size == wave->input.end) {
        vk_wave_warn_cut(wave);
        return true;
    }
    return VK_FAIL_AT(&wave->input, token.at, error, "'%.*s' %s",
                      (int)VK_MIN(token.size, MAX_QUOTED_BYTES), token.at, cause);
}

static bool take_stamp(vk_wave *wave, vk_token token, vk_error *error) {
    vk_vcd *vcd = wave->reader;
    vk_decimal steps;
    vk_time time = 0;
    if (vk_scan_decimal(token.at + 1, '.', &steps) != token.at + token.size)
        return reject(wave, token, "is not a time stamp", error);
    bool in_range = !vcd->axis.moved &&
                    !__builtin_mul_overflow(steps.digits, vcd->axis.factor, &steps.digits) &&
                    vk_decimal_time(steps, vcd->axis.unit, &time);
    if (!in_range && !vk_time_axis_far(&vcd->axis, wave, token.at + 1, &time))
        return reject(
            wave, token,
            "is a time past the limit of 34 days; if the file's unit is wrong, give --timescale",
            error);
    if (wave->started && time < wave->end)
        return reject(wave, token, "makes time run backwards", error);
    if (!wave->started)
        wave->start = time;
    wave->started = true;
    wave->end = time;
    size_t digits = token.size - 1; /* without the # */
    vcd->stamp_digits = digits <= MAX_FAST_DIGITS && !vcd->axis.moved ? (unsigned)digits : 0;
    return true;
}

static bool take_value(vk_wave *wave, vk_batch *batch, vk_token bits, vk_token name,
                       vk_error *error) {
    const vk_vcd *vcd = wave->reader;
    vk_vcd_code *code = vk_vcd_slot(vcd, vk_vcd_key(name));
    if (!code->key) {
        vk_token whole = {bits.at, (size_t)(name.at + name.size - bits.at)};
        return reject(wave, name.size ? name : whole, "is not the code of a declared signal",
                      error);
    }
    if (vcd->paused) {
        if (!vk_vcd_ends_pause(wave, bits))
            return true;
        vk_vcd_resume(wave, batch);
    }
    wave->started = true;
    const uint8_t *watched = wave->watched + code->first_line;
    code->ignored = !memchr(watched, 1, code->line_count);
    if (!bits.size || code->ignored)
        return true;
    /* A short value is padded on the left with 0. If it starts with x or z, it is padded with that.
     */
    vk_level first = vk_level_of(bits.at[0]);
    vk_level fill = first == VK_FLOATING || first == VK_UNKNOWN ? first : VK_LOW;
    for (uint32_t bit = 0; bit < code->line_count; bit++) {
        if (!watched[bit])
            continue;
        vk_level level = bit < bits.size ? vk_level_of(bits.at[bits.size - 1 - bit]) : fill;
        if (level == VK_NO_LEVEL)
            return reject(wave, bits, "is not a binary value", error);
        vk_batch_add(batch, wave->end, code->first_line + bit, level);
    }
    return true;
}

/* Reads a vector, real or string value. The next token is always its identifier code. */
static bool take_pair(vk_wave *wave, vk_batch *batch, vk_token value, vk_error *error) {
    vk_input *input = &wave->input;
    vk_token name = token_after(wave->reader, input->at);
    if (!name.size && at_last_window(wave)) {
        vk_wave_warn_cut(wave);
        return true;
    }
    if (!name.size) {
        /* The code is in the next window. Step back, so that the value is read again. */
        input->at -= value.size;
        return slide(wave, error);
    }
    input->at += name.at + name.size - input->at;
    bool binary = (*value.at | LOWER_CASE_BIT) == 'b';
    return take_value(wave, batch, (vk_token){value.at + 1, binary ? value.size - 1 : 0}, name,
                      error);
}

static bool take_keyword(vk_wave *wave, vk_batch *batch, vk_token token, vk_error *error) {
    char ignored[1];
    bool closed = false;
    if (vk_vcd_token_is(token, "$dumpoff"))
        vk_vcd_pause(wave, batch);
    else if (vk_vcd_token_is(token, "$dumpon"))
        vk_vcd_resume(wave, batch);
    /* The changes inside $dumpvars and the other $dump blocks are ordinary changes. */
    if (vk_vcd_token_is(token, "$end") || vk_starts_with(token.at, "$dump"))
        return true;
    if (!vk_vcd_block(wave, ignored, sizeof ignored, &closed, error))
        return false;
    if (!closed)
        vk_wave_warn_cut(wave);
    return true;
}

/* Sets `done` if the token needs no more work: it was skipped with its line, or it comes again. */
static bool skip_analog_line(vk_wave *wave, vk_token token, bool *done, vk_error *error) {
    vk_input *input = &wave->input;
    *done = true;
    if (input->end - token.at <= VK_MAX_ANALOG_LINE && !input->ended) {
        input->at -= token.size;
        return slide(wave, error);
    }
    size_t size = vk_sigrok_analog_line(token.at);
    *done = size != 0;
    if (size)
        input->at += size - token.size;
    if (size && !*wave->remark.text)
        wave->remark = vk_printable("the readings of analog channels in the file are skipped");
    return true;
}

static bool take_token(vk_wave *wave, vk_batch *batch, vk_token token, vk_error *error) {
    const vk_vcd *vcd = wave->reader;
    char letter = (char)(*token.at | LOWER_CASE_BIT);
    if (vcd->from_sigrok && letter != '#' && letter != '$') {
        bool done = false;
        if (!skip_analog_line(wave, token, &done, error))
            return false;
        if (done)
            return true;
    }
    if (vk_level_of(*token.at) != VK_NO_LEVEL)
        return take_value(wave, batch, (vk_token){token.at, 1},
                          (vk_token){token.at + 1, token.size - 1}, error);
    if (letter == 'b' || letter == 'r' || letter == 's')
        return take_pair(wave, batch, token, error);
    if (letter == '#')
        return take_stamp(wave, token, error);
    if (letter == '$')
        return take_keyword(wave, batch, token, error);
    return reject(wave, token, "is neither a time stamp nor a value change", error);
}

bool vk_vcd_read(vk_wave *wave, vk_batch *batch, vk_error *error) {
    vk_vcd *vcd = wave->reader;
    while (batch->count < VK_BATCH) {
        vk_token token;
        if (vcd->lines_to_mark) {
            vk_vcd_mark_gap(wave, batch);
            continue;
        }
        vk_vcd_take_common(wave, batch);
        if (!vk_vcd_token(wave, &token, error))
            return false;
        if (!token.size)
            break;
        if (!take_token(wave, batch, token, error))
            return false;
    }
    vcd->has_delivered = true;
    return true;
}

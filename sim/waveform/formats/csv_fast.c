/* The rows of an analyser's export: a plain time, and then levels that are laid out alike in every
 * row. Those are compared with the row before, eight bytes at a time. The loop stops ahead of any
 * other row, faults included. */
#include "sim/waveform/formats/csv.h"
#include "sim/waveform/formats/digits.h"

enum { MOST_WORDS = 16 };

/* What follows the time, up to and with the line's end. */
typedef struct {
    size_t size, words;
    uint64_t text[MOST_WORDS];
    uint64_t checked[MOST_WORDS]; /* the bits that no row may change */
    uint64_t watched[MOST_WORDS]; /* the lowest bit of each level that is wanted */
    uint8_t line[8 * MOST_WORDS];
} row_tail;

/* Reads "12.000345678" in `unit`s. Returns its end, or NULL for anything fancier. */
static inline const char *plain_time(const char *at, int unit, char separator, unsigned *places,
                                     vk_time *time) {
    static const uint64_t tens[] = {1,           10,           100,          1000,      10000,
                                    100000,      1000000,      10000000,     100000000, 1000000000,
                                    10000000000, 100000000000, 1000000000000};
    uint64_t whole = 0;
    uint64_t fraction = 0;
    const char *start = at;
    for (; (unsigned)(*at - '0') < 10; at++)
        whole = whole * 10 + (unsigned)(*at - '0');
    if (at == start || at - start > 18 - unit || unit < 0)
        return NULL;
    *time = (vk_time)(whole * tens[unit]);
    if (*at != '.')
        return at;
    at++;
    /* Exports keep to one number of decimals, so the last row's is tried first. */
    if (at[*places] != separator)
        *places = (unsigned)VK_MIN(strspn(at, "0123456789"), 16);
    if (!*places || !vk_read_digits(at, *places, &fraction))
        return NULL;
    int shift = unit - (int)*places;
    if (shift < -12)
        return NULL;
    *time += (vk_time)(shift >= 0 ? fraction * tens[shift]
                                  : (fraction + tens[-shift] / 2) / tens[-shift]);
    return at + *places;
}

/* Takes the layout from the row at `at`, and the levels from the columns. */
static bool learn_tail(const vk_wave *wave, const vk_csv *csv, const char *at, row_tail *tail) {
    uint8_t text[8 * MOST_WORDS] = {0};
    uint8_t checked[8 * MOST_WORDS] = {0};
    uint8_t watched[8 * MOST_WORDS] = {0};
    size_t size = 0;
    for (uint32_t line = 0; line + 1 < csv->column_count; line++) {
        uint32_t level = csv->columns[line + 1].level;
        if (at[size] != csv->separator || size + 5 > sizeof text ||
            (level > 1 && wave->watched[line]))
            return false;
        text[size++] = (uint8_t)csv->separator;
        if (at[size] == ' ')
            text[size++] = ' ';
        tail->line[size] = (uint8_t)line;
        watched[size] = wave->watched[line];
        checked[size] = 1;
        text[size++] = (uint8_t)('0' + (level & 1));
    }
    if (at[size] == '\r')
        text[size++] = '\r';
    text[size++] = '\n';
    for (size_t i = 0; i < size; i++)
        checked[i] ^= 0xFF;
    tail->size = size;
    tail->words = (size + 7) / 8;
    for (size_t i = 0; i < tail->words; i++) {
        tail->text[i] = vk_load_word(text + 8 * i);
        tail->checked[i] = vk_load_word(checked + 8 * i);
        tail->watched[i] = vk_load_word(watched + 8 * i);
    }
    return true;
}

/* Inlined twice, since the tail of three channels fits one word. */
static inline __attribute__((always_inline)) void
take_rows(vk_wave *wave, const vk_csv *csv, vk_batch *batch, row_tail *tail, const size_t words) {
    const int unit = csv->unit;
    const char separator = csv->separator;
    const char *row = wave->input.at;
    vk_change *change = batch->at + batch->count;
    vk_time now = wave->end;
    for (unsigned places = 0; change < batch->at + VK_BATCH;) {
        vk_time time = 0;
        const char *at = plain_time(row, unit, separator, &places, &time);
        size_t alike = 0;
        while (at && alike < words &&
               !((vk_load_word(at + 8 * alike) ^ tail->text[alike]) & tail->checked[alike]))
            alike++;
        if (!at || alike < words || time < now)
            break;
        for (size_t i = 0; i < words; i++) {
            uint64_t word = vk_load_word(at + 8 * i);
            for (uint64_t moved = (word ^ tail->text[i]) & tail->watched[i]; moved;
                 moved &= moved - 1) {
                unsigned bit = (unsigned)__builtin_ctzll(moved);
                *change++ = (vk_change){time, tail->line[8 * i + bit / 8], word >> bit & 1};
            }
            tail->text[i] = word;
        }
        row = at + tail->size;
        now = time;
    }
    batch->count = (size_t)(change - batch->at);
    wave->input.at += row - wave->input.at;
    wave->end = now;
}

void vk_csv_take_plain_rows(vk_wave *wave, vk_csv *csv, vk_batch *batch) {
    row_tail tail = {.size = 0};
    unsigned places = 0;
    vk_time time = 0;
    const char *at = plain_time(wave->input.at, csv->unit, csv->separator, &places, &time);
    if (!at || !learn_tail(wave, csv, at, &tail))
        return;
    if (tail.words == 1)
        take_rows(wave, csv, batch, &tail, 1);
    else
        take_rows(wave, csv, batch, &tail, tail.words);
    for (size_t i = 0; i < tail.size; i++) {
        if (tail.watched[i / 8] >> 8 * (i % 8) & 1)
            csv->columns[tail.line[i] + 1].level = tail.text[i / 8] >> 8 * (i % 8) & 1;
    }
}

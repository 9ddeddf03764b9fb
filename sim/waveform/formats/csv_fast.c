/* The fast path for the rows of a logic analyser's export.
 * Such a row is a simple time, then levels that have the same layout in every row.
 * The levels are compared with the previous row, eight bytes (one word) at a time.
 * The loop stops before any other row, including an invalid one. csv_rows.c reads that row. */
#include "sim/waveform/formats/csv.h"
#include "sim/waveform/formats/digits.h"

enum {
    MAX_WORDS = 16,
    MAX_TIME_DIGITS = 18,  /* a time of this many digits, in picoseconds, fits in a vk_time */
    MAX_DECIMALS = 16,     /* the most that vk_read_digits can read */
    MAX_POWER_OF_TEN = 12, /* the last entry of powers_of_ten */
    LAST_CELL_BYTES = 5    /* at most: separator, space, level, CR and LF */
};

/* The part of a row after the time, including the line ending. */
typedef struct {
    size_t size, words;          /* the length in bytes, and in words */
    uint64_t text[MAX_WORDS];    /* the previous row */
    uint64_t checked[MAX_WORDS]; /* the bits that must be the same in every row */
    uint64_t watched[MAX_WORDS]; /* the lowest bit of each watched level */
    uint8_t line[8 * MAX_WORDS]; /* for each byte that is a level, its line */
} row_tail;

/* Reads a time such as "12.000345678", in units of 10^unit picoseconds.
 * Returns the end of the number, or NULL if the number has any other form. */
static inline const char *plain_time(const char *at, int unit, char separator, unsigned *decimals,
                                     vk_time *time) {
    static const uint64_t powers_of_ten[] = {
        1,        10,        100,        1000,        10000,        100000,       1000000,
        10000000, 100000000, 1000000000, 10000000000, 100000000000, 1000000000000};
    uint64_t whole = 0;
    uint64_t fraction = 0;
    const char *start = at;
    for (; (unsigned)(*at - '0') < 10; at++)
        whole = whole * 10 + (unsigned)(*at - '0');
    if (at == start || at - start > MAX_TIME_DIGITS - unit || unit < 0)
        return NULL;
    *time = (vk_time)(whole * powers_of_ten[unit]);
    if (*at != '.')
        return at;
    at++;
    /* An export uses a fixed number of decimals, so try the previous row's number first. */
    if (at[*decimals] != separator)
        *decimals = (unsigned)VK_MIN(strspn(at, "0123456789"), MAX_DECIMALS);
    if (!*decimals || !vk_read_digits(at, *decimals, &fraction))
        return NULL;
    int shift = unit - (int)*decimals;
    if (shift < -MAX_POWER_OF_TEN)
        return NULL;
    /* Scale the fraction to picoseconds. If it is finer than that, round to the nearest. */
    *time += (vk_time)(shift >= 0 ? fraction * powers_of_ten[shift]
                                  : (fraction + powers_of_ten[-shift] / 2) / powers_of_ten[-shift]);
    return at + *decimals;
}

/* Fills in `tail`. The layout comes from the row at `at`, and the levels from csv->columns. */
static bool learn_tail(const vk_wave *wave, const vk_csv *csv, const char *at, row_tail *tail) {
    uint8_t text[8 * MAX_WORDS] = {0};
    uint8_t checked[8 * MAX_WORDS] = {0};
    uint8_t watched[8 * MAX_WORDS] = {0};
    size_t size = 0;
    for (uint32_t line = 0; line + 1 < csv->column_count; line++) {
        uint32_t level = csv->columns[line + 1].level;
        if (at[size] != csv->separator || size + LAST_CELL_BYTES > sizeof text ||
            (level > VK_HIGH && wave->watched[line]))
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
    /* So far `checked` marks the bits that may change. Invert it. */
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

/* This is inlined twice. One copy is for `words` == 1, which is enough for three channels. */
static inline __attribute__((always_inline)) void
take_rows(vk_wave *wave, const vk_csv *csv, vk_batch *batch, row_tail *tail, const size_t words) {
    const int unit = csv->unit;
    const char separator = csv->separator;
    const char *row = wave->input.at;
    vk_change *change = batch->at + batch->count;
    vk_time now = wave->end;
    for (unsigned decimals = 0; change < batch->at + VK_BATCH;) {
        vk_time time = 0;
        const char *at = plain_time(row, unit, separator, &decimals, &time);
        size_t matching_words = 0;
        while (at && matching_words < words &&
               !((vk_load_word(at + 8 * matching_words) ^ tail->text[matching_words]) &
                 tail->checked[matching_words]))
            matching_words++;
        if (!at || matching_words < words || time < now)
            break;
        for (size_t i = 0; i < words; i++) {
            uint64_t word = vk_load_word(at + 8 * i);
            /* Visit each changed level, from the lowest bit up. */
            for (uint64_t changed = (word ^ tail->text[i]) & tail->watched[i]; changed;
                 changed &= changed - 1) {
                unsigned bit = (unsigned)__builtin_ctzll(changed);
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
    unsigned decimals = 0;
    vk_time time = 0;
    const char *at = plain_time(wave->input.at, csv->unit, csv->separator, &decimals, &time);
    if (!at || !learn_tail(wave, csv, at, &tail))
        return;
    if (tail.words == 1)
        take_rows(wave, csv, batch, &tail, 1);
    else
        take_rows(wave, csv, batch, &tail, tail.words);
    /* Copy the last row's watched levels back to the columns. */
    for (size_t i = 0; i < tail.size; i++) {
        if (tail.watched[i / 8] >> 8 * (i % 8) & 1)
            csv->columns[tail.line[i] + 1].level = tail.text[i / 8] >> 8 * (i % 8) & 1;
    }
}

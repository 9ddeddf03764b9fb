/* Tables of levels or volts. csv_preview.c and csv_layout.c work out from the first rows what each
 * column is; csv_rows.c streams the rest, and csv_fast.c the commonest rows. */
#ifndef VK_CSV_H
#define VK_CSV_H

#include "sim/waveform/formats/reader.h"

typedef enum {
    VK_COLUMN_IGNORED,
    VK_COLUMN_TIME,
    VK_COLUMN_LEVEL,
    VK_COLUMN_VOLTS,
    VK_COLUMN_WORD /* a number whose bits are channels */
} vk_column_kind;

typedef enum {
    VK_CLOCK_ROWS,  /* no time column: a row a sample */
    VK_CLOCK_STEPS, /* a count of samples */
    VK_CLOCK_UNITS,
    VK_CLOCK_DATE
} vk_csv_clock;

enum { VK_WORD_BITS = 16 };

typedef struct {
    vk_column_kind kind;
    uint32_t line;
    uint32_t level;         /* as last reported */
    double scale;           /* of its numbers, to volts */
    double lowest, highest; /* volts seen */
    double falls_at, rises_at;
} vk_column;

typedef struct {
    char separator, point;
    vk_csv_clock clock;
    int unit;             /* of the time column: a power of ten of picoseconds */
    vk_time origin;       /* of step 0 */
    int64_t first_second; /* of a column of dates */
    uint64_t first_line;  /* of the data, from 0 */
    uint64_t rows;
    vk_time longest_gap; /* between rows, in the pass that measures volts */
    bool plain;          /* a time in units, then levels alone: the fast path applies */
    size_t column_count;
    vk_column columns[VK_MAX_CHANNELS + 1];
    char *cells[VK_MAX_CHANNELS + 2];
} vk_csv;

/* Splits a row in place into `cells`, unquoted and trimmed; counts up to the last that has text.
 * NULL follows the last cell. A count above VK_MAX_CHANNELS + 1 means too many. */
size_t vk_csv_split(char *row, char separator, char **cells);

bool vk_csv_is_comment(const char *row, char separator);

/* A whole cell as a number. */
bool vk_csv_number(const char *cell, char point, vk_decimal *number);

/* ISO 8601, as seconds and their fraction: one double could not hold both. */
bool vk_csv_date(const char *cell, char point, int64_t *second, vk_time *fraction);

vk_level vk_csv_level(const char *cell);

/* Fills in the columns and the wave's signals, without consuming input. */
bool vk_csv_find_layout(vk_wave *wave, vk_csv *csv, vk_error *error);

/* Takes rows for as long as they are a plain time and levels, and the batch has room. */
void vk_csv_take_plain_rows(vk_wave *wave, vk_csv *csv, vk_batch *batch);

#endif

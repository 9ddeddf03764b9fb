/* The reader for tables of logic levels or voltages.
 * csv_preview.c, csv_clock.c and csv_layout.c use the first rows to find out what each column is.
 * csv_rows.c streams the rows. csv_fast.c is its fast path for the most common kind of row.
 * csv_volts.c chooses the thresholds for columns of voltages. */
#ifndef VK_CSV_H
#define VK_CSV_H

#include "sim/waveform/formats/reader.h"
#include "sim/waveform/formats/time_axis.h"
#include "sim/waveform/formats/volt_levels.h"

typedef enum {
    VK_COLUMN_IGNORED,
    VK_COLUMN_TIME,
    VK_COLUMN_LEVEL,
    VK_COLUMN_VOLTS,
    VK_COLUMN_WORD /* a number whose bits are channels */
} vk_column_kind;

typedef enum {
    VK_CLOCK_ROWS,  /* no time column: one row per sample */
    VK_CLOCK_STEPS, /* the time column counts samples */
    VK_CLOCK_UNITS, /* the time column is in a unit of time */
    VK_CLOCK_DATE   /* the time column holds dates */
} vk_csv_clock;

enum { VK_WORD_BITS = 16 }; /* channels in a VK_COLUMN_WORD */

enum { VK_MAX_FOLDED_ROW = VK_INPUT_BLOCK / 2 }; /* 64 KiB: a row with line breaks in its cells */

/* A unit of time is stored as a power of ten of picoseconds. One second is 10^12 ps. */
enum { VK_CSV_UNIT_SECONDS = 12 };

typedef struct {
    vk_column_kind kind;
    uint32_t line;
    uint32_t level;         /* the last level reported */
    double scale;           /* converts the column's numbers to volts */
    vk_volt_census *census; /* only during the pass that measures voltages */
    vk_volt_levels volts;
    double falls_at, rises_at; /* the two thresholds, in volts */
} vk_column;

typedef struct {
    char separator, point; /* `point` is the decimal point character */
    vk_csv_clock clock;
    int unit;          /* the time column's unit: 10^unit picoseconds */
    vk_time origin;    /* the time of step 0 */
    vk_time_axis axis; /* for times that count from long ago */
    double stretch;    /* the true time divided by the file's, or 0 if they are the same */
    vk_time unstretched_start, unstretched_end;
    int64_t first_second; /* the first date in a column of dates */
    uint64_t first_line;  /* the line where the data starts, counted from 0 */
    uint64_t rows;
    vk_time longest_gap; /* between rows; found by the pass that measures voltages */
    bool plain;          /* rows hold a time in units, then only levels: use the fast path */
    bool from_saleae;    /* so an X means that its channel was not recorded */
    bool quote_is_open;  /* the last row has a quote that is never closed */
    size_t column_count;
    vk_column columns[VK_MAX_CHANNELS + 1];
    char *cells[VK_MAX_CHANNELS + 2];
} vk_csv;

/* Splits a row in place into `cells`, and removes quotes and padding. NULL follows the last cell.
 * Returns the number of cells, not counting empty cells at the end.
 * A count above VK_MAX_CHANNELS + 1 means that the row has too many cells. */
size_t vk_csv_split(char *row, char separator, char **cells);

/* A quoted cell may hold line breaks, so that its row is folded over several lines. */
typedef enum { VK_ROW_ONE_LINE, VK_ROW_FOLDED, VK_ROW_OPEN_QUOTE } vk_row_folding;

/* Looks at the row that starts at `row`, in a text that ends with a NUL. If the row is folded,
 * sets `size` to its length. A cell begins after any of the `separators`. */
vk_row_folding vk_csv_folding(const char *row, const char *separators, size_t *size);

/* Turns each line ending into a space, in place. Returns how many there were. */
size_t vk_csv_unfold(char *row);

/* As vk_input_line, but a folded row comes as one line. */
bool vk_csv_next_row(vk_input *input, vk_csv *csv, char **row, vk_error *error);

bool vk_csv_is_comment(const char *row, char separator);

/* Parses a cell as a number. Returns false if the cell holds anything else. */
bool vk_csv_number(const char *cell, char point, vk_decimal *number);

/* Parses an ISO 8601 date and time.
 * The seconds and their fraction are separate, because one double is not precise enough. */
bool vk_csv_date(const char *cell, char point, int64_t *second, vk_time *fraction);

vk_level vk_csv_level(const char *cell);

/* Fills in the columns and the wave's signals, without consuming input. */
bool vk_csv_find_layout(vk_wave *wave, vk_csv *csv, vk_error *error);

/* Sets the thresholds of each column that has a census, and says in `summary` what they are. */
void vk_csv_set_thresholds(const vk_wave *wave, vk_csv *csv, vk_string *summary);

/* The fast path. Reads rows while they hold a simple time and levels, and the batch has room. */
void vk_csv_take_plain_rows(vk_wave *wave, vk_csv *csv, vk_batch *batch);

#endif

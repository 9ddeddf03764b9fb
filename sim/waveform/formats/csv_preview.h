/* Looks at the first rows of a table, and finds the comments, header, units and data. */
#ifndef VK_CSV_PREVIEW_H
#define VK_CSV_PREVIEW_H

#include "sim/waveform/formats/csv.h"

enum { VK_PREVIEW_ROWS = 2000 };

typedef struct {
    size_t row_count;
    char *rows[VK_PREVIEW_ROWS];
    uint32_t first_lines[VK_PREVIEW_ROWS]; /* of each row, counted from 0 */
    size_t data;                           /* the index of the first data row */
    const char *header, *units;            /* rows, or NULL */
    char *channel_list;                    /* the channel names from sigrok's comments */
    double rate;
    bool cuts_period; /* libsigrok 0.5 drops the fraction of the sample period */
    bool sigrok, digilent, tektronix;
    bool untimed; /* there is no time column: every column is a channel */
    size_t name_count, time_column;
    char *names[VK_MAX_CHANNELS + 2];
    char *name_text, *scratch; /* each is as large as `text` */
    char text[];               /* a copy of the first input window, split into rows */
} vk_preview;

/* Also sets the separator and the decimal point in `csv`.
 * The caller frees the result. Returns NULL on failure. */
vk_preview *vk_preview_make(vk_wave *wave, vk_csv *csv, vk_error *error);

/* Splits a copy of the row into csv->cells. */
size_t vk_preview_split(vk_preview *view, vk_csv *csv, const char *row);

/* Finds the time column and its unit, or else the time between rows. Needs the column names. */
bool vk_preview_find_clock(vk_wave *wave, vk_preview *view, vk_csv *csv, vk_error *error);

/* Finds the unit of time in a heading, as in "Time [us]", "t_ms" or "Second". */
bool vk_heading_unit(const char *heading, int *unit);

bool vk_heading_counts_samples(const char *heading);
bool vk_heading_names_time(const char *heading);

/* The size in volts of a unit such as "Volt" or "(mV)". Returns 0 if it is not a voltage unit. */
double vk_heading_volts(const char *heading);

/* The same for a unit that follows a name, as in "CH1 (mV)" or "clk_V". */
double vk_heading_volts_after_name(const char *heading);

#endif

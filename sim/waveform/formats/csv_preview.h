/* The first rows of a table, and which of them are remarks, header, units and data. */
#ifndef VK_CSV_PREVIEW_H
#define VK_CSV_PREVIEW_H

#include "sim/waveform/formats/csv.h"

enum { VK_PREVIEW_ROWS = 2000 };

typedef struct {
    size_t row_count;
    char *rows[VK_PREVIEW_ROWS];
    size_t data;                /* the first row of it */
    const char *header, *units; /* rows, or NULL */
    char *channel_list;         /* from sigrok's remarks */
    double rate;
    bool sigrok, digilent, tektronix;
    bool untimed; /* every column is known to be a channel */
    size_t name_count, time_column;
    char *names[VK_MAX_CHANNELS + 2];
    char *name_text, *scratch; /* each with room for all the rows */
    char text[];               /* a copy of the first window, cut into rows */
} vk_preview;

/* Also sets the separator and the decimal point. To be freed; NULL on failure. */
vk_preview *vk_preview_make(vk_wave *wave, vk_csv *csv, vk_error *error);

/* Splits a copy of the row into csv->cells. */
size_t vk_preview_split(vk_preview *view, vk_csv *csv, const char *row);

/* The unit of time that a heading holds, as in "Time [us]", "t_ms" or "Second". */
bool vk_heading_unit(const char *heading, int *unit);

bool vk_heading_counts_samples(const char *heading);
bool vk_heading_names_time(const char *heading);

/* What one of a unit such as "Volt" or "(mV)" is in volts, or 0. */
double vk_heading_volts(const char *heading);

#endif

#include "sim/waveform/formats/csv.h"

#include <math.h>

/* A channel that moves less than this is noise about one level. */
#define LEAST_SWING_VOLTS 0.5
#define IDLE_HIGH_VOLTS 1.0
#define HYSTERESIS 0.1 /* of the swing, either side of the threshold */

static bool take_time(vk_wave *wave, vk_csv *csv, const char *cell, vk_time *time,
                      vk_error *error) {
    vk_decimal number;
    int64_t second = 0;
    if (csv->clock == VK_CLOCK_DATE) {
        if (!vk_csv_date(cell, csv->point, &second, time))
            return VK_FAIL(error, "'%.60s' is not a date and time like those above it", cell);
        second -= csv->first_second;
        if (llabs(second) >= VK_TIME_LIMIT / VK_SECOND)
            return VK_FAIL(error, "'%.60s' is past the limit of 34 days", cell);
        *time += second * VK_SECOND;
        return true;
    }
    if (!vk_csv_number(cell, csv->point, &number))
        return VK_FAIL(error,
                       "'%.60s' is not a time; write a plain number, with no unit or "
                       "thousands mark",
                       cell);
    if (csv->clock == VK_CLOCK_UNITS && vk_decimal_time(number, csv->unit, time))
        return true;
    if (csv->clock == VK_CLOCK_STEPS) {
        double step = wave->hints.time_step ? (double)wave->hints.time_step
                                            : (double)VK_SECOND / wave->sample_rate;
        double picoseconds = (double)csv->origin + vk_decimal_value(number) * step;
        *time = llround(picoseconds);
        if (fabs(picoseconds) <= (double)VK_TIME_LIMIT)
            return true;
    }
    return VK_FAIL(error, "'%.60s' is a time past the limit of 34 days", cell);
}

static unsigned level_of_volts(const vk_column *column, double volts) {
    if (column->level == VK_NO_LEVEL)
        return volts > (column->falls_at + column->rises_at) / 2;
    return column->level ? volts >= column->falls_at : volts > column->rises_at;
}

static void take_word(const vk_wave *wave, vk_column *column, uint32_t word, vk_batch *batch,
                      bool first) {
    for (uint32_t bit = 0; bit < VK_WORD_BITS; bit++) {
        if ((first || ((word ^ column->level) >> bit & 1)) && wave->watched[column->line + bit])
            vk_batch_add(batch, wave->end, column->line + bit, word >> bit & 1);
    }
    column->level = word;
}

/* With no batch, it only measures the volts. */
static bool take_cell(vk_wave *wave, vk_csv *csv, size_t index, vk_batch *batch, vk_error *error) {
    vk_column *column = &csv->columns[index];
    const char *cell = csv->cells[index];
    vk_decimal number;
    unsigned level = vk_csv_level(cell);
    if (column->kind == VK_COLUMN_LEVEL && level == VK_NO_LEVEL)
        return VK_FAIL(error, "'%.60s' in column %zu is not a level (0, 1, z or x)", cell,
                       index + 1);
    if (column->kind != VK_COLUMN_LEVEL) {
        if (!vk_csv_number(cell, csv->point, &number))
            return VK_FAIL(error, "'%.60s' in column %zu is not a number", cell, index + 1);
        double value = vk_decimal_value(number) * column->scale;
        column->lowest = fmin(column->lowest, value);
        column->highest = fmax(column->highest, value);
        level = level_of_volts(column, value);
        if (batch && column->kind == VK_COLUMN_WORD) {
            take_word(wave, column, (uint32_t)fmin(fmax(value, 0), UINT32_MAX), batch, !csv->rows);
            return true;
        }
    }
    if (batch && level != column->level && wave->watched[column->line]) {
        vk_batch_add(batch, wave->end, column->line, level);
        column->level = level;
    }
    return true;
}

static bool take_row(vk_wave *wave, vk_csv *csv, char *row, vk_batch *batch, vk_error *error) {
    size_t count =
        vk_csv_is_comment(row, csv->separator) ? 0 : vk_csv_split(row, csv->separator, csv->cells);
    vk_time time = 0;
    if (!count)
        return true;
    if (count > csv->column_count)
        return VK_FAIL(error, "the row has %zu cells, and the table %zu columns", count,
                       csv->column_count);
    if (csv->clock == VK_CLOCK_ROWS && !vk_wave_sample_time(wave, csv->rows, &time, error))
        return false;
    bool ended = false;
    for (size_t i = 0; i < csv->column_count; i++) {
        vk_column_kind kind = csv->columns[i].kind;
        ended = ended || !csv->cells[i];
        if (ended && kind != VK_COLUMN_IGNORED)
            return VK_FAIL(error, "the row ends before column %zu", i + 1);
        if (kind == VK_COLUMN_TIME && !take_time(wave, csv, csv->cells[i], &time, error))
            return false;
    }
    if (wave->started && time < wave->end)
        return VK_FAIL(error, "time runs backwards, from %s to %s; sort the rows by time",
                       vk_time_text(wave->end).text, vk_time_text(time).text);
    if (!batch && wave->started)
        csv->longest_gap = VK_MAX(csv->longest_gap, time - wave->end);
    wave->start = wave->started ? wave->start : time;
    wave->started = true;
    wave->end = time;
    /* An empty cell leaves its channel as it was. */
    for (size_t i = 0; i < count; i++) {
        if (csv->columns[i].kind > VK_COLUMN_TIME && *csv->cells[i] &&
            !take_cell(wave, csv, i, batch, error))
            return false;
    }
    csv->rows++;
    return true;
}

static bool read_rows(vk_wave *wave, vk_batch *batch, vk_error *error) {
    vk_csv *csv = wave->reader;
    vk_input *input = &wave->input;
    while (!batch || batch->count < VK_BATCH) {
        char *row = NULL;
        if (csv->plain && csv->rows && batch)
            vk_csv_take_plain_rows(wave, csv, batch);
        if (!vk_input_line(input, &row, error))
            return false;
        if (!row)
            break;
        if (take_row(wave, csv, row, batch, error))
            continue;
        if (input->line_ended || !csv->rows) {
            vk_input_place(input, input->line_start, error);
            return false;
        }
        vk_wave_warn_cut(wave);
    }
    return true;
}

static bool skip_preamble(vk_wave *wave, const vk_csv *csv, vk_error *error) {
    char *row = NULL;
    for (uint64_t line = 0; line < csv->first_line; line++) {
        if (!vk_input_line(&wave->input, &row, error))
            return false;
    }
    return true;
}

static void set_threshold(vk_column *column, const vk_wave_hints *hints) {
    double swing = column->highest - column->lowest;
    double threshold = hints->threshold;
    if (!hints->has_threshold && swing >= LEAST_SWING_VOLTS)
        threshold = column->lowest + swing / 2;
    else if (!hints->has_threshold)
        threshold = column->lowest > IDLE_HIGH_VOLTS ? column->lowest - 1 : column->highest + 1;
    /* A threshold near one level leaves less room for hysteresis. */
    double room = fmin(column->highest - threshold, threshold - column->lowest) / 2;
    double margin = fmax(0, fmin(HYSTERESIS * swing, room));
    column->falls_at = threshold - margin;
    column->rises_at = threshold + margin;
}

/* A first pass finds the levels, since a capture may idle for long before its first edge. */
static bool measure_volts(vk_wave *wave, vk_csv *csv, vk_error *error) {
    bool any = false;
    bool levels = false;
    for (size_t i = 0; i < csv->column_count; i++) {
        any |= csv->columns[i].kind == VK_COLUMN_VOLTS;
        levels |= csv->columns[i].kind == VK_COLUMN_LEVEL;
        csv->columns[i].lowest = INFINITY;
        csv->columns[i].highest = -INFINITY;
    }
    if (!any)
        return true;
    if (!vk_input_make_seekable(&wave->input, error) || !skip_preamble(wave, csv, error) ||
        !read_rows(wave, NULL, error))
        return false;
    for (size_t i = 0; i < csv->column_count; i++)
        set_threshold(&csv->columns[i], &wave->hints);
    /* A list of changes may have a column of numbers too, but its rows are not evenly spaced. */
    double gap = csv->rows > 1 ? (double)(wave->end - wave->start) / (double)(csv->rows - 1) : 0;
    if (!levels || (double)csv->longest_gap <= 1.5 * gap) {
        wave->format = "oscilloscope-csv";
        if (wave->sample_rate == 0 && gap > 0)
            wave->sample_rate = (double)VK_SECOND / gap;
    }
    wave->started = false;
    csv->rows = 0;
    return vk_input_rewind(&wave->input, error);
}

bool vk_csv_open(vk_wave *wave, vk_error *error) {
    vk_csv *csv = calloc(1, sizeof *csv);
    if (!csv)
        return VK_NO_MEMORY(error);
    wave->format = "csv";
    wave->reader = csv;
    wave->read = read_rows;
    wave->release = free;
    return vk_csv_find_layout(wave, csv, error) && measure_volts(wave, csv, error) &&
           skip_preamble(wave, csv, error);
}

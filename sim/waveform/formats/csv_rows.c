#include "sim/waveform/formats/csv.h"

#include <math.h>

/* A channel with a smaller swing than this stays at one level, and the swing is noise. */
#define MIN_SWING_VOLTS 0.5
/* Such a channel is high if it always stays above this voltage. */
#define IDLE_HIGH_VOLTS 1.0
/* As a fraction of the swing, on each side of the threshold. */
#define HYSTERESIS 0.1
/* Rows are evenly spaced if the longest gap is at most this many times the mean gap. */
#define MAX_EVEN_GAP_RATIO 1.5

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
                       "thousands separator",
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
    bool high = false;
    if (column->level == VK_NO_LEVEL) /* the first sample has no hysteresis */
        high = volts > (column->falls_at + column->rises_at) / 2;
    else if (column->level == VK_LOW)
        high = volts > column->rises_at;
    else
        high = volts >= column->falls_at;
    return high ? VK_HIGH : VK_LOW;
}

static void take_word(const vk_wave *wave, vk_column *column, uint32_t word, vk_batch *batch,
                      bool first_row) {
    for (uint32_t bit = 0; bit < VK_WORD_BITS; bit++) {
        bool changed = (word ^ column->level) >> bit & 1;
        if ((first_row || changed) && wave->watched[column->line + bit])
            vk_batch_add(batch, wave->end, column->line + bit, word >> bit & 1);
    }
    column->level = word;
}

/* If `batch` is NULL, this only measures the range of the voltages. */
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
        return VK_FAIL(error, "the row has %zu cells, but the table has %zu columns", count,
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
    if (!wave->started)
        wave->start = time;
    wave->started = true;
    wave->end = time;
    /* An empty cell leaves its channel as it was. */
    for (size_t i = 0; i < count; i++) {
        vk_column_kind kind = csv->columns[i].kind;
        bool is_signal = kind != VK_COLUMN_IGNORED && kind != VK_COLUMN_TIME;
        if (is_signal && *csv->cells[i] && !take_cell(wave, csv, i, batch, error))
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
        /* A bad last row with no line ending means a truncated file, which is only a warning. */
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
    double threshold = 0;
    if (hints->has_threshold)
        threshold = hints->threshold;
    else if (swing >= MIN_SWING_VOLTS)
        threshold = column->lowest + swing / 2;
    else if (column->lowest > IDLE_HIGH_VOLTS)
        threshold = column->lowest - 1; /* below every sample, so the channel is always high */
    else
        threshold = column->highest + 1; /* above every sample, so the channel is always low */
    /* A threshold near one level leaves less room for hysteresis. */
    double room = fmin(column->highest - threshold, threshold - column->lowest) / 2;
    double margin = fmax(0, fmin(HYSTERESIS * swing, room));
    column->falls_at = threshold - margin;
    column->rises_at = threshold + margin;
}

/* Reads the whole file once to find the low and high voltages.
 * The first rows are not enough, because a capture may be idle for a long time at the start. */
static bool measure_volts(vk_wave *wave, vk_csv *csv, vk_error *error) {
    bool has_volts = false;
    bool has_levels = false;
    for (size_t i = 0; i < csv->column_count; i++) {
        has_volts |= csv->columns[i].kind == VK_COLUMN_VOLTS;
        has_levels |= csv->columns[i].kind == VK_COLUMN_LEVEL;
        csv->columns[i].lowest = INFINITY;
        csv->columns[i].highest = -INFINITY;
    }
    if (!has_volts)
        return true;
    if (!vk_input_make_seekable(&wave->input, error) || !skip_preamble(wave, csv, error) ||
        !read_rows(wave, NULL, error))
        return false;
    for (size_t i = 0; i < csv->column_count; i++)
        set_threshold(&csv->columns[i], &wave->hints);
    /* A list of changes may have a column of numbers too, but its rows are not evenly spaced. */
    double mean_gap = 0;
    if (csv->rows > 1)
        mean_gap = (double)(wave->end - wave->start) / (double)(csv->rows - 1);
    if (!has_levels || (double)csv->longest_gap <= MAX_EVEN_GAP_RATIO * mean_gap) {
        wave->format = "oscilloscope-csv";
        if (wave->sample_rate == 0 && mean_gap > 0)
            wave->sample_rate = (double)VK_SECOND / mean_gap;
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

#include "sim/waveform/formats/csv.h"

#include <math.h>

/* Rows are evenly spaced if the longest gap is at most this many times the mean gap. */
#define MAX_EVEN_GAP_RATIO 1.5

static bool near_time(const vk_wave *wave, const vk_csv *csv, vk_decimal number, vk_time *time) {
    if (csv->clock == VK_CLOCK_UNITS)
        return vk_decimal_time(number, csv->unit, time);
    double step = wave->hints.time_step ? (double)wave->hints.time_step
                                        : (double)VK_SECOND / wave->sample_rate;
    double picoseconds = (double)csv->origin + vk_decimal_value(number) * step;
    *time = llround(picoseconds);
    return fabs(picoseconds) <= (double)VK_TIME_LIMIT;
}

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
    if (!csv->axis.moved && near_time(wave, csv, number, time))
        return true;
    if (csv->axis.factor && vk_time_axis_far(&csv->axis, wave, cell, time))
        return true;
    return VK_FAIL(error, "'%.60s' is a time past the limit of 34 days", cell);
}

static bool time_of_row(const vk_wave *wave, const vk_csv *csv, vk_time *time, vk_error *error) {
    if (!vk_wave_sample_time(wave, csv->rows, time, error))
        return false;
    *time += csv->origin;
    return *time <= VK_TIME_LIMIT || VK_FAIL(error, "the row is past the limit of 34 days");
}

static unsigned level_of_volts(const vk_column *column, double volts) {
    bool high = false;
    if (column->level > VK_HIGH) /* the first sample, also after a gap, has no hysteresis */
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

static void report_level(const vk_wave *wave, vk_column *column, unsigned level, vk_batch *batch) {
    if (batch && level != column->level && wave->watched[column->line]) {
        vk_batch_add(batch, wave->end, column->line, level);
        column->level = level;
    }
}

/* If `batch` is NULL, this only measures the voltages. */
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
        if (column->census)
            vk_volt_census_add(column->census, value);
        level = level_of_volts(column, value);
        if (batch && column->kind == VK_COLUMN_WORD) {
            take_word(wave, column, (uint32_t)fmin(fmax(value, 0), UINT32_MAX), batch, !csv->rows);
            return true;
        }
    }
    report_level(wave, column, level, batch);
    return true;
}

static bool is_signal(const vk_column *column) {
    return column->kind != VK_COLUMN_IGNORED && column->kind != VK_COLUMN_TIME;
}

static bool marks_gap(const vk_csv *csv, size_t index) {
    const char *cell = csv->cells[index];
    return cell[0] == 'X' && !cell[1] && csv->columns[index].kind != VK_COLUMN_WORD;
}

static bool is_gap_row(const vk_csv *csv) {
    for (size_t i = 0; i < csv->column_count; i++) {
        if (is_signal(&csv->columns[i]) && !marks_gap(csv, i))
            return false;
    }
    return true;
}

static bool take_cells(vk_wave *wave, vk_csv *csv, size_t count, bool gap_row, vk_batch *batch,
                       vk_error *error) {
    for (size_t i = 0; i < count; i++) {
        vk_column *column = &csv->columns[i];
        /* An empty cell leaves its channel as it was. */
        if (!is_signal(column) || !*csv->cells[i])
            continue;
        if ((gap_row || csv->from_saleae) && marks_gap(csv, i)) {
            if (column->level != VK_NO_LEVEL) /* or else the channel only starts later */
                report_level(wave, column, VK_UNRECORDED, batch);
        } else if (!take_cell(wave, csv, i, batch, error)) {
            return false;
        }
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
    if (csv->clock == VK_CLOCK_ROWS && !time_of_row(wave, csv, &time, error))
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
    bool gap_row = is_gap_row(csv);
    if (gap_row && !wave->started) { /* the recording only starts later */
        csv->rows++;
        return true;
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
    if (!take_cells(wave, csv, count, gap_row, batch, error))
        return false;
    csv->rows++;
    return true;
}

static bool read_rows(vk_wave *wave, vk_batch *batch, vk_error *error) {
    vk_csv *csv = wave->reader;
    vk_input *input = &wave->input;
    while (!batch || batch->count < VK_BATCH) {
        char *row = NULL;
        bool quote_was_open = csv->quote_is_open;
        if (csv->plain && wave->started && !csv->axis.moved && batch)
            vk_csv_take_plain_rows(wave, csv, batch);
        if (!vk_csv_next_row(input, csv, &row, error))
            return false;
        if (!row)
            break;
        if (take_row(wave, csv, row, batch, error))
            continue;
        /* A bad last row with no line ending means a truncated file, which is only a warning. */
        if (input->line_ended || !csv->rows) {
            if (quote_was_open)
                vk_append(error->text, sizeof error->text,
                          " (a quote above it is not closed within the limit of 64 KiB)");
            vk_input_place(input, input->line_start, error);
            return false;
        }
        vk_wave_warn_cut(wave);
    }
    return true;
}

/* Rows are read on the file's own time axis, so that the fast path serves these files too. */
static bool read_stretched_rows(vk_wave *wave, vk_batch *batch, vk_error *error) {
    vk_csv *csv = wave->reader;
    wave->start = csv->unstretched_start;
    wave->end = csv->unstretched_end;
    if (!read_rows(wave, batch, error))
        return false;
    csv->unstretched_start = wave->start;
    csv->unstretched_end = wave->end;
    wave->start = llround((double)wave->start * csv->stretch);
    wave->end = llround((double)wave->end * csv->stretch);
    for (size_t i = 0; i < batch->count; i++)
        batch->at[i].time = llround((double)batch->at[i].time * csv->stretch);
    return (wave->start >= -VK_TIME_LIMIT && wave->end <= VK_TIME_LIMIT) ||
           VK_WAVE_FAIL(wave, error, "its times are past the limit of 34 days");
}

/* Goes from the start of the file to its first row of data. */
static bool begin_rows(vk_wave *wave, vk_csv *csv, vk_error *error) {
    wave->started = false;
    wave->start = wave->end = 0;
    csv->rows = 0;
    if (csv->clock == VK_CLOCK_UNITS)
        csv->axis = vk_time_axis_of(1, csv->unit, csv->point);
    else if (wave->hints.time_step)
        csv->axis = vk_time_axis_of((uint64_t)wave->hints.time_step, 0, csv->point);
    char *row = NULL;
    for (uint64_t line = 0; line < csv->first_line; line++) {
        if (!vk_input_line(&wave->input, &row, error))
            return false;
    }
    return true;
}

static void free_censuses(vk_csv *csv) {
    for (size_t i = 0; i < VK_COUNT(csv->columns); i++) {
        free(csv->columns[i].census);
        csv->columns[i].census = NULL;
    }
}

static void release(void *reader) {
    free_censuses(reader);
    free(reader);
}

/* Reads the whole file once to find the low and high voltages.
 * The first rows are not enough, because a capture may be idle for a long time at the start. */
static bool measure_volts(vk_wave *wave, vk_csv *csv, vk_error *error) {
    bool has_volts = false;
    bool has_levels = false;
    for (size_t i = 0; i < csv->column_count; i++) {
        vk_column *column = &csv->columns[i];
        has_levels |= column->kind == VK_COLUMN_LEVEL;
        if (column->kind != VK_COLUMN_VOLTS)
            continue;
        has_volts = true;
        column->census = vk_volt_census_new();
        if (!column->census)
            return VK_NO_MEMORY(error);
    }
    if (!has_volts)
        return true;
    if (!vk_input_make_seekable(&wave->input, error) || !begin_rows(wave, csv, error) ||
        !read_rows(wave, NULL, error))
        return false;
    vk_string thresholds = {""};
    vk_csv_set_thresholds(wave, csv, &thresholds);
    free_censuses(csv);
    /* A list of changes may have a column of numbers too, but its rows are not evenly spaced. */
    double mean_gap = 0;
    if (csv->rows > 1)
        mean_gap = (double)(wave->end - wave->start) / (double)(csv->rows - 1);
    if (!has_levels || (double)csv->longest_gap <= MAX_EVEN_GAP_RATIO * mean_gap) {
        wave->format = "oscilloscope-csv";
        wave->thresholds = thresholds;
        if (wave->sample_rate == 0 && mean_gap > 0)
            wave->sample_rate = (double)VK_SECOND / mean_gap;
    }
    return vk_input_rewind(&wave->input, error);
}

bool vk_csv_open(vk_wave *wave, vk_error *error) {
    vk_csv *csv = calloc(1, sizeof *csv);
    if (!csv)
        return VK_NO_MEMORY(error);
    wave->format = "csv";
    wave->reader = csv;
    wave->release = release;
    if (!vk_csv_find_layout(wave, csv, error))
        return false;
    wave->read = csv->stretch > 0 ? read_stretched_rows : read_rows;
    return measure_volts(wave, csv, error) && begin_rows(wave, csv, error);
}

/* Finds out how a table gives the time: in a column, or as a start and a step above the rows. */
#include "sim/waveform/formats/csv_preview.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <strings.h>

/* The cell of this column, or NULL if the row is a comment or is blank. */
static const char *cell_at(vk_preview *view, vk_csv *csv, size_t row, size_t column) {
    if (vk_csv_is_comment(view->rows[row], csv->separator))
        return NULL;
    size_t count = vk_preview_split(view, csv, view->rows[row]);
    if (!count)
        return NULL;
    return column < count ? csv->cells[column] : "";
}

static bool has_fractions(vk_preview *view, vk_csv *csv) {
    for (size_t row = view->data; row < view->row_count; row++) {
        vk_decimal number;
        if (vk_preview_split(view, csv, view->rows[row]) > view->time_column &&
            strpbrk(csv->cells[view->time_column], ".,eE") &&
            vk_csv_number(csv->cells[view->time_column], csv->point, &number))
            return true;
    }
    return false;
}

static bool take_step(vk_preview *view, const vk_csv *csv, const char *text) {
    double seconds = 0;
    vk_decimal step;
    if (vk_csv_number(text, csv->point, &step))
        seconds = vk_decimal_value(step);
    else if (!vk_parse_quantity(text, "s", &seconds))
        return false;
    if (seconds > 0)
        view->rate = 1 / seconds;
    return seconds > 0;
}

static bool take_start(vk_csv *csv, const char *text) {
    vk_decimal start;
    return vk_csv_number(text, csv->point, &start) &&
           vk_decimal_time(start, VK_CSV_UNIT_SECONDS, &csv->origin);
}

/* The text after the sign in "name = value", or NULL if the heading is something else. */
static const char *value_in_heading(const char *heading, const char *name) {
    if (!vk_starts_with(heading, name))
        return NULL;
    heading += strlen(name);
    heading += strspn(heading, " ");
    return *heading == '=' ? heading + 1 + strspn(heading + 1, " ") : NULL;
}

/* The last two headings of a Rigol export are no columns. They are "Start" and "Increment", with
 * the values in the units row, or they hold the values, as "t0 = -1e-3" and "tInc = 1e-6". */
static bool take_rigol_axis(vk_preview *view, vk_csv *csv) {
    size_t count = view->name_count;
    if (count < 3)
        return false;
    const char *start = value_in_heading(view->names[count - 2], "t0");
    const char *step = value_in_heading(view->names[count - 1], "tInc");
    if (strcasecmp(view->names[count - 1], "Increment") == 0 && view->units &&
        vk_preview_split(view, csv, view->units) == count) {
        start = csv->cells[count - 2];
        step = csv->cells[count - 1];
    }
    if (!start || !step || !take_step(view, csv, step) || !take_start(csv, start))
        return false;
    view->name_count -= 2;
    return true;
}

/* "Sample Interval (s)" gives "sampleinterval". */
static vk_short_string letters_of(const char *key) {
    vk_short_string letters = {""};
    size_t size = 0;
    for (; *key && *key != '(' && *key != '[' && size + 1 < sizeof letters.text; key++) {
        if (isalnum((unsigned char)*key))
            letters.text[size++] = *key;
    }
    return letters;
}

/* Other makers list their settings above the table, in rows such as "Sample Interval,1e-06". */
static void take_axis_from_settings(vk_preview *view, vk_csv *csv) {
    for (size_t row = 0; row < view->data; row++) {
        if (vk_preview_split(view, csv, view->rows[row]) < 2)
            continue;
        vk_short_string key = letters_of(csv->cells[0]);
        const char *channel_mark = strchr(csv->cells[1], ':'); /* Siglent writes "CH1:1e-06" */
        const char *value = channel_mark ? channel_mark + 1 : csv->cells[1];
        int unit = VK_CSV_UNIT_SECONDS;
        double rate = 0;
        if (vk_heading_unit(csv->cells[0], &unit) && unit != VK_CSV_UNIT_SECONDS)
            continue;
        if (vk_is_one_of(key.text, "increment xincrement sampleinterval samplinginterval "
                                   "sampleperiod samplingperiod timeinterval"))
            take_step(view, csv, value);
        else if (vk_is_one_of(key.text, "start starttime xorigin t0"))
            take_start(csv, value);
        else if (vk_is_one_of(key.text, "samplerate samplingrate") &&
                 !strpbrk(csv->cells[0], "([") &&
                 (vk_parse_quantity(value, "Hz", &rate) || vk_parse_quantity(value, "Sa/s", &rate)))
            view->rate = rate;
    }
}

/* Prefers a column of times to a column that counts samples. */
static bool find_time_heading(vk_preview *view, vk_csv *csv) {
    bool found = false;
    for (size_t i = 0; i < view->name_count; i++) {
        bool counts_samples = vk_heading_counts_samples(view->names[i]);
        if (!vk_heading_names_time(view->names[i]) || (found && counts_samples))
            continue;
        found = true;
        view->time_column = i;
        csv->clock = counts_samples ? VK_CLOCK_STEPS : VK_CLOCK_ROWS;
        if (!counts_samples)
            break;
    }
    return found;
}

static bool first_column_is_named_as_channel(vk_preview *view, vk_csv *csv) {
    const char *name = view->name_count ? view->names[0] : "";
    if (view->units && vk_preview_split(view, csv, view->units) &&
        vk_heading_volts(csv->cells[0]) > 0)
        return true;
    return vk_heading_volts_after_name(name) > 0 ||
           vk_is_one_of(name, "ch1 ch2 ch3 ch4 ch1v ch2v ch3v ch4v");
}

/* With no heading to go by, the first column is the time if more than a quarter of its cells are
 * not levels. But a column that often falls as well as rises, or never moves, is a voltage. */
static bool first_column_behaves_as_time(vk_preview *view, vk_csv *csv) {
    enum { ENOUGH_ROWS = 8 };
    size_t rows = 0;
    size_t not_levels = 0;
    size_t rises = 0;
    size_t falls = 0;
    size_t repeats = 0;
    vk_short_string last_cell = {""};
    double last = NAN;
    for (size_t row = view->data; row < view->row_count; row++) {
        const char *cell = cell_at(view, csv, row, 0);
        vk_decimal number;
        if (!cell)
            continue;
        rows++;
        not_levels += *cell && vk_csv_level(cell) == VK_NO_LEVEL;
        if (!vk_csv_number(cell, csv->point, &number))
            continue;
        rises += vk_decimal_value(number) > last;
        falls += vk_decimal_value(number) < last;
        repeats += strcmp(cell, last_cell.text) == 0; /* a double is too coarse for a date */
        last = vk_decimal_value(number);
        last_cell = vk_format_short("%s", cell);
    }
    bool swings = VK_MIN(rises, falls) >= 2 && VK_MAX(rises, falls) <= 16 * VK_MIN(rises, falls);
    return not_levels > rows / 4 && (rows < ENOUGH_ROWS || (!swings && repeats + 1 < rows));
}

static bool find_time_column(vk_preview *view, vk_csv *csv) {
    return find_time_heading(view, csv) || (!first_column_is_named_as_channel(view, csv) &&
                                            first_column_behaves_as_time(view, csv));
}

static bool find_unit(vk_preview *view, vk_csv *csv) {
    size_t column = view->time_column;
    if (column < view->name_count && vk_heading_unit(view->names[column], &csv->unit))
        return true;
    return view->units && vk_preview_split(view, csv, view->units) > column &&
           vk_heading_unit(vk_format_short("(%s)", csv->cells[column]).text, &csv->unit);
}

static bool choose_unit(vk_wave *wave, vk_preview *view, vk_csv *csv, vk_error *error) {
    enum { NANOSECONDS = 3, DIGITS_OF_DATE_IN_NS = 19 };
    vk_decimal number;
    csv->unit = VK_CSV_UNIT_SECONDS;
    if (view->sigrok && view->rate > 0) {
        /* sigrok uses the largest unit (s, ms, us, ...) that is no longer than one sample. */
        int64_t units_per_second = 1;
        while ((double)units_per_second < view->rate && csv->unit > 0) {
            units_per_second *= 1000;
            csv->unit -= 3;
        }
        return true;
    }
    if (has_fractions(view, csv))
        return true;
    const char *first = cell_at(view, csv, view->data, view->time_column);
    if (first && !vk_csv_number(first, csv->point, &number)) {
        vk_error_set(error, "'%.60s' is not a time; correct this row or remove it", first);
        return VK_FAIL_IN(error, "%s:%" PRIu64, wave->input.name.text, csv->first_line + 1);
    }
    csv->unit = NANOSECONDS;
    if (first && strspn(first, "0123456789") == DIGITS_OF_DATE_IN_NS && *first != '0')
        return true;
    return VK_WAVE_FAIL(wave, error,
                        "its time column gives no unit; use a heading such as 'time [us]', "
                        "or give the step with --timescale 1us");
}

/* libsigrok 0.5 adds up a period of whole units: 41 ns at 24 MHz, where 41.67 ns is right. */
static void find_stretch(vk_preview *view, vk_csv *csv) {
    double period = pow(10, VK_CSV_UNIT_SECONDS - csv->unit) / view->rate;
    double whole = floor(period);
    if (whole < 1 || whole == period)
        return;
    for (size_t row = view->data; row < view->row_count; row++) {
        const char *cell = cell_at(view, csv, row, view->time_column);
        vk_decimal number;
        if (cell && vk_csv_number(cell, csv->point, &number) &&
            fmod(vk_decimal_value(number), whole) != 0)
            return;
    }
    csv->stretch = period / whole;
}

bool vk_preview_find_clock(vk_wave *wave, vk_preview *view, vk_csv *csv, vk_error *error) {
    vk_time fraction = 0;
    if (view->untimed)
        return true;
    bool rigol = take_rigol_axis(view, csv);
    if (!find_time_column(view, csv)) {
        if (view->rate == 0)
            take_axis_from_settings(view, csv);
        return true;
    }
    const char *first = cell_at(view, csv, view->data, view->time_column);
    if (rigol) {
        /* The X column numbers the rows, or is empty. */
        csv->clock = first && *first ? VK_CLOCK_STEPS : VK_CLOCK_ROWS;
    } else if (first && vk_csv_date(first, csv->point, &csv->first_second, &fraction)) {
        csv->clock = VK_CLOCK_DATE;
    } else if (wave->hints.time_step || csv->clock == VK_CLOCK_STEPS) {
        csv->clock = VK_CLOCK_STEPS;
    } else {
        csv->clock = VK_CLOCK_UNITS;
        if (!find_unit(view, csv) && !choose_unit(wave, view, csv, error))
            return false;
        if (view->cuts_period && view->rate > 0)
            find_stretch(view, csv);
    }
    return true;
}

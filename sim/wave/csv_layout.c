/* Every maker's CSV is some remarks, a header row, perhaps a row of units, and the data. They are
 * told apart by what the rows hold, so a hand-made table is read the same way. */
#include "sim/wave/csv.h"

#include <ctype.h>
#include <inttypes.h>
#include <strings.h>

enum { MAX_PREAMBLE = 200, MAX_ROWS = 2000, TEK_TIME_COLUMN = 3 };

typedef struct {
    char *text; /* a copy of the first window, cut into rows */
    char *scratch;
    size_t row_count;
    char *rows[MAX_ROWS];
    size_t data;                /* the first row of it */
    const char *header, *units; /* rows, or NULL */
    char *channel_list;         /* from sigrok's remarks */
    double rate;
    bool sigrok, tektronix;
    size_t name_count, time_column;
    char *names[VK_MAX_CHANNELS + 2];
    char *name_text;
} preview;

static size_t split_copy(preview *view, vk_csv *csv, const char *row) {
    memcpy(view->scratch, row, strlen(row) + 1);
    return vk_csv_split(view->scratch, csv->separator, csv->cells);
}

static void cut_rows(preview *view, bool whole) {
    for (char *at = view->text; *at && view->row_count < MAX_ROWS;) {
        char *stop = at + strcspn(at, "\r\n");
        if (!*stop && !whole)
            break;
        view->rows[view->row_count++] = at;
        at = stop + (*stop != 0) + (stop[0] == '\r' && stop[1] == '\n');
        *stop = 0;
    }
}

static bool is_value(const char *cell, char point) {
    vk_decimal number;
    int64_t second = 0;
    vk_time fraction = 0;
    return vk_csv_number(cell, point, &number) || vk_csv_level(cell) != VK_NO_LEVEL ||
           vk_csv_date(cell, point, &second, &fraction);
}

/* Data begins with a value, and has another beside it. "X,1,2" is a header all the same. */
static bool is_data(preview *view, vk_csv *csv, const char *row, size_t fewest) {
    size_t count = VK_MIN(split_copy(view, csv, row), VK_MAX_CHANNELS);
    size_t first = 0;
    size_t values = 0;
    while (first < count && !*csv->cells[first])
        first++;
    for (size_t i = first; i < count; i++)
        values += is_value(csv->cells[i], csv->point);
    return values >= fewest && is_value(csv->cells[first], csv->point) &&
           (strcasecmp(csv->cells[first], "x") != 0 || view->header);
}

/* sigrok may head its columns with channel numbers alone. */
static bool repeats_channel_list(const preview *view, const char *row) {
    const char *list = view->channel_list;
    for (; list && *list && *list == *row; row++)
        list += 1 + (list[1] == ' ');
    return list && !*list && !*row && !view->header;
}

static bool find_data(preview *view, vk_csv *csv, size_t fewest) {
    view->header = view->units = NULL;
    for (size_t row = 0; row < VK_MIN(view->row_count, MAX_PREAMBLE); row++) {
        const char *text = view->rows[row];
        size_t count = split_copy(view, csv, text);
        if (vk_csv_is_comment(text) || count < fewest)
            continue;
        bool units = view->header && count > 1 && vk_is_one_of(csv->cells[1], "volt volts (v) v");
        view->data = row;
        if (is_data(view, csv, text, fewest) && !repeats_channel_list(view, text))
            return true;
        view->header = units ? view->header : text;
        view->units = units ? text : NULL;
    }
    return false;
}

static bool find_separator(preview *view, vk_csv *csv) {
    view->tektronix = vk_starts_with(view->rows[0] + (*view->rows[0] == '"'), "Record Length") &&
                      (csv->separator = ',', split_copy(view, csv, view->rows[0]) == 5);
    csv->point = '.';
    if (view->tektronix)
        return true;
    for (const char *separator = ";\t,| "; *separator; separator++) {
        csv->separator = *separator;
        csv->point = *separator == ',' ? '.' : ',';
        if (find_data(view, csv, 2))
            return true;
    }
    csv->separator = ',';
    return view->channel_list && find_data(view, csv, 1);
}

static void read_remarks(preview *view) {
    for (size_t row = 0; row < VK_MIN(view->row_count, MAX_PREAMBLE); row++) {
        char *text = view->rows[row];
        char *value = strchr(text, ':');
        if (!vk_csv_is_comment(text))
            continue;
        view->sigrok |= strstr(text, "libsigrok ") != NULL;
        if (!value)
            continue;
        /* A spreadsheet pads a remark with separators. */
        size_t end = strlen(text);
        while (strchr(",;\t\"", text[end - 1]))
            text[--end] = 0;
        if (strcasestr(text, "samplerate:") || strcasestr(text, "sample rate:"))
            vk_parse_quantity(vk_trim(value + 1), "Hz", &view->rate);
        else if (strstr(text, "Channels (") && value[1])
            view->channel_list = vk_trim(value + 1);
    }
}

static bool is_decoder_export(const preview *view) {
    static const char *const marks[] = {"Analyzer Name", "Packet ID", "Decoded Protocol",
                                        "start_time", "Parity Error"};
    for (size_t i = 0; i < VK_COUNT(marks); i++) {
        if (strcasestr(view->rows[0], marks[i]))
            return true;
    }
    return false;
}

/* Whether a heading names time, and in which unit if it says: "Time [us]", "t_ms", "Second". */
static bool names_time(const char *heading, vk_csv_clock *clock, int *unit) {
    vk_word words = vk_word_of("%s", heading);
    char *rest = words.text;
    const char *first = strsep(&rest, " _[(/");
    if (vk_is_one_of(first, "sample samples sequence") && !(rest && vk_starts_with(rest, "time"))) {
        *clock = VK_CLOCK_STEPS;
        return true;
    }
    bool known = strlen(first) > 1 && vk_time_unit(first, unit);
    if (!known && !vk_is_one_of(first, "time t timestamp sample elapsed x x-axis zeit temps"))
        return false;
    while (rest && !known)
        known = vk_time_unit(strsep(&rest, " _[]()"), unit);
    if (known)
        *clock = VK_CLOCK_UNITS;
    return true;
}

static void read_names(preview *view, vk_csv *csv) {
    const char *row = view->header;
    char separator = csv->separator;
    if (view->channel_list && (!row || vk_starts_with(row, "logic") || strstr(row, ",logic"))) {
        /* Its label row gives the kinds of the channels, after a heading for time if any. */
        int kept = !row || vk_starts_with(row, "logic") ? 0 : (int)strcspn(row, ",") + 1;
        sprintf(view->name_text, "%.*s%s", kept, row ? row : "", view->channel_list);
        separator = ',';
    } else if (row) {
        memcpy(view->name_text, row, strlen(row) + 1);
    }
    view->name_count = vk_csv_split(view->name_text, separator, view->names);
}

static bool has_fractions(preview *view, vk_csv *csv) {
    for (size_t row = view->data; row < view->row_count; row++) {
        if (split_copy(view, csv, view->rows[row]) > view->time_column &&
            strpbrk(csv->cells[view->time_column], ".,eE"))
            return true;
    }
    return false;
}

/* Rigol's DS1000Z numbers its rows, and gives their start and step beside the units. */
static bool take_rigol_axis(preview *view, vk_csv *csv) {
    size_t count = view->name_count;
    vk_decimal start;
    vk_decimal step;
    if (!view->units || count < 4 || strcasecmp(view->names[count - 1], "Increment") != 0 ||
        split_copy(view, csv, view->units) != count ||
        !vk_csv_number(csv->cells[count - 2], csv->point, &start) ||
        !vk_csv_number(csv->cells[count - 1], csv->point, &step) || !step.digits)
        return false;
    view->rate = 1 / vk_decimal_value(step);
    view->name_count -= 2;
    csv->clock = VK_CLOCK_STEPS;
    return vk_decimal_time(start, 12, &csv->origin);
}

static bool choose_unit(vk_wave *wave, preview *view, vk_csv *csv, vk_error *error) {
    csv->clock = VK_CLOCK_UNITS;
    csv->unit = 12;
    if (view->sigrok && view->rate > 0) {
        /* sigrok counts in the largest unit that is no longer than a sample. */
        for (int64_t a_second = 1; (double)a_second < view->rate && csv->unit; a_second *= 1000)
            csv->unit -= 3;
    } else if (!has_fractions(view, csv)) {
        return VK_WAVE_FAIL(wave, error,
                            "its time column gives no unit; head it as 'time [us]', "
                            "or give the step with --timescale 1us");
    }
    return true;
}

static bool find_clock(vk_wave *wave, preview *view, vk_csv *csv, vk_error *error) {
    bool named = false;
    for (size_t i = 0; i < view->name_count && (!named || csv->clock == VK_CLOCK_STEPS); i++) {
        vk_csv_clock clock = VK_CLOCK_ROWS;
        if (names_time(view->names[i], &clock, &csv->unit) && !(named && clock == VK_CLOCK_STEPS)) {
            named = true;
            csv->clock = clock;
            view->time_column = i;
        }
    }
    if (take_rigol_axis(view, csv))
        return true;
    size_t count = split_copy(view, csv, view->rows[view->data]);
    vk_time fraction = 0;
    if (view->time_column < count &&
        vk_csv_date(csv->cells[view->time_column], csv->point, &csv->first_second, &fraction)) {
        csv->clock = VK_CLOCK_DATE;
        return true;
    }
    /* With no heading, the first column is time unless it holds levels alone. */
    for (size_t row = view->data; row < view->row_count && !named; row++) {
        named = !vk_csv_is_comment(view->rows[row]) && split_copy(view, csv, view->rows[row]) &&
                vk_csv_level(csv->cells[view->time_column]) == VK_NO_LEVEL;
    }
    if (!named)
        return true;
    if (wave->hints.time_step) {
        csv->clock = VK_CLOCK_STEPS;
        return true;
    }
    return csv->clock != VK_CLOCK_ROWS || choose_unit(wave, view, csv, error);
}

/* The first cell of a column that is not a level decides: a number means volts, text no signal. */
static void classify(preview *view, vk_csv *csv) {
    bool decided[VK_MAX_CHANNELS + 1] = {0};
    for (size_t row = view->data; row < view->row_count; row++) {
        size_t count = split_copy(view, csv, view->rows[row]);
        if (vk_csv_is_comment(view->rows[row]) || !is_data(view, csv, view->rows[row], 1))
            continue;
        for (size_t i = 0; i < VK_MIN(count, csv->column_count); i++) {
            vk_column *column = &csv->columns[i];
            vk_decimal number;
            if (decided[i] || !*csv->cells[i])
                continue;
            decided[i] = vk_csv_level(csv->cells[i]) == VK_NO_LEVEL;
            if (!decided[i])
                column->kind = view->units ? VK_COLUMN_VOLTS : VK_COLUMN_LEVEL;
            else if (vk_csv_number(csv->cells[i], csv->point, &number))
                column->kind = VK_COLUMN_VOLTS;
        }
    }
}

static bool add_signals(vk_wave *wave, preview *view, vk_csv *csv, vk_error *error) {
    csv->plain = csv->clock == VK_CLOCK_UNITS && view->time_column == 0;
    for (size_t i = 0; i < csv->column_count; i++) {
        vk_column *column = &csv->columns[i];
        vk_word number = vk_word_of("%" PRIu32, wave->line_count);
        vk_phrase own = vk_wave_own_name(wave->input.name.text);
        const char *name = view->tektronix ? own.text : number.text;
        if (i < view->name_count && *view->names[i])
            name = view->names[i];
        if (csv->clock != VK_CLOCK_ROWS && i == view->time_column)
            column->kind = VK_COLUMN_TIME;
        else if (vk_is_one_of(name, "sample index") || (i == 0 && view->time_column))
            column->kind = column->kind == VK_COLUMN_LEVEL ? column->kind : VK_COLUMN_IGNORED;
        else if (csv->column_count == 2 && vk_is_one_of(name, "data") && *view->rows[0] == '#')
            column->kind = VK_COLUMN_WORD; /* WaveForms' raw form */
        column->line = wave->line_count;
        column->level = column->kind == VK_COLUMN_WORD ? 0 : VK_NO_LEVEL;
        csv->plain &= i == 0 || column->kind == VK_COLUMN_LEVEL;
        for (unsigned bit = 0; column->kind == VK_COLUMN_WORD && bit < VK_WORD_BITS; bit++) {
            if (!vk_wave_add_channel(wave, vk_word_of("DIO %u", bit).text, error))
                return false;
        }
        bool signal = column->kind == VK_COLUMN_LEVEL || column->kind == VK_COLUMN_VOLTS;
        if (signal && !vk_wave_add_channel(wave, name, error))
            return false;
    }
    return true;
}

static bool take_rate(vk_wave *wave, const preview *view, const vk_csv *csv, vk_error *error) {
    double rate = view->rate;
    if (csv->clock == VK_CLOCK_STEPS && wave->hints.time_step)
        rate = (double)VK_SECOND / (double)wave->hints.time_step;
    bool counted = csv->clock == VK_CLOCK_ROWS || csv->clock == VK_CLOCK_STEPS;
    bool ok = (!counted && rate == 0) || vk_wave_set_rate(wave, rate, error);
    wave->sampled = true;
    wave->started = false;
    return ok;
}

static bool examine(vk_wave *wave, preview *view, vk_csv *csv, vk_error *error) {
    if (!view->row_count)
        return VK_WAVE_FAIL(wave, error,
                            "is not a waveform that vksim knows: its first line is "
                            "longer than the limit of 128 KiB for a table");
    if (is_decoder_export(view))
        return VK_WAVE_FAIL(wave, error,
                            "is a protocol decoder's export, which has no pin levels; "
                            "export the raw digital channels instead (Saleae: File > Export Data)");
    read_remarks(view);
    if (!find_separator(view, csv))
        return VK_WAVE_FAIL(wave, error,
                            "is not a waveform that vksim knows: it is neither a VCD "
                            "nor a table with rows of times and levels; export the pins as one");
    read_names(view, csv);
    csv->first_line = view->data;
    csv->column_count = split_copy(view, csv, view->rows[view->data]);
    if (VK_MAX(csv->column_count, view->name_count) > VK_MAX_CHANNELS)
        return VK_WAVE_FAIL(wave, error, "is past the limit of %d columns", VK_MAX_CHANNELS);
    if (view->tektronix) {
        view->time_column = TEK_TIME_COLUMN;
        csv->columns[TEK_TIME_COLUMN + 1].kind = VK_COLUMN_VOLTS;
        csv->clock = VK_CLOCK_UNITS;
        csv->unit = 12;
    } else if (find_clock(wave, view, csv, error)) {
        csv->column_count = VK_MAX(csv->column_count, view->name_count);
        classify(view, csv);
    } else {
        return false;
    }
    return add_signals(wave, view, csv, error) && take_rate(wave, view, csv, error);
}

bool vk_csv_find_layout(vk_wave *wave, vk_csv *csv, vk_error *error) {
    size_t size = (size_t)(wave->input.end - wave->input.at) + 1;
    preview *view = calloc(1, sizeof *view + 3 * size);
    if (!view)
        return VK_NO_MEMORY(error);
    view->text = (char *)(view + 1);
    view->scratch = view->text + size;
    view->name_text = view->scratch + size;
    memcpy(view->text, wave->input.at, size - 1);
    cut_rows(view, wave->input.ended);
    bool ok = examine(wave, view, csv, error);
    free(view);
    return ok;
}

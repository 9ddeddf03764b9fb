/* What each column of a table is, and how the table tells time. */
#include "sim/waveform/formats/csv_preview.h"

#include <inttypes.h>
#include <strings.h>

enum { TEK_TIME_COLUMN = 3 };

static bool is_channel_kind(const char *label) {
    return vk_is_one_of(label, "logic") || vk_heading_volts(label) > 0;
}

/* sigrok lists the names in a remark. Its label row, if any, may give only the channels' kinds,
 * after a heading for time. */
static void read_names(vk_preview *view, vk_csv *csv) {
    const char *row = view->header ? view->header : "";
    size_t labels = vk_preview_split(view, csv, row);
    if (!view->channel_list || (labels && !is_channel_kind(csv->cells[labels > 1]))) {
        memcpy(view->name_text, row, strlen(row) + 1);
        view->name_count = vk_csv_split(view->name_text, csv->separator, view->names);
        return;
    }
    vk_short_string heading = vk_format_short("%s", labels ? csv->cells[0] : "time");
    size_t channels = 1;
    for (const char *at = view->channel_list; *at; at++)
        channels += *at == ',';
    view->untimed = csv->column_count <= channels;
    sprintf(view->name_text, "%s%s%s", view->untimed ? "" : heading.text, view->untimed ? "" : ",",
            view->channel_list);
    view->name_count = vk_csv_split(view->name_text, ',', view->names);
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

/* Rigol's DS1000Z numbers its rows, and gives their start and step beside the units. */
static bool take_rigol_axis(vk_preview *view, vk_csv *csv) {
    size_t count = view->name_count;
    vk_decimal start;
    vk_decimal step;
    if (!view->units || count < 4 || strcasecmp(view->names[count - 1], "Increment") != 0 ||
        vk_preview_split(view, csv, view->units) != count ||
        !vk_csv_number(csv->cells[count - 2], csv->point, &start) ||
        !vk_csv_number(csv->cells[count - 1], csv->point, &step) || !step.digits)
        return false;
    view->rate = 1 / vk_decimal_value(step);
    view->name_count -= 2;
    csv->clock = VK_CLOCK_STEPS;
    return vk_decimal_time(start, 12, &csv->origin);
}

static bool choose_unit(vk_wave *wave, vk_preview *view, vk_csv *csv, vk_error *error) {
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

static bool is_remark(const vk_preview *view, const vk_csv *csv, size_t row) {
    return vk_csv_is_comment(view->rows[row], csv->separator);
}

/* A column of times wins over one that counts samples. */
static bool find_time_column(vk_preview *view, vk_csv *csv) {
    bool found = false;
    for (size_t i = 0; i < view->name_count; i++) {
        bool counts = vk_heading_counts_samples(view->names[i]);
        if (!vk_heading_names_time(view->names[i]) || (found && counts))
            continue;
        found = true;
        view->time_column = i;
        csv->clock = counts ? VK_CLOCK_STEPS : VK_CLOCK_ROWS;
        if (!counts)
            break;
    }
    /* With no such heading, the first column is time unless it holds levels alone. */
    size_t rows = 0;
    size_t others = 0;
    for (size_t row = view->data; row < view->row_count && !found; row++) {
        if (is_remark(view, csv, row) || !vk_preview_split(view, csv, view->rows[row]))
            continue;
        rows++;
        others += *csv->cells[0] && vk_csv_level(csv->cells[0]) == VK_NO_LEVEL;
    }
    return found || others > rows / 4;
}

static bool find_unit(vk_preview *view, vk_csv *csv) {
    size_t column = view->time_column;
    if (column < view->name_count && vk_heading_unit(view->names[column], &csv->unit))
        return true;
    return view->units && vk_preview_split(view, csv, view->units) > column &&
           vk_heading_unit(vk_format_short("(%s)", csv->cells[column]).text, &csv->unit);
}

static bool find_clock(vk_wave *wave, vk_preview *view, vk_csv *csv, vk_error *error) {
    vk_time fraction = 0;
    if (view->untimed || !find_time_column(view, csv) || take_rigol_axis(view, csv))
        return true;
    if (view->time_column < vk_preview_split(view, csv, view->rows[view->data]) &&
        vk_csv_date(csv->cells[view->time_column], csv->point, &csv->first_second, &fraction))
        csv->clock = VK_CLOCK_DATE;
    else if (wave->hints.time_step || csv->clock == VK_CLOCK_STEPS)
        csv->clock = VK_CLOCK_STEPS;
    else if (find_unit(view, csv))
        csv->clock = VK_CLOCK_UNITS;
    else
        return choose_unit(wave, view, csv, error);
    return true;
}

/* How many cells of each sort a column has. */
typedef struct {
    uint16_t lows, highs, unknowns, numbers, words;
} tally;

static void count_cell(tally *seen, const char *cell, char point) {
    vk_decimal number;
    vk_level level = vk_csv_level(cell);
    if (level == VK_LOW || level == VK_HIGH)
        ++*(level == VK_LOW ? &seen->lows : &seen->highs);
    else if (level != VK_NO_LEVEL)
        seen->unknowns++;
    else if (*cell)
        ++*(vk_csv_number(cell, point, &number) ? &seen->numbers : &seen->words);
}

/* A stray cell does not change what its column is: it is reported when its row is read.
 * In WaveForms' files, more text than that marks a decoded bus. */
static vk_column_kind kind_of(tally seen, bool in_volts, bool digilent) {
    int values = seen.lows + seen.highs + seen.numbers;
    bool text = seen.words > 1 && (digilent || values < 4 * seen.words);
    if (text || (!values && (seen.words || !seen.unknowns)))
        return VK_COLUMN_IGNORED;
    return in_volts || seen.numbers > (seen.lows && seen.highs > 1) ? VK_COLUMN_VOLTS
                                                                    : VK_COLUMN_LEVEL;
}

static void classify(vk_preview *view, vk_csv *csv) {
    tally seen[VK_MAX_CHANNELS] = {0};
    for (size_t row = view->data; row < view->row_count; row++) {
        size_t count = is_remark(view, csv, row) ? 0 : vk_preview_split(view, csv, view->rows[row]);
        for (size_t i = 0; i < VK_MIN(count, csv->column_count); i++)
            count_cell(&seen[i], csv->cells[i], csv->point);
    }
    size_t units = view->units ? vk_preview_split(view, csv, view->units) : 0;
    for (size_t i = 0; i < csv->column_count; i++) {
        double volts = i < units ? vk_heading_volts(csv->cells[i]) : 0;
        csv->columns[i].kind = kind_of(seen[i], volts > 0, view->digilent);
        csv->columns[i].scale = volts > 0 ? volts : 1;
    }
}

static bool add_signals(vk_wave *wave, vk_preview *view, vk_csv *csv, vk_error *error) {
    csv->plain = csv->clock == VK_CLOCK_UNITS && view->time_column == 0;
    for (size_t i = 0; i < csv->column_count; i++) {
        vk_column *column = &csv->columns[i];
        vk_short_string number = vk_format_short("%" PRIu32, wave->line_count);
        vk_string own = vk_wave_own_name(wave->input.name.text);
        const char *name = view->tektronix ? own.text : number.text;
        if (i < view->name_count && *view->names[i])
            name = view->names[i];
        if (csv->clock != VK_CLOCK_ROWS && i == view->time_column)
            column->kind = VK_COLUMN_TIME;
        else if (vk_is_one_of(name, "sample index") || (i == 0 && view->time_column))
            column->kind = column->kind == VK_COLUMN_LEVEL ? column->kind : VK_COLUMN_IGNORED;
        else if (csv->column_count == 2 && vk_is_one_of(name, "data") && view->digilent)
            column->kind = VK_COLUMN_WORD; /* WaveForms' raw form */
        column->line = wave->line_count;
        column->level = column->kind == VK_COLUMN_WORD ? 0 : VK_NO_LEVEL;
        csv->plain &= i == 0 || column->kind == VK_COLUMN_LEVEL;
        for (unsigned bit = 0; column->kind == VK_COLUMN_WORD && bit < VK_WORD_BITS; bit++) {
            if (!vk_wave_add_channel(wave, vk_format_short("DIO %u", bit).text, error))
                return false;
        }
        bool signal = column->kind == VK_COLUMN_LEVEL || column->kind == VK_COLUMN_VOLTS;
        if (signal && !vk_wave_add_channel(wave, name, error))
            return false;
    }
    return true;
}

static bool take_rate(vk_wave *wave, const vk_preview *view, const vk_csv *csv, vk_error *error) {
    double rate = view->rate;
    if (csv->clock == VK_CLOCK_STEPS && wave->hints.time_step)
        rate = (double)VK_SECOND / (double)wave->hints.time_step;
    bool counted = csv->clock == VK_CLOCK_ROWS || csv->clock == VK_CLOCK_STEPS;
    bool ok = (!counted && rate == 0) || vk_wave_set_rate(wave, rate, error);
    wave->sampled = true;
    wave->started = false;
    return ok;
}

static bool examine(vk_wave *wave, vk_preview *view, vk_csv *csv, vk_error *error) {
    csv->first_line = view->data;
    csv->column_count = vk_preview_split(view, csv, view->rows[view->data]);
    read_names(view, csv);
    if (VK_MAX(csv->column_count, view->name_count) > VK_MAX_CHANNELS)
        return VK_WAVE_FAIL(wave, error, "is past the limit of %d columns", VK_MAX_CHANNELS);
    if (view->tektronix) {
        view->time_column = TEK_TIME_COLUMN;
        csv->columns[TEK_TIME_COLUMN + 1] = (vk_column){.kind = VK_COLUMN_VOLTS, .scale = 1};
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
    vk_preview *view = vk_preview_make(wave, csv, error);
    bool ok = view && examine(wave, view, csv, error);
    free(view);
    return ok;
}

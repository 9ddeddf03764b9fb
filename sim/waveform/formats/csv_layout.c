/* Finds out what each column of a table holds. */
#include "sim/waveform/formats/csv_preview.h"

#include <inttypes.h>
#include <strings.h>

enum { TEK_TIME_COLUMN = 3 };

static bool is_channel_kind(const char *label) {
    return vk_is_one_of(label, "logic") || vk_heading_volts(label) > 0;
}

/* Reads the column names, from the header row or from sigrok's comments.
 * sigrok lists the channel names in a comment. Its header row is optional.
 * That row may hold only a time heading and then the kind of each channel, such as "logic". */
static void read_names(vk_preview *view, vk_csv *csv) {
    const char *row = view->header ? view->header : "";
    size_t labels = vk_preview_split(view, csv, row);
    size_t first_channel = labels > 1 ? 1 : 0; /* skip the time heading */
    if (!view->channel_list || (labels && !is_channel_kind(csv->cells[first_channel]))) {
        memcpy(view->name_text, row, strlen(row) + 1);
        view->name_count = vk_csv_split(view->name_text, csv->separator, view->names);
        return;
    }
    vk_short_string heading = vk_format_short("%s", labels ? csv->cells[0] : "time");
    size_t channels = 1;
    for (const char *at = view->channel_list; *at; at++) {
        if (*at == ',')
            channels++;
    }
    view->untimed = csv->column_count <= channels;
    if (view->untimed)
        sprintf(view->name_text, "%s", view->channel_list);
    else
        sprintf(view->name_text, "%s,%s", heading.text, view->channel_list);
    view->name_count = vk_csv_split(view->name_text, ',', view->names);
}

/* How many cells of each kind a column has. */
typedef struct {
    uint16_t lows, highs, unknowns, numbers, words;
} tally;

static void count_cell(tally *seen, const char *cell, char point) {
    vk_decimal number;
    vk_level level = vk_csv_level(cell);
    if (level == VK_LOW)
        seen->lows++;
    else if (level == VK_HIGH)
        seen->highs++;
    else if (level != VK_NO_LEVEL)
        seen->unknowns++;
    else if (*cell && vk_csv_number(cell, point, &number))
        seen->numbers++;
    else if (*cell)
        seen->words++;
}

/* Decides what a column holds.
 * One stray cell does not change the result. That cell is reported when its row is read. */
static vk_column_kind kind_of(tally seen, bool in_volts, bool digilent) {
    enum { MIN_VALUES_PER_WORD = 4 }; /* with fewer values than this, the column is text */
    int values = seen.lows + seen.highs + seen.numbers;
    /* In a WaveForms file, more than one cell of text means a decoded bus. */
    if (seen.words > 1 && (digilent || values < MIN_VALUES_PER_WORD * seen.words))
        return VK_COLUMN_IGNORED;
    bool only_unknowns = seen.unknowns && !seen.words;
    if (!values && !only_unknowns)
        return VK_COLUMN_IGNORED;
    /* In a column that clearly holds levels, one other number is a stray cell, not a voltage. */
    bool clearly_levels = seen.lows > 0 && seen.highs > 1;
    int stray_numbers_allowed = clearly_levels ? 1 : 0;
    if (in_volts || seen.numbers > stray_numbers_allowed)
        return VK_COLUMN_VOLTS;
    return VK_COLUMN_LEVEL;
}

static void classify(vk_preview *view, vk_csv *csv) {
    tally seen[VK_MAX_CHANNELS] = {0};
    for (size_t row = view->data; row < view->row_count; row++) {
        size_t count = vk_csv_is_comment(view->rows[row], csv->separator)
                           ? 0
                           : vk_preview_split(view, csv, view->rows[row]);
        for (size_t i = 0; i < VK_MIN(count, csv->column_count); i++)
            count_cell(&seen[i], csv->cells[i], csv->point);
    }
    size_t units = view->units ? vk_preview_split(view, csv, view->units) : 0;
    for (size_t i = 0; i < csv->column_count; i++) {
        double volts = i < units ? vk_heading_volts(csv->cells[i]) : 0;
        csv->columns[i].kind = kind_of(seen[i], volts > 0, view->digilent);
        if (volts == 0 && i < view->name_count)
            volts = vk_heading_volts_after_name(view->names[i]);
        csv->columns[i].scale = volts > 0 ? volts : 1;
    }
}

static bool add_signals(vk_wave *wave, vk_preview *view, vk_csv *csv, vk_error *error) {
    csv->plain = csv->clock == VK_CLOCK_UNITS && view->time_column == 0;
    for (size_t i = 0; i < csv->column_count; i++) {
        vk_column *column = &csv->columns[i];
        vk_short_string number = vk_format_short("%" PRIu32, wave->line_count);
        vk_string file_name = vk_wave_own_name(wave->input.name.text);
        const char *name = view->tektronix ? file_name.text : number.text;
        if (i < view->name_count && *view->names[i])
            name = view->names[i];
        bool may_be_row_number =
            vk_is_one_of(name, "sample index") || (i == 0 && view->time_column != 0);
        if (csv->clock != VK_CLOCK_ROWS && i == view->time_column) {
            column->kind = VK_COLUMN_TIME;
        } else if (may_be_row_number) {
            if (column->kind != VK_COLUMN_LEVEL)
                column->kind = VK_COLUMN_IGNORED;
        } else if (csv->column_count == 2 && vk_is_one_of(name, "data") && view->digilent) {
            column->kind = VK_COLUMN_WORD; /* WaveForms' raw data export */
        }
        column->line = wave->line_count;
        column->level = column->kind == VK_COLUMN_WORD ? 0 : VK_NO_LEVEL;
        if (i > 0 && column->kind != VK_COLUMN_LEVEL)
            csv->plain = false;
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
    bool needs_rate = csv->clock == VK_CLOCK_ROWS || csv->clock == VK_CLOCK_STEPS;
    bool ok = true;
    if (needs_rate || rate != 0)
        ok = vk_wave_set_rate(wave, rate, error);
    wave->sampled = true;
    return ok;
}

static bool examine(vk_wave *wave, vk_preview *view, vk_csv *csv, vk_error *error) {
    csv->first_line = view->first_lines[view->data];
    csv->column_count = vk_preview_split(view, csv, view->rows[view->data]);
    read_names(view, csv);
    if (VK_MAX(csv->column_count, view->name_count) > VK_MAX_CHANNELS)
        return VK_WAVE_FAIL(wave, error, "is past the limit of %d columns", VK_MAX_CHANNELS);
    csv->from_saleae = view->name_count && (strcmp(view->names[0], "Time [s]") == 0 ||
                                            strcmp(view->names[0], "Time[s]") == 0);
    if (view->tektronix) {
        view->time_column = TEK_TIME_COLUMN;
        csv->columns[TEK_TIME_COLUMN + 1] = (vk_column){.kind = VK_COLUMN_VOLTS, .scale = 1};
        csv->clock = VK_CLOCK_UNITS;
        csv->unit = VK_CSV_UNIT_SECONDS;
    } else if (vk_preview_find_clock(wave, view, csv, error)) {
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

/* Every maker's CSV is some remarks, a header row, perhaps a row of units, and the data. They are
 * told apart by what the rows hold, so a hand-made table is read the same way. */
#include "sim/waveform/formats/csv_preview.h"

#include <ctype.h>
#include <strings.h>

enum { MAX_PREAMBLE = 200 };

static const char word_ends[] = " _[]()/";

bool vk_heading_unit(const char *heading, int *unit) {
    vk_short_string words = vk_format_short("%s", heading);
    char *rest = words.text;
    for (const char *word; (word = strsep(&rest, word_ends));) {
        /* An S at the start is the name of a signal. */
        if ((word != words.text || strlen(word) > 1) && vk_time_unit(word, unit))
            return true;
    }
    return false;
}

static vk_short_string first_word(const char *heading) {
    return vk_format_short("%.*s", (int)VK_MIN(strcspn(heading, word_ends), 32), heading);
}

bool vk_heading_counts_samples(const char *heading) {
    return vk_is_one_of(first_word(heading).text, "sample samples sequence") &&
           !strcasestr(heading, "time");
}

bool vk_heading_names_time(const char *heading) {
    int unit = 0;
    vk_short_string first = first_word(heading);
    return vk_heading_unit(first.text, &unit) || vk_heading_counts_samples(heading) ||
           vk_is_one_of(first.text, "time t timestamp sample elapsed x x-axis zeit temps");
}

double vk_heading_volts(const char *heading) {
    vk_short_string word = first_word(heading + strspn(heading, word_ends));
    return vk_is_one_of(word.text, "v volt volts") ? 1 : vk_is_one_of(word.text, "mv") ? 1e-3 : 0;
}

size_t vk_preview_split(vk_preview *view, vk_csv *csv, const char *row) {
    memcpy(view->scratch, row, strlen(row) + 1);
    return vk_csv_split(view->scratch, csv->separator, csv->cells);
}

static void cut_rows(vk_preview *view, bool whole) {
    vk_plain_spaces(view->text);
    for (char *at = view->text; *at && view->row_count < VK_PREVIEW_ROWS;) {
        char *stop = at + strcspn(at, "\r\n");
        if (!*stop && !whole)
            break;
        view->rows[view->row_count++] = at;
        at = stop + (*stop != 0) + (stop[0] == '\r' && stop[1] == '\n');
        *stop = 0;
    }
}

/* What a row's cells look like. */
typedef struct {
    size_t count, filled, values, levels, units;
    bool opens_with_value, opens_with_x, names_time;
} row_shape;

static row_shape shape_of(vk_preview *view, vk_csv *csv, const char *row) {
    row_shape shape = {.count = vk_preview_split(view, csv, row)};
    for (size_t i = 0; i < VK_MIN(shape.count, VK_MAX_CHANNELS); i++) {
        const char *cell = csv->cells[i];
        vk_decimal number;
        int64_t second = 0;
        vk_time fraction = 0;
        int unit = 0;
        if (!*cell)
            continue;
        bool level = vk_csv_level(cell) != VK_NO_LEVEL;
        bool value = level || vk_csv_number(cell, csv->point, &number) ||
                     vk_csv_date(cell, csv->point, &second, &fraction);
        if (!shape.filled++) {
            shape.opens_with_value = value;
            shape.opens_with_x = strcasecmp(cell, "x") == 0;
        }
        shape.values += value;
        shape.levels += level;
        shape.names_time |= !value && vk_heading_names_time(cell);
        shape.units += vk_heading_volts(cell) > 0 || strcmp(cell, "-") == 0 ||
                       vk_time_unit(first_word(cell + strspn(cell, word_ends)).text, &unit);
    }
    return shape;
}

/* sigrok may head its columns with channel numbers alone. */
static bool repeats_channel_list(const vk_preview *view, const char *row) {
    const char *list = view->channel_list;
    for (; list && *list && *list == *row; row++)
        list += 1 + (list[1] == ' ');
    return list && !*list && !*row && !view->header;
}

/* Data begins with a value, and has another beside it. "X,1,2" is a header all the same. */
static bool is_data(const vk_preview *view, const char *row, row_shape shape, size_t fewest) {
    return shape.values >= fewest && shape.opens_with_value &&
           (!shape.opens_with_x || view->header) && !repeats_channel_list(view, row);
}

static bool is_units(const vk_csv *csv, row_shape shape, row_shape header) {
    if (header.count && shape.count > 1 && vk_heading_volts(csv->cells[1]) > 0)
        return true;
    return header.names_time && shape.units == shape.filled && shape.count <= header.count;
}

/* A first row with one bad cell must be reported, not taken for a second header. */
static bool is_spoilt_data(row_shape shape, row_shape header) {
    if (shape.names_time || shape.opens_with_x || shape.values + 1 != shape.filled)
        return false;
    return shape.levels >= 3 || (shape.values && shape.count == header.count &&
                                 (header.names_time || (!header.values && header.count > 2)));
}

/* NumPy and gnuplot put the header in a remark. */
static void take_header_from_remark(vk_preview *view, vk_csv *csv, size_t columns) {
    const char *remark = view->data ? view->rows[view->data - 1] : "";
    if (*remark != '#')
        return;
    remark += remark[1] != csv->separator;
    if (shape_of(view, csv, remark).count == columns)
        view->header = remark;
}

typedef struct {
    size_t data;
    const char *header, *units;
} table_start;

static bool find_data(vk_preview *view, vk_csv *csv, size_t fewest) {
    row_shape header = {0};
    table_start spoilt = {.data = SIZE_MAX};
    view->header = view->units = NULL;
    for (size_t row = 0; row < VK_MIN(view->row_count, MAX_PREAMBLE); row++) {
        const char *text = view->rows[row];
        row_shape shape = shape_of(view, csv, text);
        if (vk_csv_is_comment(text, csv->separator) || !shape.count)
            continue;
        if (is_units(csv, shape, header)) {
            view->units = text;
        } else if (is_data(view, text, shape, fewest)) {
            view->data = row;
            if (spoilt.data != SIZE_MAX) {
                view->data = spoilt.data;
                view->header = spoilt.header;
                view->units = spoilt.units;
            } else if (header.count != shape.count) {
                take_header_from_remark(view, csv, shape.count);
            }
            return true;
        } else if (shape.count >= fewest) {
            bool bad = is_spoilt_data(shape, header);
            spoilt = (table_start){bad ? row : SIZE_MAX, view->header, view->units};
            header = shape;
            view->header = text;
            view->units = NULL;
        }
    }
    return false;
}

/* With no row that looks like data, the one under a header is read, so that it can be faulted. */
static bool find_header(vk_preview *view, vk_csv *csv) {
    view->header = view->units = NULL;
    for (view->data = 0; view->data < VK_MIN(view->row_count, MAX_PREAMBLE); view->data++) {
        const char *text = view->rows[view->data];
        row_shape shape = shape_of(view, csv, text);
        if (vk_csv_is_comment(text, csv->separator) || shape.count < 2)
            continue;
        if (view->header && shape.values)
            return true;
        if (shape.names_time && !view->header)
            view->header = text;
    }
    return view->header;
}

/* Between commas, "1,234" may hold a thousands mark, but "0,001" cannot. */
static bool quotes_decimal_commas(const vk_preview *view) {
    for (size_t row = 0; row < view->row_count; row++) {
        const char *at = strstr(view->rows[row], "\"0,");
        if (at && isdigit((unsigned char)at[3]))
            return true;
    }
    return false;
}

static bool find_separator(vk_preview *view, vk_csv *csv) {
    csv->separator = ',';
    csv->point = '.';
    view->tektronix = vk_starts_with(view->rows[0] + (*view->rows[0] == '"'), "Record Length") &&
                      vk_preview_split(view, csv, view->rows[0]) == 5;
    if (view->tektronix)
        return true;
    for (const char *separator = ";\t,| "; *separator; separator++) {
        csv->separator = *separator;
        csv->point = *separator != ',' || quotes_decimal_commas(view) ? ',' : '.';
        if (find_data(view, csv, 2))
            return true;
    }
    csv->point = '.';
    for (const char *separator = ",;\t"; *separator; separator++) {
        csv->separator = *separator;
        if ((view->channel_list && find_data(view, csv, 1)) || find_header(view, csv))
            return true;
    }
    return false;
}

static void read_remarks(vk_preview *view) {
    for (size_t row = 0; row < VK_MIN(view->row_count, MAX_PREAMBLE); row++) {
        char *text = view->rows[row];
        char *value = strchr(text, ':');
        if (!vk_csv_is_comment(text, ','))
            continue;
        view->sigrok |= strcasestr(text, "libsigrok ") != NULL;
        view->digilent |= strcasestr(text, "Digilent") != NULL;
        bool rate = strcasestr(text, "samplerate:") || strcasestr(text, "sample rate:");
        if (!value || (!rate && !strcasestr(text, "Channels (")))
            continue;
        /* A spreadsheet pads a remark with separators. */
        size_t end = strlen(text);
        while (strchr(",;\t\" ", text[end - 1]))
            text[--end] = 0;
        if (rate)
            vk_parse_quantity(vk_trim(value + 1), "Hz", &view->rate);
        else if (value[1])
            view->channel_list = vk_trim(value + 1);
    }
}

static bool is_decoder_export(const vk_preview *view) {
    static const char *const marks[] = {"Analyzer Name", "Packet ID",    "Decoded Protocol",
                                        "start_time",    "Parity Error", "Id,Time[",
                                        "i2c-1: ",       "spi-1: "};
    for (size_t row = 0; row < VK_MIN(view->row_count, 5); row++) {
        for (size_t i = 0; i < VK_COUNT(marks); i++) {
            if (!vk_csv_is_comment(view->rows[row], ',') && strcasestr(view->rows[row], marks[i]))
                return true;
        }
    }
    return false;
}

static const char *problem_with(vk_preview *view, vk_csv *csv) {
    if (!view->row_count)
        return "is not a waveform that vksim knows: its first line is longer than the limit of "
               "128 KiB for a table";
    if (is_decoder_export(view))
        return "is a protocol decoder's export, which has no pin levels; export the raw digital "
               "channels instead (Saleae: File > Export Data)";
    read_remarks(view);
    if (!find_separator(view, csv))
        return "is not a waveform that vksim knows: it is neither a VCD nor a table with rows of "
               "times and levels in its first 200 lines; export the pins as one";
    if (view->data == VK_MIN(view->row_count, MAX_PREAMBLE))
        return "has a header, but no row of times and levels under it; export it again";
    return NULL;
}

vk_preview *vk_preview_make(vk_wave *wave, vk_csv *csv, vk_error *error) {
    size_t size = (size_t)(wave->input.end - wave->input.at) + 1;
    vk_preview *view = calloc(1, sizeof *view + 3 * size);
    if (!view) {
        (void)VK_NO_MEMORY(error);
        return NULL;
    }
    view->scratch = view->text + size;
    view->name_text = view->scratch + size;
    memcpy(view->text, wave->input.at, size - 1);
    cut_rows(view, wave->input.ended);
    const char *problem = problem_with(view, csv);
    if (!problem)
        return view;
    (void)VK_WAVE_FAIL(wave, error, "%s", problem);
    free(view);
    return NULL;
}

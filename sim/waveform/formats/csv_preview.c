/* Every vendor's CSV has the same parts: comments, a header row, an optional row of units, and
 * data. Each part is recognised by its content, so a hand-written table is read in the same way. */
#include "sim/waveform/formats/csv_preview.h"

#include <ctype.h>
#include <strings.h>

enum {
    MAX_PREAMBLE = 200,   /* the data must start within this many rows */
    MAX_WORD_LENGTH = 32, /* longer than any word that is looked for in a heading */
    TEKTRONIX_COLUMNS = 5,
    DECODER_MARKER_ROWS = 5 /* how many rows are searched for the markers of a decoder's export */
};

static const char word_ends[] = " _[]()/";
static const char separators[] = ";\t,| "; /* in the order in which they are tried */

bool vk_heading_unit(const char *heading, int *unit) {
    vk_short_string words = vk_format_short("%s", heading);
    char *rest = words.text;
    while (rest) {
        const char *word = strsep(&rest, word_ends);
        /* A single S at the start is the name of a signal. It does not mean seconds. */
        bool is_signal_name = word == words.text && strlen(word) <= 1;
        if (!is_signal_name && vk_time_unit(word, unit))
            return true;
    }
    return false;
}

static vk_short_string first_word(const char *heading) {
    return vk_format_short("%.*s", (int)VK_MIN(strcspn(heading, word_ends), MAX_WORD_LENGTH),
                           heading);
}

bool vk_heading_counts_samples(const char *heading) {
    return vk_is_one_of(first_word(heading).text, "sample samples sequence") &&
           !strcasestr(heading, "time");
}

bool vk_heading_names_time(const char *heading) {
    int unit = 0;
    vk_short_string first = first_word(heading);
    return vk_heading_unit(first.text, &unit) || vk_heading_counts_samples(heading) ||
           vk_is_one_of(first.text,
                        "time t timestamp sample elapsed epoch unix x x-axis zeit temps");
}

double vk_heading_volts(const char *heading) {
    vk_short_string word = first_word(heading + strspn(heading, word_ends));
    if (vk_is_one_of(word.text, "v volt volts"))
        return 1;
    return vk_is_one_of(word.text, "mv") ? 1e-3 : 0;
}

double vk_heading_volts_after_name(const char *heading) {
    double volts = 0;
    for (const char *at = heading; *at && volts == 0 && (at = strpbrk(at + 1, "_[(/"));)
        volts = vk_heading_volts(at);
    return volts;
}

size_t vk_preview_split(vk_preview *view, vk_csv *csv, const char *row) {
    memcpy(view->scratch, row, strlen(row) + 1);
    return vk_csv_split(view->scratch, csv->separator, csv->cells);
}

static void split_into_rows(vk_preview *view, bool is_whole_file) {
    vk_plain_spaces(view->text);
    size_t line = 0;
    for (char *at = view->text; *at && view->row_count < VK_PREVIEW_ROWS; line++) {
        size_t size = 0;
        /* The separator is not known yet, so any of them may come before a quote. */
        if (vk_csv_folding(at, separators, &size) != VK_ROW_FOLDED)
            size = strcspn(at, "\r\n");
        char *row = at;
        char *stop = at + size;
        if (!*stop && !is_whole_file)
            break; /* this row continues after the window */
        view->first_lines[view->row_count] = (uint32_t)line;
        view->rows[view->row_count++] = row;
        at = stop;
        if (*at == '\r')
            at++;
        if (*at == '\n')
            at++;
        *stop = 0;
        line += vk_csv_unfold(row);
    }
}

/* A summary of the cells in one row. */
typedef struct {
    size_t count;  /* all cells */
    size_t filled; /* cells that are not empty */
    size_t values; /* cells that hold a level, a number or a date */
    size_t levels, units;
    bool starts_with_value, starts_with_x; /* about the first cell that is not empty */
    bool ends_with_increment;              /* as the header of a Rigol export does */
    bool names_time;                       /* a cell looks like the heading of a time column */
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
        if (shape.filled == 0) {
            shape.starts_with_value = value;
            shape.starts_with_x = strcasecmp(cell, "x") == 0;
        }
        shape.filled++;
        shape.ends_with_increment = strcasecmp(cell, "Increment") == 0;
        if (value)
            shape.values++;
        else if (vk_heading_names_time(cell))
            shape.names_time = true;
        if (level)
            shape.levels++;
        if (vk_heading_volts(cell) > 0 || strcmp(cell, "-") == 0 ||
            vk_time_unit(first_word(cell + strspn(cell, word_ends)).text, &unit))
            shape.units++;
    }
    return shape;
}

/* sigrok's header row may hold only channel numbers, which look like data.
 * Such a row is the same as the channel list, except for the list's spaces. */
static bool repeats_channel_list(const vk_preview *view, const char *row) {
    const char *list = view->channel_list;
    if (!list || view->header)
        return false;
    while (*list && *list == *row) {
        row++;
        list++;
        if (*list == ' ')
            list++;
    }
    return !*list && !*row;
}

/* A data row starts with a value, and has at least `min_cells` values.
 * "X,1,2" is a header, although X is also a level. */
static bool is_data(const vk_preview *view, const char *row, row_shape shape, size_t min_cells) {
    return shape.values >= min_cells && shape.starts_with_value &&
           (!shape.starts_with_x || view->header) && !repeats_channel_list(view, row);
}

static bool is_units(const vk_csv *csv, row_shape shape, row_shape header) {
    if (header.count && shape.count > 1 && vk_heading_volts(csv->cells[1]) > 0)
        return true;
    if (header.ends_with_increment && shape.count == header.count && !shape.starts_with_value)
        return true;
    return header.names_time && shape.units == shape.filled && shape.count <= header.count;
}

/* Whether the row looks like data with exactly one bad cell.
 * If the first data row is like that, it must be reported, and not mistaken for a second header. */
static bool is_damaged_data(row_shape shape, row_shape header) {
    enum { LEVELS_THAT_MEAN_DATA = 3 };
    if (shape.names_time || shape.starts_with_x || shape.values + 1 != shape.filled)
        return false;
    if (shape.levels >= LEVELS_THAT_MEAN_DATA)
        return true;
    /* With fewer levels, the row must fit under a row that is clearly a header. */
    bool header_is_clear = header.names_time || (!header.values && header.count > 2);
    return header_is_clear && shape.values && shape.count == header.count;
}

/* NumPy and gnuplot put the header in a comment. */
static void take_header_from_comment(vk_preview *view, vk_csv *csv, size_t columns) {
    const char *comment = view->data ? view->rows[view->data - 1] : "";
    if (*comment != '#')
        return;
    /* Skip the #, unless it is a whole cell. */
    if (comment[1] != csv->separator)
        comment++;
    if (shape_of(view, csv, comment).count == columns)
        view->header = comment;
}

typedef struct {
    size_t data;
    const char *header, *units;
} table_start;

static bool find_data(vk_preview *view, vk_csv *csv, size_t min_cells) {
    row_shape header = {0};
    table_start damaged = {.data = SIZE_MAX}; /* SIZE_MAX: there is no damaged first row */
    view->header = view->units = NULL;
    for (size_t row = 0; row < VK_MIN(view->row_count, MAX_PREAMBLE); row++) {
        const char *text = view->rows[row];
        row_shape shape = shape_of(view, csv, text);
        if (vk_csv_is_comment(text, csv->separator) || !shape.count)
            continue;
        if (is_units(csv, shape, header)) {
            view->units = text;
        } else if (is_data(view, text, shape, min_cells)) {
            view->data = row;
            if (damaged.data != SIZE_MAX) {
                view->data = damaged.data;
                view->header = damaged.header;
                view->units = damaged.units;
            } else if (header.count != shape.count) {
                take_header_from_comment(view, csv, shape.count);
            }
            return true;
        } else if (shape.count >= min_cells) {
            bool bad = is_damaged_data(shape, header);
            damaged = (table_start){bad ? row : SIZE_MAX, view->header, view->units};
            header = shape;
            view->header = text;
            view->units = NULL;
        }
    }
    return false;
}

/* Used when no row looks like data.
 * Treats the row under a header as data, so that the error can say what is wrong with that row. */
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

/* Whether a comma-separated table has quoted numbers with a decimal comma.
 * The comma in "1,234" may be a thousands separator, but the comma in "0,001" cannot be one. */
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
    const char *first_cell = view->rows[0];
    if (*first_cell == '"')
        first_cell++;
    view->tektronix = vk_starts_with(first_cell, "Record Length") &&
                      vk_preview_split(view, csv, view->rows[0]) == TEKTRONIX_COLUMNS;
    if (view->tektronix)
        return true;
    for (const char *separator = separators; *separator; separator++) {
        csv->separator = *separator;
        /* A '.' is always accepted as a decimal point. This decides whether a ',' is too. */
        bool decimal_comma = *separator != ',' || quotes_decimal_commas(view);
        csv->point = decimal_comma ? ',' : '.';
        if (find_data(view, csv, 2))
            return true;
    }
    /* No row has two values. Look for sigrok's or Rigol's table of one channel, or for a header. */
    csv->point = '.';
    bool one_channel = view->channel_list || strcasestr(view->rows[0], "Increment") ||
                       strcasestr(view->rows[0], "tInc");
    for (const char *separator = ",;\t"; *separator; separator++) {
        csv->separator = *separator;
        if ((one_channel && find_data(view, csv, 1)) || find_header(view, csv))
            return true;
    }
    return false;
}

static void read_comments(vk_preview *view) {
    for (size_t row = 0; row < VK_MIN(view->row_count, MAX_PREAMBLE); row++) {
        char *text = view->rows[row];
        char *value = strchr(text, ':');
        if (!vk_csv_is_comment(text, ','))
            continue;
        view->sigrok |= strcasestr(text, "libsigrok ") != NULL;
        view->cuts_period |= strcasestr(text, "libsigrok 0.5") != NULL;
        view->digilent |= strcasestr(text, "Digilent") != NULL;
        bool rate = strcasestr(text, "samplerate:") || strcasestr(text, "sample rate:");
        if (!value || (!rate && !strcasestr(text, "Channels (")))
            continue;
        /* A spreadsheet pads a comment with separators. */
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
    static const char *const markers[] = {"Analyzer Name", "Packet ID",    "Decoded Protocol",
                                          "start_time",    "Parity Error", "Id,Time[",
                                          "i2c-1: ",       "spi-1: "};
    for (size_t row = 0; row < VK_MIN(view->row_count, DECODER_MARKER_ROWS); row++) {
        for (size_t i = 0; i < VK_COUNT(markers); i++) {
            if (!vk_csv_is_comment(view->rows[row], ',') && strcasestr(view->rows[row], markers[i]))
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
    read_comments(view);
    if (!find_separator(view, csv))
        return "is not a waveform that vksim knows: it is neither a VCD nor a table with rows of "
               "times and levels in its first 200 lines; export the pins as VCD or CSV";
    if (view->data == VK_MIN(view->row_count, MAX_PREAMBLE))
        return "has a header, but no row of times and levels under it; export it again";
    return NULL;
}

vk_preview *vk_preview_make(vk_wave *wave, vk_csv *csv, vk_error *error) {
    size_t size = (size_t)(wave->input.end - wave->input.at) + 1;
    /* Three buffers follow the struct: text, scratch and name_text. */
    vk_preview *view = calloc(1, sizeof *view + 3 * size);
    if (!view) {
        (void)VK_NO_MEMORY(error);
        return NULL;
    }
    view->scratch = view->text + size;
    view->name_text = view->scratch + size;
    memcpy(view->text, wave->input.at, size - 1);
    split_into_rows(view, wave->input.ended);
    const char *problem = problem_with(view, csv);
    if (!problem)
        return view;
    (void)VK_WAVE_FAIL(wave, error, "%s", problem);
    free(view);
    return NULL;
}

#include "sim/waveform/formats/csv.h"

#include <time.h>

#define NO_BREAK_SPACE "\u00A0"

/* Removes the quotes from the cell at `at`, in place. Two quotes in a row stand for one.
 * Returns the text after the closing quote. */
static char *unquote(char *at) {
    char *to = at;
    for (at++; *at; at++) {
        if (*at == '"') {
            at++;
            if (*at != '"')
                break; /* that was the closing quote */
        }
        *to++ = *at;
    }
    *to = 0;
    return at;
}

size_t vk_csv_split(char *row, char separator, char **cells) {
    size_t count = 0;
    for (size_t index = 0; row; index++) {
        row += strspn(row, " ");
        char *cell = row;
        if (*row == '"')
            row = unquote(row);
        row = strchr(row, separator);
        if (row)
            *row++ = 0;
        cell = vk_trim(cell);
        /* Spreadsheets pad cells with no-break spaces too. */
        while (vk_starts_with(cell, NO_BREAK_SPACE))
            cell += strlen(NO_BREAK_SPACE);
        while (vk_ends_with(cell, NO_BREAK_SPACE))
            cell[strlen(cell) - strlen(NO_BREAK_SPACE)] = 0;
        if (index <= VK_MAX_CHANNELS) {
            cells[index] = cell;
            cells[index + 1] = NULL;
        }
        if (*cell)
            count = index + 1;
    }
    return count;
}

static bool is_spreadsheet_error(const char *cell) {
    enum { MAX_LENGTH = 16 }; /* longer than every name below */
    int length = (int)VK_MIN(strcspn(cell, ",;\t\""), MAX_LENGTH);
    return vk_is_one_of(vk_format_short("%.*s", length, cell).text,
                        "#DIV/0! #N/A #NAME? #NULL! #NUM! #REF! #VALUE!");
}

bool vk_csv_is_comment(const char *row, char separator) {
    bool quoted = *row == '"';
    if (quoted)
        row++;
    while (*row == ' ')
        row++;
    /* If the separator is a semicolon, a leading semicolon may just end an empty first cell. */
    if (*row == ';')
        return separator != ';' || quoted || row[1] == ' ';
    if (*row == '#')
        return !is_spreadsheet_error(row);
    if (*row <= '9')
        return false; /* a quick exit for rows that start with a number */
    return vk_starts_with(row, "FRAME-") || vk_starts_with(row, "META ") ||
           vk_starts_with(row, "```");
}

bool vk_csv_number(const char *cell, char point, vk_decimal *number) {
    const char *end = vk_scan_decimal(cell, point, number);
    return end && !*end;
}

bool vk_csv_date(const char *cell, char point, int64_t *second, vk_time *fraction) {
    if (*cell < '0' || *cell > '9')
        return false;
    struct tm date = {0};
    vk_decimal part = {0};
    const char *at = strptime(cell, "%Y-%m-%d", &date);
    /* Skip the one character between the date and the time. */
    at = at && *at ? strptime(at + 1, "%H:%M:%S", &date) : NULL;
    if (at && (*at == '.' || *at == point))
        at = vk_scan_decimal(at, point, &part);
    if (at && *at)
        at = strptime(at, "%z", &date);
    long zone = date.tm_gmtoff;
    *second = timegm(&date) - zone;
    return at && !*at && vk_decimal_time(part, VK_CSV_UNIT_SECONDS, fraction) &&
           *fraction <= VK_SECOND;
}

vk_level vk_csv_level(const char *cell) {
    if (*cell && !cell[1])
        return vk_level_of(*cell) == VK_WEAK_HIGH ? VK_HIGH : vk_level_of(*cell);
    if (vk_is_one_of(cell, "high true on"))
        return VK_HIGH;
    return vk_is_one_of(cell, "low false off") ? VK_LOW : VK_NO_LEVEL;
}

#include "sim/waveform/formats/csv.h"

#include <time.h>

/* Closes up the quotes of the cell at `at`, and returns what follows them. */
static char *unquote(char *at) {
    char *to = at++;
    for (; *at && !(*at == '"' && at[1] != '"'); at++) {
        at += *at == '"';
        *to++ = *at;
    }
    *to = 0;
    return at + (*at == '"');
}

size_t vk_csv_split(char *row, char separator, char **cells) {
    size_t count = 0;
    for (size_t index = 0; row; index++) {
        row += strspn(row, " ");
        char *cell = row;
        row = strchr(*row == '"' ? unquote(row) : row, separator);
        if (row)
            *row++ = 0;
        cell = vk_trim(cell);
        /* Spreadsheets pad cells with no-break spaces too. */
        while (vk_starts_with(cell, "\u00A0"))
            cell += 2;
        while (vk_ends_with(cell, "\u00A0"))
            cell[strlen(cell) - 2] = 0;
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
    int length = (int)VK_MIN(strcspn(cell, ",;\t\""), 16);
    return vk_is_one_of(vk_format_short("%.*s", length, cell).text,
                        "#DIV/0! #N/A #NAME? #NULL! #NUM! #REF! #VALUE!");
}

bool vk_csv_is_comment(const char *row, char separator) {
    bool quoted = *row == '"';
    row += quoted;
    while (*row == ' ')
        row++;
    /* Between semicolons, one at the start may only close an empty cell. */
    if (*row == ';')
        return separator != ';' || quoted || row[1] == ' ';
    if (*row == '#')
        return !is_spreadsheet_error(row);
    return *row > '9' && (vk_starts_with(row, "FRAME-") || vk_starts_with(row, "META ") ||
                          vk_starts_with(row, "```"));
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
    at = at && *at ? strptime(at + 1, "%H:%M:%S", &date) : NULL;
    if (at && (*at == '.' || *at == point))
        at = vk_scan_decimal(at, point, &part);
    if (at && *at)
        at = strptime(at, "%z", &date);
    long zone = date.tm_gmtoff;
    *second = timegm(&date) - zone;
    return at && !*at && vk_decimal_time(part, 12, fraction) && *fraction <= VK_SECOND;
}

vk_level vk_csv_level(const char *cell) {
    if (*cell && !cell[1])
        return vk_level_of(*cell) == VK_WEAK_HIGH ? VK_HIGH : vk_level_of(*cell);
    if (vk_is_one_of(cell, "high true on"))
        return VK_HIGH;
    return vk_is_one_of(cell, "low false off") ? VK_LOW : VK_NO_LEVEL;
}

/* Rows that go on over several lines, because a quoted cell holds a line break. */
#include "sim/waveform/formats/csv.h"

static bool ends_line(char c) {
    return !c || c == '\r' || c == '\n';
}

/* Two quotes in a row stand for one. Returns NULL if there is no closing quote in the limit. */
static const char *closing_quote(const char *row, const char *opening) {
    for (const char *at = opening + 1; *at && at - row < VK_MAX_FOLDED_ROW; at++) {
        if (*at != '"')
            continue;
        if (at[1] != '"')
            return at;
        at++;
    }
    return NULL;
}

static bool ends_cell(const char *at, const char *separators) {
    while (*at == ' ' && !strchr(separators, ' '))
        at++;
    return ends_line(*at) || strchr(separators, *at);
}

static bool holds_line_break(const char *at, const char *end) {
    while (at < end && !ends_line(*at))
        at++;
    return at < end;
}

vk_row_folding vk_csv_folding(const char *row, const char *separators, size_t *size) {
    if (*row != '"' && vk_csv_is_comment(row, *separators))
        return VK_ROW_ONE_LINE;
    bool folded = false;
    const char *at = row;
    for (bool cell_begins = true; !ends_line(*at); at++) {
        if (*at != '"' || !cell_begins) {
            cell_begins = strchr(separators, *at) || (cell_begins && *at == ' ');
            continue;
        }
        const char *closing = closing_quote(row, at);
        if (!closing)
            return VK_ROW_OPEN_QUOTE;
        if (holds_line_break(at, closing)) {
            /* A stray quote must not pair up with the opening quote of a later row. */
            if (!ends_cell(closing + 1, separators))
                return VK_ROW_OPEN_QUOTE;
            folded = true;
        }
        at = closing;
        cell_begins = false;
    }
    if (!folded)
        return VK_ROW_ONE_LINE;
    *size = (size_t)(at - row);
    return *size <= VK_MAX_FOLDED_ROW ? VK_ROW_FOLDED : VK_ROW_OPEN_QUOTE;
}

size_t vk_csv_unfold(char *row) {
    size_t endings = 0;
    char *to = row;
    for (; *row; row++) {
        if (row[0] == '\r' && row[1] == '\n')
            continue;
        if (ends_line(*row)) {
            endings++;
            *row = ' ';
        }
        *to++ = *row;
    }
    *to = 0;
    return endings;
}

bool vk_csv_next_row(vk_input *input, vk_csv *csv, char **row, vk_error *error) {
    csv->quote_is_open = false;
    if (!vk_input_line(input, row, error))
        return false;
    if (!*row || !strchr(*row, '"'))
        return true;
    size_t size = strlen(*row);
    input->at -= input->at - input->line_start;
    while (!input->ended && input->end - input->at < VK_MAX_FOLDED_ROW + 2) { /* 2 for CR LF */
        if (!vk_input_refill(input, error))
            return false;
    }
    size_t folded_size = 0;
    vk_row_folding folding = vk_csv_folding(input->at, (char[]){csv->separator, 0}, &folded_size);
    csv->quote_is_open = folding == VK_ROW_OPEN_QUOTE;
    if (!vk_input_take_line(input, folding == VK_ROW_FOLDED ? folded_size : size, row, error))
        return false;
    if (folding == VK_ROW_FOLDED)
        vk_csv_unfold(*row);
    return true;
}

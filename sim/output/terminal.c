#include "sim/output/terminal.h"

#include "sim/base/array.h"

#include <math.h>
#include <unistd.h>

enum { ROWS = 48, COLUMNS = 4 * VK_MAX_DIGITS + 16, DIGIT_WIDTH = 4, LABEL_WIDTH = 7, GAP = 4 };

typedef struct {
    char letter; /* 0 for nothing */
    char ghost;  /* the unlit LED, shown only in colour */
    uint32_t colour;
} cell;

typedef struct {
    cell at[ROWS][COLUMNS];
    int rows, columns;
} canvas;

bool vk_wants_colour(FILE *stream) {
    const char *off = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(fileno(stream)) && !(off && *off) && !(terminal && strcmp(terminal, "dumb") == 0);
}

static void put(canvas *art, int row, int column, cell mark) {
    if (row >= ROWS || column >= COLUMNS)
        return;
    if (!art->at[row][column].colour)
        art->at[row][column] = mark;
    art->rows = VK_MAX(art->rows, row + 1);
    art->columns = VK_MAX(art->columns, column + 1);
}

static void put_text(canvas *art, int row, int column, const char *text) {
    for (; *text; text++)
        put(art, row, column++, (cell){.letter = *text});
}

static void draw_digits(canvas *art, const vk_board *board, const vk_picture *picture) {
    static const char letters[] = "_||_||_.";
    static const uint8_t rows[] = {0, 1, 2, 2, 2, 1, 1, 2};
    static const uint8_t columns[] = {1, 2, 2, 1, 0, 0, 1, 3};
    int top = art->rows;
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        bool colon = led->kind == VK_LED_COLON;
        if (led->kind != VK_LED_SEGMENT && !(colon && led->group < board->digit_count))
            continue;
        char letter = colon ? (char)':' : letters[led->segment];
        put(art, top + (colon ? 1 : rows[led->segment]),
            led->group * DIGIT_WIDTH + (colon ? 3 : columns[led->segment]),
            vk_picture_lit(picture, led) ? (cell){letter, 0, led->colour} : (cell){0, letter, 0});
    }
}

static bool is_lamp(const vk_board *board, const vk_led *led) {
    return led->kind == VK_LED_LAMP ||
           (led->kind == VK_LED_COLON && led->group >= board->digit_count);
}

static char lamp_letter(uint32_t colour, bool all_colours_lit) {
    bool more_red_than_green = colour >> 16 > (colour >> 8 & 0xFF);
    if (all_colours_lit)
        return '*';
    return more_red_than_green ? 'r' : 'g';
}

/* Lamps in one place are the colours of one LED. */
static void draw_lamps(canvas *art, const vk_board *board, const vk_picture *picture) {
    enum { PER_ROW = 16 };
    const vk_led *end = board->leds + board->led_count;
    int top = art->rows;
    int place = 0;
    for (const vk_led *led = board->leds; led < end; led++) {
        unsigned together = 0;
        unsigned lit = 0;
        uint32_t colour = 0;
        bool first = is_lamp(board, led);
        for (const vk_led *other = board->leds; first && other < end; other++) {
            if (!is_lamp(board, other) ||
                fabsf(other->x - led->x) + fabsf(other->y - led->y) > 0.1F)
                continue;
            first = other >= led;
            together++;
            lit += vk_picture_lit(picture, other);
            colour |= vk_picture_lit(picture, other) ? other->colour : 0;
        }
        if (!first)
            continue;
        put_text(art, top + place / PER_ROW, place % PER_ROW * DIGIT_WIDTH, "( )");
        if (lit)
            put(art, top + place / PER_ROW, place % PER_ROW * DIGIT_WIDTH + 1,
                (cell){lamp_letter(colour, lit == together), 0, colour});
        place++;
    }
}

static void draw_matrices(canvas *art, const vk_board *board, const vk_picture *picture) {
    int group = -1;
    int top = 0;
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        if (led->kind != VK_LED_PIXEL)
            continue;
        if (led->group != group)
            top = art->rows + board->labels;
        group = led->group;
        int column = board->labels ? LABEL_WIDTH + 3 * led->column + 1 : 2 * led->column;
        bool lit = vk_picture_lit(picture, led);
        put(art, top + led->row, column, (cell){lit ? '#' : '.', 0, lit ? led->colour : 0});
        if (board->labels) {
            put_text(art, top - 1, 3, "SEG");
            put_text(art, top - 1, column - 1, vk_format_short("%2d", led->seg + 1).text);
            put_text(art, top + led->row, 0, vk_format_short("GRID%d", led->grid + 1).text);
        }
    }
}

static void draw(canvas *art, const vk_board *board, const vk_picture *picture) {
    float lamp_y = 0;
    float digit_y = 0;
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        if (is_lamp(board, led))
            lamp_y = led->y;
        else
            digit_y = led->y;
    }
    if (lamp_y < digit_y)
        draw_lamps(art, board, picture);
    draw_digits(art, board, picture);
    draw_matrices(art, board, picture);
    if (lamp_y >= digit_y)
        draw_lamps(art, board, picture);
}

/* One of the 256 colours that every terminal has. */
static unsigned palette_index(uint32_t colour) {
    return 16 + 36 * ((colour >> 16) / 51) + 6 * ((colour >> 8 & 0xFF) / 51) + (colour & 0xFF) / 51;
}

/* Spaces are only counted until something follows them, so that no line ends in a space. */
static void print_row(FILE *stream, const canvas *art, int row, bool colour, int *blanks) {
    for (int column = 0; column < art->columns; column++) {
        cell mark = art->at[row][column];
        char letter = mark.letter || !colour ? mark.letter : mark.ghost;
        if (!letter || letter == ' ') {
            ++*blanks;
            continue;
        }
        fprintf(stream, "%*s", *blanks, "");
        *blanks = 0;
        if (colour && mark.colour)
            fprintf(stream, "\033[1;38;5;%um%c\033[0m", palette_index(mark.colour), letter);
        else
            fprintf(stream, colour && !mark.letter ? "\033[2;90m%c\033[0m" : "%c", letter);
    }
}

void vk_draw_picture(FILE *stream, const vk_board *board, const vk_picture *picture,
                     const vk_picture *beside, const char *indent, bool colour) {
    canvas *art = calloc(2, sizeof *art);
    if (!art)
        return;
    draw(&art[0], board, picture);
    if (beside)
        draw(&art[1], board, beside);
    int margin = (int)strlen(indent);
    while (margin && indent[margin - 1] == ' ')
        margin--;
    for (int row = 0; row < art[0].rows; row++) {
        int blanks = (int)strlen(indent) - margin;
        fprintf(stream, "%.*s", margin, indent);
        print_row(stream, &art[0], row, colour, &blanks);
        blanks += VK_MAX(GAP, 12 - art[0].columns);
        print_row(stream, &art[1], row, colour, &blanks);
        fputc('\n', stream);
    }
    free(art);
}

int vk_drawing_width(const vk_board *board) {
    canvas *art = calloc(1, sizeof *art);
    if (!art)
        return 0;
    draw(art, board, &(vk_picture){.brightness = 0});
    int width = VK_MAX(art->columns + GAP, 12);
    free(art);
    return width;
}

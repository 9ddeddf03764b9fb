#include "sim/output/terminal.h"

#include "sim/base/array.h"

#include <math.h>
#include <unistd.h>

enum { ROWS = 48, COLUMNS = 4 * VK_MAX_DIGITS + 16, DIGIT_WIDTH = 4, LABEL_WIDTH = 7, GAP = 4 };
enum { MIN_DRAWING_WIDTH = 12 }; /* including the gap */

typedef struct {
    char letter;       /* 0 for nothing */
    char unlit_letter; /* drawn in grey, and only if colour is on */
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

/* A lit LED, which has a colour, is never overwritten. */
static void put_cell(canvas *art, int row, int column, cell mark) {
    if (row >= ROWS || column >= COLUMNS)
        return;
    if (!art->at[row][column].colour)
        art->at[row][column] = mark;
    art->rows = VK_MAX(art->rows, row + 1);
    art->columns = VK_MAX(art->columns, column + 1);
}

static void put_text(canvas *art, int row, int column, const char *text) {
    for (; *text; text++)
        put_cell(art, row, column++, (cell){.letter = *text});
}

static void draw_digits(canvas *art, const vk_board *board, const vk_picture *picture) {
    /* Segments a to g, the decimal point, and the colon. */
    enum { COLON = VK_POINT + 1 };
    static const char letters[] = "_||_||_.:";
    static const uint8_t rows[] = {0, 1, 2, 2, 2, 1, 1, 2, 1};
    static const uint8_t columns[] = {1, 2, 2, 1, 0, 0, 1, 3, 3};
    int top = art->rows;
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        bool colon = led->kind == VK_LED_COLON && led->group < board->digit_count;
        if (led->kind != VK_LED_SEGMENT && !colon)
            continue;
        unsigned shape = colon ? COLON : led->segment;
        cell mark = {.unlit_letter = letters[shape]};
        if (vk_picture_lit(picture, led))
            mark = (cell){.letter = letters[shape], .colour = led->colour};
        put_cell(art, top + rows[shape], led->group * DIGIT_WIDTH + columns[shape], mark);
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

static bool is_lamp_at(const vk_board *board, const vk_led *led, const vk_led *place) {
    return is_lamp(board, led) && fabsf(led->x - place->x) + fabsf(led->y - place->y) <= 0.1F;
}

static bool is_first_colour_of_lamp(const vk_board *board, const vk_led *led) {
    if (!is_lamp(board, led))
        return false;
    for (const vk_led *earlier = board->leds; earlier < led; earlier++) {
        if (is_lamp_at(board, earlier, led))
            return false;
    }
    return true;
}

/* Lamps at the same position are the colours of one LED, and are drawn as one. */
static void draw_lamps(canvas *art, const vk_board *board, const vk_picture *picture) {
    enum { PER_ROW = 16 };
    const vk_led *end = board->leds + board->led_count;
    int top = art->rows;
    int drawn = 0;
    for (const vk_led *led = board->leds; led < end; led++) {
        if (!is_first_colour_of_lamp(board, led))
            continue;
        unsigned colours = 0;
        unsigned lit = 0;
        uint32_t mixed = 0;
        for (const vk_led *other = led; other < end; other++) {
            if (!is_lamp_at(board, other, led))
                continue;
            colours++;
            if (vk_picture_lit(picture, other)) {
                lit++;
                mixed |= other->colour;
            }
        }
        int row = top + drawn / PER_ROW;
        int column = drawn % PER_ROW * DIGIT_WIDTH;
        put_text(art, row, column, "( )");
        if (lit)
            put_cell(art, row, column + 1, (cell){lamp_letter(mixed, lit == colours), 0, mixed});
        drawn++;
    }
}

static void draw_matrices(canvas *art, const vk_board *board, const vk_picture *picture) {
    int group = -1;
    int top = 0;
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        if (led->kind != VK_LED_PIXEL)
            continue;
        if (led->group != group)
            top = board->labels ? art->rows + 1 : art->rows; /* the SEG numbers need a row */
        group = led->group;
        int column = board->labels ? LABEL_WIDTH + 3 * led->column + 1 : 2 * led->column;
        bool lit = vk_picture_lit(picture, led);
        put_cell(art, top + led->row, column, (cell){lit ? '#' : '.', 0, lit ? led->colour : 0});
        if (board->labels) {
            put_text(art, top - 1, 3, "SEG");
            put_text(art, top - 1, column - 1, vk_format_short("%2d", led->seg + 1).text);
            put_text(art, top + led->row, 0, vk_format_short("GRID%d", led->grid + 1).text);
        }
    }
}

/* The lamps go above or below the digits, as they do on the board. */
static void draw_board(canvas *art, const vk_board *board, const vk_picture *picture) {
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

/* In a terminal's 256 colours, those from 16 form a cube with six levels per channel. */
static unsigned palette_index(uint32_t colour) {
    const unsigned step = 255 / 5;
    unsigned red = (colour >> 16) / step;
    unsigned green = (colour >> 8 & 0xFF) / step;
    unsigned blue = (colour & 0xFF) / step;
    return 16 + 36 * red + 6 * green + blue;
}

/* `blanks` counts spaces that are not printed yet. They are printed only when a letter follows, so
 * that no line ends in a space. */
static void print_row(FILE *stream, const canvas *art, int row, bool colour, int *blanks) {
    for (int column = 0; column < art->columns; column++) {
        cell mark = art->at[row][column];
        bool unlit = colour && !mark.letter;
        char letter = unlit ? mark.unlit_letter : mark.letter;
        if (!letter || letter == ' ') {
            ++*blanks;
            continue;
        }
        fprintf(stream, "%*s", *blanks, "");
        *blanks = 0;
        if (colour && mark.colour)
            fprintf(stream, "\033[1;38;5;%um%c\033[0m", palette_index(mark.colour), letter);
        else if (unlit)
            fprintf(stream, "\033[2;90m%c\033[0m", letter);
        else
            fputc(letter, stream);
    }
}

void vk_draw_picture(FILE *stream, const vk_board *board, const vk_picture *picture,
                     const vk_picture *beside, const char *indent, bool colour) {
    canvas *art = calloc(2, sizeof *art);
    if (!art)
        return;
    draw_board(&art[0], board, picture);
    if (beside)
        draw_board(&art[1], board, beside);
    int margin = (int)strlen(indent);
    while (margin && indent[margin - 1] == ' ')
        margin--;
    for (int row = 0; row < art[0].rows; row++) {
        int blanks = (int)strlen(indent) - margin;
        fprintf(stream, "%.*s", margin, indent);
        print_row(stream, &art[0], row, colour, &blanks);
        blanks += VK_MAX(GAP, MIN_DRAWING_WIDTH - art[0].columns);
        print_row(stream, &art[1], row, colour, &blanks);
        fputc('\n', stream);
    }
    free(art);
}

int vk_drawing_width(const vk_board *board) {
    canvas *art = calloc(1, sizeof *art);
    if (!art)
        return 0;
    draw_board(art, board, &(vk_picture){.brightness = 0});
    int width = VK_MAX(art->columns + GAP, MIN_DRAWING_WIDTH);
    free(art);
    return width;
}

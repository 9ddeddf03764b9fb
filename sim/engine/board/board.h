/* A module: which SEG and GRID light each LED, where it sits, and the keys. docs/boards.md gives
 * the file format. Lengths are in millimetres, from the top left corner. */
#ifndef VK_BOARD_H
#define VK_BOARD_H

#include "models/chip.h"
#include "sim/base/text.h"
#include "sim/base/time.h"

enum {
    VK_BOARD_FORMAT = 1,
    VK_MAX_LEDS = 512,
    VK_MAX_DIGITS = 32,
    VK_MAX_KEYS = 64,
    VK_POINT = 7 /* the segment after a to g */
};

typedef enum { VK_LED_SEGMENT, VK_LED_COLON, VK_LED_LAMP, VK_LED_PIXEL } vk_led_kind;

typedef struct {
    vk_led_kind kind;
    uint8_t seg, grid;   /* from 0 */
    uint8_t group;       /* the digit of a segment, the digit before a colon, or a pixel's matrix */
    uint8_t segment;     /* 0 to 7 */
    uint8_t column, row; /* of a pixel */
    float x, y;          /* the centre; for a segment, its digit's */
    float size;          /* a digit's height, a lamp's diameter or a matrix's pitch */
    uint32_t colour;     /* 0xRRGGBB */
    unsigned line;       /* of the board file */
    char name[24];
} vk_led;

typedef struct {
    char name[24];
    uint8_t k_line, ks;
    bool wired_to_grid; /* written as KS1:GRID1 */
    float x, y, size;
    unsigned line;
} vk_board_key;

typedef struct {
    const vk_part *part; /* the file's, or NULL; after vk_board_fit, the one in use */
    vk_short_string name;
    vk_string about, source;
    float width, height;
    uint32_t pcb;
    bool diodes;
    bool fit;    /* keep only the LEDs that the chip has pins for; SEG n is its nth SEG pin */
    bool labels; /* name each row and column, and give every key a button */
    unsigned min_grids; /* that the chip must have; 0 if any number will do */
    unsigned led_count, digit_count, key_count;
    vk_led leds[VK_MAX_LEDS];
    vk_board_key keys[VK_MAX_KEYS];

    /* Set by vk_board_fit: SEG masks by grid. */
    uint16_t wired[VK_MAX_GRIDS];
    uint16_t main[VK_MAX_GRIDS]; /* digits and pixels, or all LEDs if there are none */
} vk_board;

typedef struct {
    const char *name;
    const char *text;
} vk_builtin_board;

extern const vk_builtin_board vk_builtin_boards[];
extern const size_t vk_builtin_board_count;

const vk_builtin_board *vk_builtin_board_find(const char *name);

/* Whether the name is a built-in board or a file. */
bool vk_board_exists(const char *name);

/* A built-in name or a path. NULL is "bare". */
bool vk_board_load(vk_board *board, const char *name, vk_error *error);

bool vk_board_parse(vk_board *board, const char *text, const char *source, vk_error *error);

/* Puts a chip on the board. Call it once after each load. */
bool vk_board_fit(vk_board *board, const vk_part *part, vk_error *error);

/* The chip's name as it is printed on it: "VK1638". */
vk_short_string vk_part_label(const vk_part *part);

/* Half the width and half the height. */
void vk_led_extent(const vk_led *led, float *half_width, float *half_height);

/* "digit 3, segment b: SEG2, GRID3, address 4, bit 1" */
vk_string vk_led_text(const vk_board *board, const vk_led *led);

#endif

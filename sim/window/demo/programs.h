/* What each demo puts on its display. */
#ifndef VK_DEMO_PROGRAMS_H
#define VK_DEMO_PROGRAMS_H

#include "sim/engine/board/board.h"

typedef struct {
    const vk_board *board;
    unsigned ms;     /* since power-on */
    unsigned key;    /* the last key that was read as pressed, from 1; 0 if none */
    unsigned key_ms; /* when that key was read */
    uint8_t ram[VK_MAX_RAM];
    unsigned brightness;
} vk_demo_state;

typedef struct {
    const char *chip;
    const char *board, *board_text; /* a built-in board's name or a board's text; one is NULL */
    const char *about;
    unsigned grids;
    /* Called with the RAM cleared and the brightness at its maximum. */
    void (*draw)(vk_demo_state *state);
} vk_demo_program;

extern const vk_demo_program vk_demo_programs[];
extern const size_t vk_demo_program_count;

#endif

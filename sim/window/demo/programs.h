/* What each demo puts on its display. */
#ifndef VK_DEMO_PROGRAMS_H
#define VK_DEMO_PROGRAMS_H

#include "sim/engine/board/board.h"

typedef struct {
    const vk_board *board;
    unsigned ms;     /* since power-on */
    unsigned key;    /* the last one read as down, from 1; 0 if none was */
    unsigned key_ms; /* when */
    uint8_t ram[VK_MAX_RAM];
    unsigned brightness;
} vk_demo_state;

typedef struct {
    const char *chip;
    const char *board, *board_text; /* one or the other */
    const char *about;
    unsigned grids;
    void (*draw)(vk_demo_state *state); /* on cleared RAM, at full brightness */
} vk_demo_program;

extern const vk_demo_program vk_demo_programs[];
extern const size_t vk_demo_program_count;

#endif

/* What each demo puts on its display. */
#ifndef VK_ACTS_H
#define VK_ACTS_H

#include "sim/board/board.h"

typedef struct {
    const vk_board *board;
    unsigned ms;     /* since power-on */
    unsigned key;    /* the last one read as down, from 1; 0 if none was */
    unsigned key_ms; /* when */
    uint8_t ram[VK_MAX_RAM];
    unsigned brightness;
} vk_stage;

typedef struct {
    const char *chip;
    const char *board, *board_text; /* one or the other */
    const char *about;
    unsigned grids;
    void (*draw)(vk_stage *stage); /* on cleared RAM, at full brightness */
} vk_act;

extern const vk_act vk_acts[];
extern const size_t vk_act_count;

#endif

/* Keys by name, and what a matrix with no diodes does to them. */
#ifndef VK_KEYS_H
#define VK_KEYS_H

#include "sim/engine/board/board.h"

/* "K3:KS1" or "KS1:GRID1", either way round. Sets the wiring alone. */
bool vk_key_parse_wire(const char *text, vk_board_key *key);

/* A key of the board by its name, or any key of the chip by its pins. */
bool vk_key_find(const vk_board *board, const char *name, vk_keys *key, vk_error *error);

/* "S1, S2" */
vk_string vk_keys_text(const vk_board *board, vk_keys keys);

/* The keys that a reply shows as down. False if the chip cannot send it. */
bool vk_keys_in_reply(const vk_part *part, const uint8_t *bytes, unsigned count, vk_keys *keys);

/* The active SEG pins, with those that held keys connect to them. */
uint16_t vk_keys_connect(const vk_board *board, vk_keys held, uint16_t segs);

/* The held keys, and those that read as held through them. */
vk_keys vk_keys_seen(const vk_board *board, vk_keys held);

#endif

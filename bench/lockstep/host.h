/* A bus master for all four buses, with seeded random timing and habits. Its commands are spelled
 * out here, not taken from the model's constants. */
#ifndef LS_HOST_H
#define LS_HOST_H

#include "bench/lockstep/pair.h"

typedef struct {
    ls_pair *pair;
    uint64_t random;
    vk_time pace;    /* the longest usual gap between two edges */
    bool idles_low;  /* CLK, between frames */
    bool distracted; /* now and then it stalls, or a key moves, in the middle of a frame */
} ls_host;

/* 0 to `count` - 1. */
unsigned ls_below(ls_host *host, unsigned count);

static inline bool ls_one_in(ls_host *host, unsigned count) {
    return ls_below(host, count) == 0;
}

static inline uint8_t ls_any_byte(ls_host *host) {
    return (uint8_t)ls_below(host, 256);
}

static inline bool ls_host_uses_opcodes(const ls_host *host) {
    return host->pair->part->commands == VK_COMMANDS_OPCODES;
}

/* In the chip's present mode. */
unsigned ls_host_cycle_ticks(const ls_host *host);
unsigned ls_host_scan_ticks(const ls_host *host);

void ls_host_wait(ls_host *host, unsigned ticks);

/* Presses or releases something. */
void ls_host_move_keys(ls_host *host);

void ls_host_set_pin(ls_host *host, ls_pin pin, bool level);
void ls_host_start(ls_host *host);
void ls_host_bit(ls_host *host, bool bit);

/* Eight bits, and the ninth clock where the bus has one. */
void ls_host_byte(ls_host *host, uint8_t byte);
void ls_host_stop(ls_host *host);

/* A whole frame: the command, then `count` random bytes. */
void ls_host_frame(ls_host *host, uint8_t command, unsigned count);

/* VK1650's settings frame. */
void ls_host_settings(ls_host *host, uint8_t settings);

/* A whole key read, with the data line released. */
void ls_host_read_keys(ls_host *host);

#endif

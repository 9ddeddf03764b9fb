/* What the rules remember, and the points at which the simulator calls them. They watch the chip
 * from outside and never change it. */
#ifndef VK_WATCH_H
#define VK_WATCH_H

#include "sim/engine/board/light.h"
#include "sim/engine/rules/findings.h"

#define VK_VISIBLE (10 * VK_MS) /* a briefer state is not seen */
#define VK_BLINK (100 * VK_MS)  /* a gap this long is taken as meant */
#define VK_STALL (10 * VK_MS)   /* a host that rests this long inside a frame may be stuck */

typedef struct vk_sim vk_sim;

typedef struct {
    const char *key; /* in JSON */
    const char *label;
    vk_rule rule;
    const char *happened; /* around a time */
    const char *wait;     /* where to add one */
} vk_interval_info;

extern const vk_interval_info vk_intervals[VK_INTERVALS];

typedef struct {
    vk_interval interval;
    vk_time length;
    vk_place place;
} vk_measurement;

typedef struct {
    vk_time alert[VK_INTERVALS]; /* a length below this is a new minimum or breaks its limit */
    vk_time least[VK_INTERVALS]; /* VK_TIME_LIMIT if never measured */
    vk_time rise, fall, data;    /* the frame's last edges */
    vk_time idle_rise, start, end;
    vk_measurement held[8]; /* until the next clock shows that they matter */
    unsigned held_count;
    unsigned hurried_reads; /* a bit a timing rule: it was broken during a key read */
} vk_timing_watch;

typedef struct {
    uint64_t stray_clocks; /* since the last frame */
    uint64_t own_frames;   /* VK1650: frames that were not foreign */
    uint8_t reversed;      /* VK1650: a foreign opcode that makes sense in the other bit order */
    uint8_t opcodes_as_addresses, addresses_as_opcodes; /* VK1650: a bit for each so mistaken */
    uint32_t driven_high; /* pins that the host has clocked a byte with, push-pull */
    vk_time clash_since;
    vk_place driven_bit, masked_stop; /* frame 0: there is none */
    bool read_mode;
    uint8_t stray_levels;   /* bit n: the data line was at level n at a stray clock */
    uint64_t floated_after; /* 1 + the frames before STB last pulsed with CLK floating */
    vk_time polled_edge;    /* the edge of CLK since which the host has read the line... */
    unsigned polls;         /* ...so many times */
} vk_bus_watch;

typedef struct {
    vk_picture picture, drawn, before_dark;
    vk_time since, dark_since, dark_for, regs_since, exposed_since;
    uint16_t wired_addresses[VK_MODES];
    uint16_t exposed; /* addresses that show power-on noise */
    bool exposed_told, ghost_told, was_on;
    vk_place first_data, off_by_mode;
    vk_time flicker_for, redrawn_at; /* a gap, if the picture after it proves to be whole */
} vk_display_watch;

/* timing.c */
void vk_timing_start(vk_sim *sim);
void vk_timing_open(vk_sim *sim);
void vk_timing_close(vk_sim *sim, bool stop);
void vk_timing_rise(vk_sim *sim);
void vk_timing_fall(vk_sim *sim);
void vk_timing_data(vk_sim *sim);
void vk_timing_command(vk_sim *sim);

/* framing.c; `bits` is how far into a byte the frame was */
void vk_framing_open(vk_sim *sim);
void vk_framing_restart(vk_sim *sim);
void vk_framing_close(vk_sim *sim, unsigned bits);
void vk_framing_masked_stop(vk_sim *sim);
void vk_framing_confirm_masked_stop(vk_sim *sim);
void vk_framing_levels(vk_sim *sim);
void vk_framing_finish(vk_sim *sim);

/* commands.c; each byte is shown before the chip takes it */
void vk_commands_byte(vk_sim *sim, uint8_t byte);
void vk_commands_finish(vk_sim *sim);

/* replies.c */
void vk_replies_rise(vk_sim *sim);
void vk_replies_fall(vk_sim *sim);
void vk_replies_drive(vk_sim *sim);
void vk_replies_close(vk_sim *sim);
bool vk_replies_sample(vk_sim *sim);

/* display.c */
void vk_display_start(vk_sim *sim);
void vk_display_changed(vk_sim *sim, const vk_regs *before);
void vk_display_keys(vk_sim *sim);
void vk_display_finish(vk_sim *sim);

#endif

/* How other code watches a simulator. Every hook gets a read-only view, so no observer can change
 * a picture or a byte. */
#ifndef VK_OBSERVER_H
#define VK_OBSERVER_H

#include "sim/engine/board/light.h"
#include "sim/engine/core/pins.h"

typedef struct vk_sim vk_sim;

typedef enum {
    /* These come before the simulator notes the time of the edge. So `clk_rose`, `clk_fell` and
     * `data_moved` still tell of the edges before. */
    VK_EVENT_FRAME_OPENS,
    VK_EVENT_CLK_RISES,  /* the frame has counted the clock, but the chip has not taken the bit */
    VK_EVENT_CLK_FALLS,  /* the chip has not yet changed its output */
    VK_EVENT_DATA_MOVES, /* and that is neither a start nor a stop */

    VK_EVENT_BYTE,          /* the frame holds it, but the chip has not yet taken it */
    VK_EVENT_RESTART,       /* a start inside a frame; one of the next two follows */
    VK_EVENT_BYTE_RESTARTS, /* the chip begins the byte again, and stays in the frame */
    VK_EVENT_FRAME_CLOSES,
    VK_EVENT_CHIP_PULLS, /* after each change while it pulls DIO low, and once after it lets go */
    VK_EVENT_HOST_READS,
    VK_EVENT_REGS_CHANGED, /* RAM or a display setting; `picture` is up to date */
    VK_EVENT_KEYS_CHANGED,

    /* Only with "rc". */
    VK_EVENT_RISE_CUT_SHORT,  /* the host pulls a line low before it has reached the threshold */
    VK_EVENT_CLOCK_TOO_EARLY, /* CLK is about to rise, and DIO has not reached the threshold */

    VK_EVENT_RELEASE_RACE, /* only without "rc": CLK is about to fall, and a stop is lost */
    VK_EVENT_GAP,          /* the recording has a hole from now on; an open frame is then cut */
    VK_EVENT_FALSE_START,  /* the frame was the rest of one that is not in the recording; it is
                              dropped */
    VK_EVENT_RUN_ENDS
} vk_event_kind;

typedef struct {
    vk_event_kind kind;
    vk_pin pin;            /* RISE_CUT_SHORT */
    uint8_t byte;          /* BYTE */
    uint8_t bits;          /* FRAME_CLOSES, BYTE_RESTARTS: the clocks of the unfinished byte */
    bool bits_lost;        /* the same two: those clocks carried data, which the chip drops */
    bool stop;             /* FRAME_CLOSES: by a stop or by STB, and not by another start */
    const vk_regs *before; /* REGS_CHANGED */
} vk_event;

/* The fast path takes whole clocks inside a byte, and sends no event for them. An observer says
 * here which clocks it must still be shown. */
typedef struct {
    /* A clock with a shorter time than any of these is shown. */
    vk_time clk_low, clk_high, clk_period, data_setup, data_hold;
    bool shows_release; /* so is a clock in which a pin changes between driven and released */
} vk_skip_limits;

/* Any hook may be NULL. */
typedef struct vk_observer {
    void *context;
    void (*frame)(void *context, const vk_sim *sim);
    void (*byte)(void *context, const vk_sim *sim);
    void (*picture)(void *context, vk_time time, const vk_picture *picture);

    /* With `event` and no `may_skip`, the fast path is off. `may_skip` raises the limits, or
     * returns false if it must see the next edge. */
    void (*event)(void *context, const vk_sim *sim, const vk_event *event);
    bool (*may_skip)(void *context, const vk_sim *sim, vk_skip_limits *limits);

    /* These two turn the fast path off. */
    void (*pins)(void *context, const vk_sim *sim);
    void (*outputs)(void *context, vk_time time, vk_outputs outputs);

    /* If these differ, `outputs` is needed only between them. */
    vk_time outputs_from, outputs_until;

    struct vk_observer *next;
} vk_observer;

#endif

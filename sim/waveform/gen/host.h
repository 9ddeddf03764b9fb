/* A correct bit-banging host for every bus, for `vksim gen` and the demos. It
 * releases the data line whenever the chip may pull it. */
#ifndef VK_HOST_H
#define VK_HOST_H

#include "sim/engine/core/pins.h"

typedef struct {
    const vk_part *part;
    vk_time now;
    vk_time half; /* half of the clock period */
    vk_pins pins;
    bool careless_stop; /* a deliberate bug: the stop does not set the data line low first */
    void *context;
    void (*put)(void *context, vk_sample sample); /* takes each change of the pins */
    bool (*get)(void *context, vk_time time);     /* reads the data line; may be NULL */
} vk_host;

/* Returns a host that is idle at time 0. Its clock rate is well within the chip's limit. */
vk_host vk_host_for(const vk_part *part, void *context, void (*put)(void *, vk_sample));

/* Writes `count` bytes, then reads `reply_count`, in one frame. */
void vk_host_frame(vk_host *host, const uint8_t *bytes, size_t count, uint8_t *reply,
                   size_t reply_count);

/* Sends the mode command, on the parts that have one. */
void vk_host_mode(vk_host *host, unsigned grids);

void vk_host_write(vk_host *host, const uint8_t *ram, size_t count);

/* `brightness` is 1 to 8, or 0 for off. */
void vk_host_brightness(vk_host *host, unsigned brightness);

/* `reply` has room for the part's key bytes. */
void vk_host_read_keys(vk_host *host, uint8_t *reply);

#endif

/* What stands behind the library's `vksim *`. */
#ifndef VK_HANDLE_H
#define VK_HANDLE_H

#include "sim/api/vksim/vksim.h"
#include "sim/engine/live.h"
#include "sim/output/result.h"

struct vksim {
    vk_live live;
    vk_error error; /* empty while all is well */
    vk_time call_time;
    bool driven;

    /* Chips that share a pin form a ring. */
    vksim *next;
    vksim *net[VK_PINS]; /* the same for the chips that share this pin */
    uint32_t host_pins;  /* without the other chips' pull */

    /* The verdict so far. */
    bool judged;
    vk_sim finished;
    vk_result result;
    vk_difference difference;
    vk_digits_text text;
    vksim_finding findings[VK_MAX_FINDINGS];
    char *report, *json;
};

static inline bool vk_handle_ok(const vksim *chip) {
    return chip && !*chip->error.text;
}

#endif

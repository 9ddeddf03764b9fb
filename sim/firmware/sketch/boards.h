/* The boards that the Arduino layer stands in for. */
#ifndef VK_SKETCH_BOARDS_H
#define VK_SKETCH_BOARDS_H

#include "sim/base/time.h"
#include "sim/firmware/project/targets.h"

typedef struct {
    const char *name;
    int number;
} vk_named_pin;

typedef struct {
    const char *name;
    const char *macros[6];    /* ends in NULL */
    const vk_named_pin *pins; /* ends in a zeroed row */
    unsigned pin_count;
    const char *examples; /* of pins' names */
    double supply;
    vk_time call_time;  /* of digitalWrite, digitalRead or pinMode */
    vk_time block_time; /* of a straight run of the user's own code */
} vk_host_board;

/* `target` is NULL for an Uno. */
const vk_host_board *vk_host_board_of(const vk_target *target);

/* VK_NO_PIN if there is none. */
int vk_host_pin(const vk_host_board *board, const char *name);
vk_short_string vk_host_pin_name(const vk_host_board *board, int pin);

#endif

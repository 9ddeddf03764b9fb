/* The boards that a sketch can be built for. */
#ifndef VK_TARGETS_H
#define VK_TARGETS_H

#include "sim/base/text.h"

typedef struct {
    const char *name;    /* for --mcu */
    const char *aliases; /* part numbers, and PlatformIO's names */
    const char *label;
    const char *fqbn; /* of the Arduino AVR core; NULL for a board of the host layer */
    const char *part;
    double hertz;
} vk_target;

/* NULL if there is none. */
const vk_target *vk_target_find(const char *name);

/* "uno, nano, ..." */
vk_string vk_target_names(void);

#endif

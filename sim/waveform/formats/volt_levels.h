/* Finds the low and the high voltage of an oscilloscope's channel, in constant memory. */
#ifndef VK_VOLT_LEVELS_H
#define VK_VOLT_LEVELS_H

#include <stdbool.h>

/* A channel that stays above this voltage is high. */
#define VK_IDLE_HIGH_VOLTS 1.0

/* How often each voltage occurs on a channel, and how often it is crossed. */
typedef struct vk_volt_census vk_volt_census;

typedef struct {
    bool switches;          /* false for a steady level, with or without noise and spikes */
    double low, high;       /* both are the steady level if the channel does not switch */
    double lowest, highest; /* spikes included */
} vk_volt_levels;

/* Release it with free. Returns NULL if there is no memory. */
vk_volt_census *vk_volt_census_new(void);

void vk_volt_census_add(vk_volt_census *census, double volts);

/* `largest_swing` is that of the file's other channels, or 0. Far smaller swings are noise. */
vk_volt_levels vk_volt_levels_of(const vk_volt_census *census, double largest_swing);

#endif

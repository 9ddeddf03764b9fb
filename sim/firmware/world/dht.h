/* The sensors DHT11 and DHT22 (AM2302), which answer on one line:
 *
 *   host:    low for 18 ms (DHT22: 0.8 ms), then released
 *   sensor:  30 us later, low 80 us, high 80 us; then 40 bits, the highest first; then low 50 us
 *   a bit:   low 50 us, then high 26 us for a 0, or 70 us for a 1
 *
 * Not modelled: the second that a sensor needs after power-on, and the rest between readings. */
#ifndef VK_DHT_H
#define VK_DHT_H

#include "sim/firmware/world/device.h"

typedef struct {
    vk_device device; /* must stay first */
    uint8_t bytes[5];
    vk_time low_since;
    unsigned edge; /* of the answer, that comes next */
} vk_dht;

/* The shortest low that the sensor's datasheet takes as a start. */
static inline vk_time vk_dht_start_time(vk_device_kind kind) {
    return kind == VK_DHT11 ? 18 * VK_MS : 800 * VK_US;
}

/* The caller then sets the pin and the remarks. */
void vk_dht_start(vk_dht *dht, const vk_attach_setting *setting);

#endif

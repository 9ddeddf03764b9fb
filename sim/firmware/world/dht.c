#include "sim/firmware/world/dht.h"

#include "sim/base/units.h"

#include <math.h>

enum { BITS = 40, LAST_EDGE = 2 * (BITS + 1) + 1 };

/* From an edge of the answer to the next. Even edges fall. */
static vk_time time_after(const vk_dht *dht, unsigned edge) {
    if (edge < 2)
        return 80 * VK_US;
    if (edge % 2 == 0)
        return 50 * VK_US;
    unsigned bit = edge / 2 - 1;
    return dht->bytes[bit / 8] << bit % 8 & 0x80 ? 70 * VK_US : 26 * VK_US;
}

static void step(vk_device *device) {
    vk_dht *dht = (vk_dht *)device;
    device->pulls = dht->edge % 2 == 0;
    device->next = dht->edge == LAST_EDGE ? VK_NEVER : device->next + time_after(dht, dht->edge);
    dht->edge++;
}

static void hear(vk_device *device, unsigned levels_before, vk_time now) {
    vk_dht *dht = (vk_dht *)device;
    vk_time needed = vk_dht_start_time(device->kind);
    vk_time low = now - dht->low_since;
    (void)levels_before;
    if (!(device->levels & 1)) {
        dht->low_since = now;
        return;
    }
    if (device->next != VK_NEVER || low < 400 * VK_US) /* its own bits, or a pin being set up */
        return;
    /* A delay(18) can be a little short, and sensors take that. */
    if (low < needed - needed / 10) {
        vk_remark(device->remarks, "the %s did not answer a start pulse that was shorter than %s",
                  vk_device_names[device->kind], vk_time_text(needed).text);
        return;
    }
    dht->edge = 0;
    device->next = now + 30 * VK_US;
}

void vk_dht_start(vk_dht *dht, const vk_attach_setting *setting) {
    long temperature = lround(fabs(setting->celsius) * 10); /* in tenths */
    long humidity = lround(setting->humidity * 10);
    uint8_t *bytes = dht->bytes;
    *dht =
        (vk_dht){.device = {.kind = setting->kind, .next = VK_NEVER, .hear = hear, .step = step}};
    if (setting->kind == VK_DHT11) { /* whole units, and then tenths */
        bytes[0] = (uint8_t)lround(setting->humidity);
        bytes[2] = (uint8_t)(temperature / 10);
        bytes[3] = (uint8_t)(temperature % 10);
    } else { /* tenths in 16 bits, of which the temperature's highest is its sign */
        bytes[0] = (uint8_t)(humidity >> 8);
        bytes[1] = (uint8_t)humidity;
        bytes[2] = (uint8_t)(temperature >> 8 | (setting->celsius < 0 ? 0x80 : 0));
        bytes[3] = (uint8_t)temperature;
    }
    bytes[4] = (uint8_t)(bytes[0] + bytes[1] + bytes[2] + bytes[3]);
}

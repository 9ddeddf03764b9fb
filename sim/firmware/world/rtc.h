/* The real-time clocks DS3231 and DS1307, at I2C address 0x68.
 *
 * Modelled: the calendar, the DS1307's RAM and clock halt, the DS3231's alarms and temperature, and
 * the INT/SQW pin as an alarm or at 1 Hz.
 * Not modelled: faster square waves, the 32 kHz pin, the battery, and the bus's timing limits. */
#ifndef VK_RTC_H
#define VK_RTC_H

#include "sim/firmware/world/calendar.h"
#include "sim/firmware/world/device.h"
#include "sim/firmware/world/i2c_target.h"

enum { VK_RTC_ADDRESS = 0x68 };
enum { VK_RTC_SCL, VK_RTC_SDA, VK_RTC_SQW }; /* places in `pins` */

typedef struct {
    vk_device device; /* must stay first */
    vk_i2c_target i2c;
    uint8_t registers[64];
    uint8_t copy[VK_CALENDAR_SIZE]; /* a read gets this, so the time cannot change within it */
    unsigned pointer;
    bool second_half; /* of the second */
    vk_time next_half, sda_due;
} vk_rtc;

/* The caller then sets the pins and the remarks. */
void vk_rtc_start(vk_rtc *rtc, const vk_attach_setting *setting);

#endif

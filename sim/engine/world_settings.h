/* The settings "drive", "serial" and "attach", which say what is around a program. Their pins are
 * still names here, since only the processor knows what a name means. */
#ifndef VK_WORLD_SETTINGS_H
#define VK_WORLD_SETTINGS_H

#include "sim/engine/core/setup.h"

#include <time.h>

enum { VK_MAX_DRIVES = 1000, VK_MAX_DEVICES = 8, VK_MAX_SERIAL_BYTES = 65536 };

typedef struct {
    vk_short_string pin;
    bool is_voltage;
    double value;     /* volts, or else the level 0 or 1 */
    vk_time from, to; /* `to` may be VK_NEVER */
} vk_drive_setting;

typedef struct {
    size_t count; /* of bytes */
    vk_time time;
} vk_serial_setting;

typedef enum { VK_DS3231, VK_DS1307, VK_DHT11, VK_DHT22, VK_DEVICE_KINDS } vk_device_kind;

typedef struct {
    vk_device_kind kind;
    vk_short_string pin, scl, sda, sqw; /* empty where none is given */
    struct tm time;
    double celsius, humidity;
    bool has_time, has_celsius, has_humidity;
} vk_attach_setting;

extern const char *const vk_device_names[VK_DEVICE_KINDS];

static inline bool vk_device_is_clock(vk_device_kind kind) {
    return kind == VK_DS3231 || kind == VK_DS1307;
}

/* These three change the text. After vk_read_serial, it begins with the bytes to send. */
bool vk_read_drive(vk_drive_setting *drive, char *text, vk_error *error);
bool vk_read_serial(vk_serial_setting *serial, char *text, vk_error *error);
bool vk_read_attach(vk_attach_setting *attach, char *text, vk_error *error);

/* The same, for the table in settings.c. */
bool vk_parse_drive(vk_setup *setup, char *text, vk_error *error);
bool vk_parse_serial(vk_setup *setup, char *text, vk_error *error);
bool vk_parse_attach(vk_setup *setup, char *text, vk_error *error);

#endif

#include "sim/engine/world_settings.h"

#include "sim/base/units.h"

#include <ctype.h>

#define BYTE_AT_9600_BAUD (1042 * VK_US)

const char *const vk_device_names[VK_DEVICE_KINDS] = {"ds3231", "ds1307", "dht11", "dht22"};

bool vk_read_drive(vk_drive_setting *drive, char *text, vk_error *error) {
    const char *pin = vk_trim(strsep(&text, "="));
    const char *level = text ? vk_trim(strsep(&text, "@")) : "";
    *drive = (vk_drive_setting){.pin = vk_format_short("%s", pin), .to = VK_NEVER};
    if (!*pin || !*level || (text && !strstr(text, "..")))
        return VK_FAIL(error, "write it as PIN=LEVEL or PIN=LEVEL@FROM..TO, such as 2=0@1s..1.1s "
                              "or A0=1.25V@1s..");
    drive->is_voltage = !vk_is_one_of(level, "0 1 low high");
    drive->value = vk_is_one_of(level, "1 high");
    if (drive->is_voltage && !(vk_ends_with(level, "V") &&
                               vk_parse_quantity(level, "V", &drive->value) && drive->value >= 0))
        return VK_FAIL(error, "the level is 0, 1 or a voltage with its unit, such as 1.25V");
    if (text && !vk_parse_time_range(text, &drive->from, &drive->to, error))
        return false;
    if (drive->from < 0)
        return VK_FAIL(error, "time counts from reset, so it cannot be negative");
    return drive->from < drive->to || VK_FAIL(error, "it must end after it begins");
}

/* Moves `*at` from a backslash to the last character of its escape. */
static bool read_escape(const char **at, uint8_t *byte, vk_error *error) {
    static const char letters[] = "nrt\\";
    const char *escape = *at + 1;
    const char *letter = *escape ? strchr(letters, *escape) : NULL;
    size_t count = 0;
    if (letter) {
        *byte = (uint8_t) "\n\r\t\\"[letter - letters];
        *at = escape;
        return true;
    }
    if (*escape != 'x' || !isxdigit((unsigned char)escape[1]) ||
        !isxdigit((unsigned char)escape[2]))
        return VK_FAIL(error, "after a backslash, write n, r, t, another backslash, or x and two "
                              "hex digits");
    *at = escape + 2;
    return vk_parse_hex(vk_format_short("%.2s", escape + 1).text, byte, 1, &count);
}

bool vk_read_serial(vk_serial_setting *serial, char *text, vk_error *error) {
    char *time = strrchr(text, '@');
    *serial = (vk_serial_setting){.count = 0};
    if (time) {
        *time = 0;
        if (!vk_parse_time(time + 1, &serial->time, error) || serial->time < 0)
            return VK_FAIL(error, "after the last @, give a time with its unit, as 0.5s; to send "
                                  "an @, write \\x40");
    }
    for (const char *at = text; *at; at++) {
        uint8_t byte = (uint8_t)*at;
        if (byte == '\\' && !read_escape(&at, &byte, error))
            return false;
        text[serial->count++] = (char)byte;
    }
    return serial->count || VK_FAIL(error, "give the text to send, as in '42\\n@0.5s'");
}

static bool read_date(struct tm *time, const char *text, vk_error *error) {
    static const char *const formats[] = {"%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S",
                                          "%Y-%m-%dT%H:%M", "%Y-%m-%d %H:%M"};
    for (size_t i = 0; i < VK_COUNT(formats); i++) {
        struct tm read = {0};
        const char *end = strptime(text, formats[i], &read);
        if (!end || *end)
            continue;
        *time = read;
        timegm(time); /* this moves 30 February on to March, and finds the day of the week */
        if (time->tm_mday != read.tm_mday || time->tm_sec != read.tm_sec)
            return VK_FAIL(error, "there is no such date and time");
        return (time->tm_year >= 100 && time->tm_year < 200) ||
               VK_FAIL(error, "the clock counts the years 2000 to 2099");
    }
    return VK_FAIL(error, "write the time as time=2026-01-02T12:34:56");
}

static bool read_number(const char *name, const char *text, double least, double most,
                        double *value, vk_error *error) {
    vk_decimal number;
    const char *end = vk_scan_decimal(text, '.', &number);
    *value = end ? vk_decimal_value(number) : 0;
    return (end && !*end && *value >= least && *value <= most) ||
           VK_FAIL(error, "give %s as a number from %g to %g", name, least, most);
}

static bool read_item(vk_attach_setting *attach, char *item, vk_error *error) {
    /* The ranges of temperature are those of the datasheets. */
    static const struct {
        const char *items;
        double coldest, hottest;
    } kinds[VK_DEVICE_KINDS] = {
        [VK_DS3231] = {"time celsius sqw scl sda", -40, 85},
        [VK_DS1307] = {"time sqw scl sda", 0, 0},
        [VK_DHT11] = {"pin celsius humidity", 0, 50},
        [VK_DHT22] = {"pin celsius humidity", -40, 80},
    };
    const char *name = vk_trim(strsep(&item, "="));
    const char *value = item ? vk_trim(item) : "";
    if (!*value || !vk_is_one_of(name, kinds[attach->kind].items))
        return VK_FAIL(error, "%s takes NAME=VALUE, with these names: %s",
                       vk_device_names[attach->kind], kinds[attach->kind].items);
    if (vk_is_one_of(name, "time")) {
        attach->has_time = true;
        return read_date(&attach->time, value, error);
    }
    if (vk_is_one_of(name, "celsius")) {
        attach->has_celsius = true;
        return read_number(name, value, kinds[attach->kind].coldest, kinds[attach->kind].hottest,
                           &attach->celsius, error);
    }
    if (vk_is_one_of(name, "humidity")) {
        attach->has_humidity = true;
        return read_number(name, value, 0, 100, &attach->humidity, error);
    }
    vk_short_string *pins[] = {&attach->pin, &attach->scl, &attach->sda, &attach->sqw};
    static const char *const pin_names[] = {"pin", "scl", "sda", "sqw"};
    for (size_t i = 0; i < VK_COUNT(pins); i++) {
        if (vk_is_one_of(name, pin_names[i]))
            *pins[i] = vk_format_short("%s", value);
    }
    return true;
}

bool vk_read_attach(vk_attach_setting *attach, char *text, vk_error *error) {
    const char *name = vk_trim(strsep(&text, ":"));
    *attach = (vk_attach_setting){.celsius = 25, .humidity = 50};
    while (attach->kind < VK_DEVICE_KINDS && !vk_is_one_of(name, vk_device_names[attach->kind]))
        attach->kind++;
    if (attach->kind == VK_DEVICE_KINDS)
        return VK_FAIL(error, "the parts are ds3231, ds1307, dht11 and dht22; write it as "
                              "ds3231:time=2026-01-02T12:34:56 or dht22:pin=7,celsius=21.5");
    if (!read_date(&attach->time, "2026-01-02T12:34:56", error))
        return false;
    for (char *item; (item = strsep(&text, ","));) {
        if (!read_item(attach, item, error))
            return false;
    }
    return vk_device_is_clock(attach->kind) || *attach->pin.text ||
           VK_FAIL(error, "say where the sensor is, as %s:pin=7", vk_device_names[attach->kind]);
}

bool vk_parse_drive(vk_setup *setup, char *text, vk_error *error) {
    vk_test_setup *test = &setup->test;
    vk_drive_setting drive;
    if (test->drive_count == VK_MAX_DRIVES)
        return VK_FAIL(error, "a run can have at most %d of these", VK_MAX_DRIVES);
    if (!vk_read_drive(&drive, text, error))
        return false;
    test->drive_count++;
    test->last_input = VK_MAX(test->last_input, drive.to == VK_NEVER ? drive.from : drive.to);
    return true;
}

bool vk_parse_serial(vk_setup *setup, char *text, vk_error *error) {
    vk_test_setup *test = &setup->test;
    vk_serial_setting serial;
    if (!vk_read_serial(&serial, text, error))
        return false;
    if (test->serial_bytes + serial.count > VK_MAX_SERIAL_BYTES)
        return VK_FAIL(error, "a run can send at most %d bytes", VK_MAX_SERIAL_BYTES);
    test->serial_bytes += serial.count;
    test->last_input =
        VK_MAX(test->last_input, serial.time + (vk_time)serial.count * BYTE_AT_9600_BAUD);
    return true;
}

bool vk_parse_attach(vk_setup *setup, char *text, vk_error *error) {
    vk_attach_setting attach;
    if (setup->test.device_count == VK_MAX_DEVICES)
        return VK_FAIL(error, "a run can have at most %d parts", VK_MAX_DEVICES);
    if (!vk_read_attach(&attach, text, error))
        return false;
    setup->test.device_count++;
    return true;
}

/* Numbers with units, read and written without the locale and, for times, without rounding. */
#ifndef VK_UNITS_H
#define VK_UNITS_H

#include "sim/base/text.h"
#include "sim/base/time.h"

typedef struct {
    uint64_t digits;
    int exponent; /* of ten */
    bool negative;
} vk_decimal;

/* Reads a number such as -1.5e-3, whose point is '.' or `point`. Returns its end, or NULL. */
const char *vk_scan_decimal(const char *text, char point, vk_decimal *number);

double vk_decimal_value(vk_decimal number);

/* The number, in units of 10^unit picoseconds, as a time. False past VK_TIME_LIMIT. */
bool vk_decimal_time(vk_decimal number, int unit, vk_time *time);

/* The power of ten of picoseconds that a word such as "us" or "millis" stands for. */
bool vk_time_unit(const char *word, int *unit);

bool vk_parse_time(const char *text, vk_time *time, vk_error *error);

/* "FROM..TO". If an end is left out, its value stays as it is. */
bool vk_parse_time_range(const char *text, vk_time *from, vk_time *to, vk_error *error);

/* A number with an SI prefix and, optionally, `unit`: "24MHz", "4.7k", "10 nF". */
bool vk_parse_quantity(const char *text, const char *unit, double *value);

bool vk_parse_count(const char *text, uint64_t largest, uint64_t *count);

vk_short_string vk_time_text(vk_time time);  /* to be read: "1.25 us" */
vk_short_string vk_time_exact(vk_time time); /* to be read back: "1.250001us" */
vk_short_string vk_rate_text(double hertz);

/* To the nearest nanosecond. */
static inline int64_t vk_time_ns(vk_time time) {
    return (time + (time < 0 ? -VK_NS : VK_NS) / 2) / VK_NS;
}

#endif

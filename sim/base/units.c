#include "sim/base/units.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static const char *scan_exponent(const char *text, vk_decimal *number) {
    if (*text != 'e' && *text != 'E')
        return text;
    const char *at = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!is_digit(*at))
        return text;
    int exponent = 0;
    for (; is_digit(*at); at++)
        exponent = exponent < 1000 ? exponent * 10 + (*at - '0') : exponent;
    number->exponent += text[1] == '-' ? -exponent : exponent;
    return at;
}

const char *vk_scan_decimal(const char *text, char point, vk_decimal *number) {
    *number = (vk_decimal){.negative = *text == '-'};
    text += *text == '-' || *text == '+';
    bool any = false;
    for (bool fraction = false;; text++) {
        if (!fraction && (*text == '.' || *text == point)) {
            fraction = true;
        } else if (!is_digit(*text)) {
            return any ? scan_exponent(text, number) : NULL;
        } else if (number->digits < UINT64_MAX / 10) {
            number->digits = number->digits * 10 + (uint64_t)(*text - '0');
            number->exponent -= fraction;
            any = true;
        } else {
            number->exponent += !fraction;
        }
    }
}

double vk_decimal_value(vk_decimal number) {
    double scale = pow(10, number.exponent < 0 ? -number.exponent : number.exponent);
    double value =
        number.exponent < 0 ? (double)number.digits / scale : (double)number.digits * scale;
    return !number.digits ? 0 : number.negative ? -value : value;
}

bool vk_decimal_time(vk_decimal number, int unit, vk_time *time) {
    uint64_t value = number.digits;
    int exponent = number.exponent + unit;
    for (; exponent < 0 && value; exponent++)
        value = value / 10 + (exponent == -1 && value % 10 >= 5);
    for (; exponent > 0 && value; exponent--) {
        if (value > VK_TIME_LIMIT / 10)
            return false;
        value *= 10;
    }
    if (value > VK_TIME_LIMIT)
        return false;
    *time = number.negative ? -(vk_time)value : (vk_time)value;
    return true;
}

bool vk_time_unit(const char *word, int *unit) {
    static const char *const names[] = {
        "fs femtoseconds",
        "ps picoseconds",
        "ns nsec nanos nanosecond nanoseconds",
        "us \u00B5s \u03BCs \xB5s usec micros microsecond microseconds",
        "ms msec millis millisecond milliseconds",
        "s sec secs second seconds"};
    for (size_t i = 0; i < VK_COUNT(names); i++) {
        if (vk_is_one_of(word, names[i])) {
            *unit = 3 * (int)i - 3;
            return true;
        }
    }
    return false;
}

bool vk_parse_time(const char *text, vk_time *time, vk_error *error) {
    vk_decimal number;
    int unit = 0;
    const char *rest = vk_scan_decimal(text, '.', &number);
    if (!rest || !(vk_time_unit(rest + strspn(rest, " "), &unit) || (!*rest && !number.digits)))
        return VK_FAIL(error, "'%s' is not a time; write it with a unit, as 250ns, 10ms or 1.5s",
                       text);
    if (!vk_decimal_time(number, unit, time))
        return VK_FAIL(error, "'%s' is past the limit of 34 days", text);
    return true;
}

bool vk_parse_time_range(const char *text, vk_time *from, vk_time *to, vk_error *error) {
    const char *dots = strstr(text, "..");
    if (!dots)
        return VK_FAIL(error, "write it as FROM..TO, such as 10ms..60ms");
    vk_string first = {""};
    vk_append(first.text, sizeof first.text, "%.*s", (int)(dots - text), text);
    return (!*first.text || vk_parse_time(first.text, from, error)) &&
           (!dots[2] || vk_parse_time(dots + 2, to, error));
}

bool vk_parse_quantity(const char *text, const char *unit, double *value) {
    static const struct {
        const char *prefix;
        int exponent;
    } prefixes[] = {{"", 0},   {"p", -12}, {"n", -9}, {"u", -6}, {"\u00B5", -6}, {"\u03BC", -6},
                    {"m", -3}, {"k", 3},   {"K", 3},  {"M", 6},  {"G", 9},       {"g", 9}};
    vk_decimal number;
    const char *rest = vk_scan_decimal(text, '.', &number);
    if (!rest)
        return false;
    rest += strspn(rest, " ");
    for (size_t i = 0; i < VK_COUNT(prefixes); i++) {
        size_t length = strlen(prefixes[i].prefix);
        if (strncmp(rest, prefixes[i].prefix, length) != 0 ||
            (rest[length] && strcasecmp(rest + length, unit) != 0))
            continue;
        /* People type 24mhz, and nobody means millihertz. */
        bool mega = *rest == 'm' && strcmp(unit, "Hz") == 0;
        number.exponent += mega ? 6 : prefixes[i].exponent;
        *value = vk_decimal_value(number);
        return isfinite(*value);
    }
    return false;
}

bool vk_parse_count(const char *text, uint64_t largest, uint64_t *count) {
    vk_decimal number;
    if (text[strspn(text, "0123456789")] || !vk_scan_decimal(text, '.', &number))
        return false;
    *count = number.digits;
    return !number.exponent && number.digits <= largest;
}

static vk_short_string time_with(vk_time time, int most_decimals, const char *gap) {
    static const char *const names[] = {"ns", "us", "ms", "s"};
    uint64_t size = (uint64_t)(time < 0 ? -time : time);
    uint64_t unit = VK_NS;
    size_t name = 0;
    for (; name + 1 < VK_COUNT(names) && size >= unit * 1000; name++)
        unit *= 1000;
    int decimals = 3 * ((int)name + 1);
    uint64_t fraction = size % unit;
    for (; decimals && (decimals > most_decimals || fraction % 10 == 0); decimals--)
        fraction /= 10;
    return vk_format_short("%s%" PRIu64 "%s%.*" PRIu64 "%s%s", time < 0 ? "-" : "", size / unit,
                           decimals ? "." : "", decimals, fraction, gap, names[name]);
}

vk_short_string vk_time_text(vk_time time) {
    return time_with(time, time > -VK_SECOND && time < VK_SECOND ? 3 : 6, " ");
}

vk_short_string vk_time_exact(vk_time time) {
    return time_with(time, 12, "");
}

vk_short_string vk_rate_text(double hertz) {
    if (hertz >= 1e9)
        return vk_format_short("%.4g GHz", hertz / 1e9);
    if (hertz >= 1e6)
        return vk_format_short("%.4g MHz", hertz / 1e6);
    return hertz >= 1e3 ? vk_format_short("%.4g kHz", hertz / 1e3)
                        : vk_format_short("%.4g Hz", hertz);
}

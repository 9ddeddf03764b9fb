#include "sim/waveform/formats/time_axis.h"

enum { SECOND_POWER = 12, MAX_POWER = 2 * SECOND_POWER - 1 };

/* September 2001. A time that is this large is a date, and not the result of a wrong unit. */
#define EARLIEST_DATE 1e9

/* vk_decimal keeps 19 digits, and a date to the picosecond has 22. */
typedef struct {
    int64_t second;
    vk_time fraction;
} long_time;

vk_time_axis vk_time_axis_of(uint64_t step, int unit, char point) {
    for (; step % 10 == 0; step /= 10)
        unit++;
    return (vk_time_axis){.factor = step, .unit = unit, .point = point};
}

static int64_t power_of_ten(long power) {
    int64_t value = 1;
    while (power-- > 0)
        value *= 10;
    return value;
}

/* The power of ten of the number's first digit. */
static long first_power(const char *digits, const char *end) {
    const long largest = 2L * VK_MAX_LINE; /* out of range, however many digits there are */
    const char *mark = digits;
    while (mark < end && *mark != 'e' && *mark != 'E')
        mark++;
    long exponent = mark < end ? strtol(mark + 1, NULL, 10) : 0;
    return (long)strspn(digits, "0123456789") - 1 + VK_MAX(-largest, VK_MIN(exponent, largest));
}

static bool scan_long_time(const vk_time_axis *axis, const char *text, long_time *time) {
    vk_decimal number;
    const char *end = vk_scan_decimal(text, axis->point, &number);
    const char *at = text + (*text == '-' || *text == '+');
    long power = first_power(at, end) + axis->unit;
    *time = (long_time){0};
    for (; at < end && *at != 'e' && *at != 'E' && power >= -1; at++) {
        if (*at == '.' || *at == axis->point)
            continue;
        int digit = *at - '0';
        if (power > MAX_POWER && digit)
            return false;
        if (power < 0)
            time->fraction += digit >= 5;
        else if (power < SECOND_POWER)
            time->fraction += digit * power_of_ten(power);
        else if (digit)
            time->second += digit * power_of_ten(power - SECOND_POWER);
        power--;
    }
    if (number.negative)
        *time = (long_time){-time->second, -time->fraction};
    return true;
}

static bool move_axis(vk_time_axis *axis, vk_wave *wave, long_time first) {
    double seconds = (double)first.second * (double)axis->factor;
    /* Some writers give the first levels at time 0, and dates from then on. */
    bool only_time_zero = wave->start == 0 && wave->end == 0 && seconds >= EARLIEST_DATE;
    if (wave->started && !only_time_zero)
        return false;
    axis->moved = true;
    /* The first change must come later than those levels, or it would be no edge. */
    axis->first_second = first.second - (wave->started && !first.fraction);
    wave->remark = (vk_string){""};
    vk_append(wave->remark.text, sizeof wave->remark.text,
              "times count from second %.0f of the file's own time",
              (double)axis->first_second * (double)axis->factor);
    return true;
}

bool vk_time_axis_far(vk_time_axis *axis, vk_wave *wave, const char *text, vk_time *time) {
    long_time far;
    if (!scan_long_time(axis, text, &far) || (!axis->moved && !move_axis(axis, wave, far)))
        return false;
    int64_t seconds = far.second - axis->first_second;
    return llabs(seconds) <= VK_TIME_LIMIT / VK_SECOND &&
           !__builtin_mul_overflow(seconds * VK_SECOND + far.fraction, axis->factor, time) &&
           *time >= -VK_TIME_LIMIT && *time <= VK_TIME_LIMIT;
}

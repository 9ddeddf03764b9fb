#include "sim/firmware/world/calendar.h"

enum { TWELVE_HOUR_MODE = 0x40, PM = 0x20 }; /* bits of the hours */

static uint8_t to_bcd(int value) {
    return (uint8_t)(value / 10 << 4 | value % 10);
}

static int from_bcd(int bcd) {
    return (bcd >> 4) * 10 + (bcd & 15);
}

void vk_calendar_set(uint8_t registers[VK_CALENDAR_SIZE], const struct tm *time) {
    registers[VK_SECONDS] = to_bcd(time->tm_sec);
    registers[VK_MINUTES] = to_bcd(time->tm_min);
    registers[VK_HOURS] = to_bcd(time->tm_hour);
    registers[VK_WEEKDAY] = to_bcd(time->tm_wday ? time->tm_wday : 7);
    registers[VK_DATE] = to_bcd(time->tm_mday);
    registers[VK_MONTH] = to_bcd(time->tm_mon + 1);
    registers[VK_YEAR] = to_bcd(time->tm_year % 100);
}

/* Counts the number under `mask` from `first` to `last`. Returns whether it began again. */
static bool count(uint8_t *field, int mask, int first, int last) {
    int value = from_bcd(*field & mask);
    *field = (uint8_t)((*field & ~mask) | to_bcd(value >= last ? first : value + 1));
    return value >= last;
}

/* Returns whether a new day begins. */
static bool count_hour(uint8_t *hours) {
    if (!(*hours & TWELVE_HOUR_MODE))
        return count(hours, 0x3F, 0, 23);
    count(hours, 0x1F, 1, 12);
    if ((*hours & 0x1F) != 0x12)
        return false;
    *hours ^= PM;
    return !(*hours & PM);
}

/* The chips take every fourth year as a leap year, which holds until 2100. */
static int days_in_month(const uint8_t *registers) {
    int month = from_bcd(registers[VK_MONTH] & 0x1F);
    if (month == 2)
        return from_bcd(registers[VK_YEAR]) % 4 ? 28 : 29;
    return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

bool vk_calendar_count(uint8_t registers[VK_CALENDAR_SIZE]) {
    if (!count(&registers[VK_SECONDS], 0x7F, 0, 59) ||
        !count(&registers[VK_MINUTES], 0x7F, 0, 59) || !count_hour(&registers[VK_HOURS]))
        return false;
    count(&registers[VK_WEEKDAY], 0x07, 1, 7);
    return count(&registers[VK_DATE], 0x3F, 1, days_in_month(registers)) &&
           count(&registers[VK_MONTH], 0x1F, 1, 12) && count(&registers[VK_YEAR], 0xFF, 0, 99);
}

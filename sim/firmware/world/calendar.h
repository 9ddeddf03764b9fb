/* The seven BCD registers in which a DS1307 and a DS3231 keep the time. */
#ifndef VK_CALENDAR_H
#define VK_CALENDAR_H

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

enum { VK_SECONDS, VK_MINUTES, VK_HOURS, VK_WEEKDAY, VK_DATE, VK_MONTH, VK_YEAR, VK_CALENDAR_SIZE };

/* In 24-hour mode, and with Monday as day 1. */
void vk_calendar_set(uint8_t registers[VK_CALENDAR_SIZE], const struct tm *time);

/* Adds a second. Returns whether the year went from 99 to 00. */
bool vk_calendar_count(uint8_t registers[VK_CALENDAR_SIZE]);

#endif

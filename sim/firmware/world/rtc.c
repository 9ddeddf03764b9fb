#include "sim/firmware/world/rtc.h"

#include <math.h>

#define HALF_SECOND (500 * VK_MS)
#define SDA_HOLD (300 * VK_NS) /* both sheets: SDA is held this long after SCL falls */

enum { DS1307_CONTROL = 0x07, DS1307_SIZE = 0x40 };
enum { CLOCK_HALT = 0x80 };                           /* in the DS1307's seconds */
enum { OUT = 0x80, SQWE = 0x10, DS1307_RATE = 0x03 }; /* in its control register */

enum { ALARM_1 = 0x07, ALARM_2 = 0x0B, CONTROL = 0x0E, STATUS, AGING, TEMPERATURE };
enum { DS3231_SIZE = 0x13 };
enum { CENTURY = 0x80 };                                               /* in the DS3231's month */
enum { IGNORED = 0x80, BY_WEEKDAY = 0x40 };                            /* in its alarms */
enum { CONVERT = 0x20, DS3231_RATE = 0x18, INTCN = 0x04 };             /* in CONTROL */
enum { OSF = 0x80, EN32KHZ = 0x08, ALARM_2_BIT = 2, ALARM_1_BIT = 1 }; /* in STATUS */

static bool is_ds3231(const vk_rtc *rtc) {
    return rtc->device.kind == VK_DS3231;
}

static bool is_halted(const vk_rtc *rtc) {
    return !is_ds3231(rtc) && rtc->registers[VK_SECONDS] & CLOCK_HALT;
}

/* The square wave falls when the seconds change. */
static bool square_wave(vk_rtc *rtc, bool is_1_hz) {
    if (!is_1_hz && rtc->device.pins[VK_RTC_SQW] != VK_NO_PIN)
        vk_remark(rtc->device.remarks,
                  "the %s's square wave is modelled only at 1 Hz; at other rates it stays high",
                  vk_device_names[rtc->device.kind]);
    return !is_1_hz || rtc->second_half;
}

static bool sqw_level(vk_rtc *rtc) {
    unsigned control = rtc->registers[is_ds3231(rtc) ? CONTROL : DS1307_CONTROL];
    if (!is_ds3231(rtc))
        return control & SQWE ? square_wave(rtc, !(control & DS1307_RATE)) : control & OUT;
    if (!(control & INTCN))
        return square_wave(rtc, !(control & DS3231_RATE));
    return !(control & rtc->registers[STATUS] & (ALARM_1_BIT | ALARM_2_BIT));
}

static void set_pull(vk_rtc *rtc, unsigned pin, bool pulls) {
    rtc->device.pulls = (rtc->device.pulls & ~(1U << pin)) | (unsigned)pulls << pin;
}

static void plan(vk_rtc *rtc) {
    set_pull(rtc, VK_RTC_SQW, !sqw_level(rtc));
    rtc->device.next = VK_MIN(rtc->next_half, rtc->sda_due);
}

/* An alarm has a register for each field from `first` to the hours, and then one for the day. */
static bool alarm_matches(const uint8_t *time, const uint8_t *alarm, unsigned first) {
    for (unsigned field = first; field <= VK_HOURS; field++, alarm++) {
        if (!(*alarm & IGNORED) && *alarm != time[field])
            return false;
    }
    if (*alarm & IGNORED)
        return true;
    return *alarm & BY_WEEKDAY ? (*alarm & 0x0F) == time[VK_WEEKDAY] : *alarm == time[VK_DATE];
}

static void count_second(vk_rtc *rtc) {
    uint8_t *registers = rtc->registers;
    bool new_century = vk_calendar_count(registers);
    if (!is_ds3231(rtc))
        return;
    if (new_century)
        registers[VK_MONTH] ^= CENTURY;
    if (alarm_matches(registers, registers + ALARM_1, VK_SECONDS))
        registers[STATUS] |= ALARM_1_BIT;
    if (!registers[VK_SECONDS] && alarm_matches(registers, registers + ALARM_2, VK_MINUTES))
        registers[STATUS] |= ALARM_2_BIT;
}

static void step(vk_device *device) {
    vk_rtc *rtc = (vk_rtc *)device;
    if (device->next == rtc->sda_due) {
        set_pull(rtc, VK_RTC_SDA, rtc->i2c.pulls_sda);
        rtc->sda_due = VK_NEVER;
    } else {
        rtc->second_half = !rtc->second_half;
        rtc->next_half += HALF_SECOND;
        if (!rtc->second_half)
            count_second(rtc);
    }
    plan(rtc);
}

/* What a register holds after a write. Bits that the sheets show as 0 stay 0. */
static unsigned written_value(const vk_rtc *rtc, unsigned address, unsigned value) {
    static const uint8_t ds1307_bits[] = {0xFF, 0x7F, 0x7F, 0x07, 0x3F, 0x1F, 0xFF, 0x93};
    static const uint8_t ds3231_bits[] = {0x7F, 0x7F, 0x7F, 0x07, 0x3F, 0x9F, 0xFF};
    unsigned old = rtc->registers[address];
    if (!is_ds3231(rtc))
        return address < sizeof ds1307_bits ? value & ds1307_bits[address] : value;
    if (address < sizeof ds3231_bits)
        return value & ds3231_bits[address];
    if (address == CONTROL) /* a conversion of the temperature ends at once */
        return value & ~(unsigned)CONVERT;
    if (address == STATUS) /* a flag can be cleared, but not set */
        return (value & EN32KHZ) | (value & old & (OSF | ALARM_1_BIT | ALARM_2_BIT));
    return address < TEMPERATURE ? value : old;
}

static void write_register(vk_rtc *rtc, uint8_t value, vk_time now) {
    rtc->registers[rtc->pointer] = (uint8_t)written_value(rtc, rtc->pointer, value);
    /* A write to the seconds resets the divider, so a whole second follows. */
    if (rtc->pointer == VK_SECONDS) {
        rtc->second_half = false;
        rtc->next_half = is_halted(rtc) ? VK_NEVER : now + HALF_SECOND;
    }
}

static void move_pointer(vk_rtc *rtc) {
    rtc->pointer++;
    if (rtc->pointer < (is_ds3231(rtc) ? DS3231_SIZE : DS1307_SIZE))
        return;
    rtc->pointer = 0;
    memcpy(rtc->copy, rtc->registers, sizeof rtc->copy);
}

static void hear(vk_device *device, unsigned levels_before, vk_time now) {
    vk_rtc *rtc = (vk_rtc *)device;
    bool pulled = rtc->i2c.pulls_sda;
    switch (vk_i2c_hear(&rtc->i2c, levels_before, device->levels)) {
    case VK_I2C_STARTED:
        memcpy(rtc->copy, rtc->registers, sizeof rtc->copy);
        break;
    case VK_I2C_GOT_FIRST_BYTE:
        rtc->pointer = rtc->i2c.byte % sizeof rtc->registers;
        break;
    case VK_I2C_GOT_BYTE:
        write_register(rtc, rtc->i2c.byte, now);
        move_pointer(rtc);
        break;
    case VK_I2C_NEEDS_BYTE:
        vk_i2c_send(&rtc->i2c,
                    (rtc->pointer < VK_CALENDAR_SIZE ? rtc->copy : rtc->registers)[rtc->pointer]);
        move_pointer(rtc);
        break;
    case VK_I2C_NOTHING:
        break;
    }
    if (rtc->i2c.pulls_sda != pulled)
        rtc->sda_due = now + SDA_HOLD;
    plan(rtc);
}

void vk_rtc_start(vk_rtc *rtc, const vk_attach_setting *setting) {
    *rtc = (vk_rtc){.device = {.kind = setting->kind, .hear = hear, .step = step},
                    .i2c.address = VK_RTC_ADDRESS,
                    .next_half = HALF_SECOND,
                    .sda_due = VK_NEVER};
    vk_calendar_set(rtc->registers, &setting->time);
    if (is_ds3231(rtc)) {
        /* Ten bits of two's complement, in quarters of a degree, at the top of two bytes. */
        uint16_t temperature = (uint16_t)(lround(setting->celsius * 4) * 64);
        rtc->registers[CONTROL] = DS3231_RATE | INTCN;
        rtc->registers[STATUS] = EN32KHZ;
        rtc->registers[TEMPERATURE] = (uint8_t)(temperature >> 8);
        rtc->registers[TEMPERATURE + 1] = (uint8_t)temperature;
    } else {
        rtc->registers[DS1307_CONTROL] = DS1307_RATE;
    }
    plan(rtc);
}

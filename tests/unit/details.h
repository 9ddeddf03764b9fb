/* Checks of a finding's details, for the suites that use the rig. */
#ifndef DETAILS_H
#define DETAILS_H

#include "tests/support/rig.h"

/* As "frame 2, byte 1, bit 0", or "" outside a frame. */
static inline vk_short_string place_of(const char *rule) {
    vk_string text = vk_place_text(rig_finding(rule).place, rig.board.part);
    const char *frame = strstr(text.text, "frame");
    return vk_format_short("%s", frame ? frame : "");
}

static inline bool advice_holds(const char *rule, const char *part) {
    vk_string advice = rig_advice(rule);
    return strstr(advice.text, part);
}

#define assert_at(rule, place) assert_is(place_of(rule), place)
#define assert_count(rule, cases) ck_assert_uint_eq(rig_finding(rule).count, cases)
#define assert_omits(rule, part) ck_assert_msg(!advice_holds(rule, part), "%s says %s", rule, part)
#define assert_measured(rule, worst_time, limit_time)                                              \
    do {                                                                                           \
        ck_assert_int_eq(rig_finding(rule).worst, worst_time);                                     \
        ck_assert_int_eq(rig_finding(rule).limit, limit_time);                                     \
    } while (0)

/* Waits, and then drives the pin. */
static inline void drive_after(vk_time time, vk_pin pin, char level) {
    rig_wait(time);
    rig_drive(pin, level);
}

#endif

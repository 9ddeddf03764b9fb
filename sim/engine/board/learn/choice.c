#include "sim/engine/board/learn/choice.h"

#include "sim/base/array.h"

static bool is_free(const vk_panel_wiring *wiring, const vk_panel_leds *leds, vk_led_pins pins) {
    return (leds->usable[pins.grid] & ~wiring->taken[pins.grid]) >> pins.seg & 1;
}

static void take(vk_panel_wiring *wiring, vk_led_pins pins) {
    wiring->taken[pins.grid] |= (uint16_t)(1U << pins.seg);
}

/* The point comes last, because it may use any pin that the segments leave. */
static void choose_segment_pins(vk_panel_wiring *wiring, const uint16_t *possible) {
    unsigned used = 0;
    for (unsigned segment = 0; segment < VK_POINT; segment++)
        used |= possible[segment] & 1U << segment;
    unsigned usual = used;
    for (unsigned segment = 0; segment < VK_POINT + (unsigned)wiring->has_point_pin; segment++) {
        unsigned left = possible[segment] & ~used;
        bool is_usual = (segment == VK_POINT ? left : usual) >> segment & 1;
        wiring->segment[segment] = (uint8_t)(is_usual ? segment : (unsigned)__builtin_ctz(left));
        wiring->surprises += !is_usual;
        used |= 1U << wiring->segment[segment];
    }
}

static bool wire_mark(vk_panel_wiring *wiring, const vk_panel_leds *leds, vk_mark *mark,
                      vk_led_pins pins) {
    if (!is_free(wiring, leds, pins) || leds->lit[pins.grid][pins.seg] != mark->when)
        return false;
    mark->is_wired = true;
    mark->pins = pins;
    take(wiring, pins);
    return true;
}

/* A colon is most often on the common pin of the digit before it, so that is tried first. */
static bool wire_loose_mark(vk_panel_wiring *wiring, const vk_panel_leds *leds, vk_mark *mark,
                            unsigned own_common) {
    mark->is_loose = true;
    for (unsigned step = 0; step < VK_MAX_GRIDS; step++) {
        for (unsigned pin = 0; pin < VK_MAX_SEGS; pin++) {
            unsigned common = (own_common + step) % VK_MAX_GRIDS;
            if (wire_mark(wiring, leds, mark, vk_pins_of(wiring->anode, common, pin)))
                return true;
        }
    }
    return false;
}

/* The usual digits begin at the first pin, and go on one pin at a time. */
static unsigned surprises_in_order(const vk_panel_wiring *wiring) {
    const uint8_t *common = wiring->common;
    unsigned rising = common[0] != 0;
    unsigned falling = 1U + (common[wiring->digit_count - 1] != 0);
    for (unsigned digit = 1; digit < wiring->digit_count; digit++) {
        rising += common[digit] != common[digit - 1] + 1;
        falling += common[digit] != common[digit - 1] - 1;
    }
    return VK_MIN(rising, falling);
}

static unsigned count_lamps(const vk_panel_wiring *wiring, const vk_panel_leds *leds) {
    unsigned lamps = 0;
    for (unsigned grid = 0; grid < VK_MAX_GRIDS; grid++) {
        for (unsigned left = leds->usable[grid] & ~(unsigned)wiring->taken[grid]; left;
             left &= left - 1)
            lamps += leds->lit[grid][__builtin_ctz(left)] != 0;
    }
    return lamps;
}

bool vk_complete_wiring(vk_panel_wiring *wiring, const vk_panel_leds *leds,
                        const uint16_t possible[VK_POINT + 1]) {
    choose_segment_pins(wiring, possible);
    for (unsigned digit = 0; digit < wiring->digit_count; digit++) {
        unsigned common = wiring->common[digit];
        for (unsigned segment = 0; segment < VK_POINT; segment++)
            take(wiring, vk_pins_of(wiring->anode, common, wiring->segment[segment]));
        /* A digit whose point is never lit gets one too, unless that LED is something else. */
        if (wiring->has_point_pin)
            wire_mark(wiring, leds, &wiring->marks[digit][VK_MARK_POINT],
                      vk_pins_of(wiring->anode, common, wiring->segment[VK_POINT]));
    }
    for (unsigned digit = 0; digit < wiring->digit_count; digit++) {
        for (vk_mark_kind kind = 0; kind < VK_MARK_KINDS; kind++) {
            vk_mark *mark = &wiring->marks[digit][kind];
            if (mark->when && !mark->is_wired &&
                !wire_loose_mark(wiring, leds, mark, wiring->common[digit]))
                return false;
        }
    }
    wiring->lamp_count = count_lamps(wiring, leds);
    wiring->surprises += wiring->anode + surprises_in_order(wiring) + wiring->lamp_count;
    return true;
}

void vk_reverse_twins(vk_panel_wiring *wiring, const uint8_t *twin) {
    for (unsigned digit = 0; digit < wiring->digit_count; digit++) {
        /* One pass of an insertion sort, along the chain of twins. */
        for (unsigned at = digit; wiring->common[twin[at]] < wiring->common[at]; at = twin[at]) {
            uint8_t common = wiring->common[at];
            wiring->common[at] = wiring->common[twin[at]];
            wiring->common[twin[at]] = common;
        }
    }
}

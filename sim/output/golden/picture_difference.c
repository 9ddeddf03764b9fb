/* Says how two pictures differ. */
#include "sim/base/units.h"
#include "sim/output/golden/compare.h"
#include "sim/output/timeline/wording.h"

#define APPEND(string, ...) vk_append((string).text, sizeof(string).text, __VA_ARGS__)

static vk_string caption(const vk_record *record, const vk_board *board) {
    const vk_shown *shown = &record->shown;
    const vk_picture *picture = &shown->picture;
    vk_string text = {""};
    if (!record->present)
        return (vk_string){"no more pictures"};
    if (picture->brightness) {
        if (board->digit_count)
            APPEND(text, "\"%s\", ", vk_picture_text(picture, board).text);
        APPEND(text, "%sbrightness %d, %d grids,", shown->blur ? "a blur, " : "",
               picture->brightness, picture->grids);
    } else {
        APPEND(text, "dark");
    }
    if (shown->end > shown->start)
        APPEND(text, " at %s for %s", vk_picture_time(shown->start).text,
               vk_picture_time(shown->end - shown->start).text);
    else
        APPEND(text, " at %s", vk_time_text(shown->start).text);
    return text;
}

vk_difference vk_difference_of_pictures(const vk_record *expected, const vk_record *actual,
                                        const vk_board *board) {
    return (vk_difference){.found = true,
                           .time = (actual->present ? actual : expected)->shown.start,
                           .expected = caption(expected, board),
                           .actual = caption(actual, board),
                           .has_pictures = true,
                           .expected_picture = expected->shown.picture,
                           .actual_picture = actual->shown.picture};
}

void vk_name_picture_difference(vk_difference *difference, const vk_board *board) {
    const vk_picture *expected = &difference->expected_picture;
    const vk_picture *actual = &difference->actual_picture;
    unsigned count = 0;
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        bool lit = vk_picture_lit(actual, led);
        if (lit != vk_picture_lit(expected, led) && count++ == 0)
            APPEND(difference->summary, ": an LED is wrongly %s (%s)", lit ? "lit" : "dark",
                   vk_led_text(board, led).text);
    }
    if (count > 1)
        APPEND(difference->summary, ", and %u more %s wrong", count - 1, count > 2 ? "are" : "is");
    if (!actual->brightness || !expected->brightness)
        return;
    if (actual->brightness != expected->brightness)
        APPEND(difference->summary, "%s the brightness is %d, and the golden's is %d",
               count ? ";" : ":", actual->brightness, expected->brightness);
    else if (actual->grids != expected->grids)
        APPEND(difference->summary, "%s %d grids are scanned, and %d in the golden",
               count ? ";" : ":", actual->grids, expected->grids);
}

#include "sim/output/timeline/wording.h"

#include "sim/base/units.h"

#define APPEND(string, ...) vk_append((string).text, sizeof(string).text, __VA_ARGS__)
#define COLUMNS "%12s %10s  %-11s %s"

vk_short_string vk_picture_time(vk_time time) {
    vk_time size = llabs(time);
    vk_time step = size >= 100 * VK_MS ? VK_MS : 100 * VK_US;
    if (size >= VK_MS)
        size = (size + step / 2) / step * step;
    return vk_time_text(time < 0 ? -size : size);
}

static void append_lamps(vk_string *words, const vk_picture *picture, const vk_board *board) {
    const char *separator = " + ";
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        if (led->kind == VK_LED_LAMP && vk_picture_lit(picture, led)) {
            APPEND(*words, "%s%s", separator, vk_printable(led->name).text);
            separator = ", ";
        }
    }
}

vk_string vk_picture_words(const vk_picture *picture, bool blur, const vk_board *board) {
    vk_string words = {""};
    if (vk_picture_dark(picture))
        return (vk_string){"dark"};
    if (blur)
        APPEND(words, "a blur of ");
    if (board->digit_count) {
        APPEND(words, "\"%s\"", vk_picture_text(picture, board).text);
        append_lamps(&words, picture, board);
        return words;
    }
    APPEND(words, "lit");
    for (unsigned grid = 0; grid < VK_MIN(picture->grids, board->part->grid_pins); grid++)
        APPEND(words, " %02x", picture->rows[grid]);
    return words;
}

vk_string vk_timeline_row(const vk_shown *shown, const vk_board *board) {
    const vk_picture *picture = &shown->picture;
    vk_string row = {""};
    APPEND(row, COLUMNS, vk_picture_time(shown->start).text,
           vk_picture_time(shown->end - shown->start).text,
           picture->brightness ? vk_format_short("%d of 8", picture->brightness).text : "",
           vk_picture_words(picture, shown->blur, board).text);
    return row;
}

vk_string vk_timeline_heading(void) {
    vk_string row = {""};
    APPEND(row, COLUMNS, "from", "for", "brightness", "picture");
    return row;
}

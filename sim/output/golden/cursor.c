#include "sim/output/golden/cursor.h"

#include <unistd.h>

bool vk_cursor_open(vk_cursor *cursor, vk_side file, vk_error *error) {
    vk_input *input = &cursor->snapshot.input;
    bool opened = false;
    if (file.path) {
        opened = vk_input_open(input, file.path, error);
    } else {
        lseek(fileno(file.scratch), 0, SEEK_SET);
        opened = vk_input_adopt(input, fileno(file.scratch), "scratch file", error);
    }
    return opened && vk_snapshot_begin(&cursor->snapshot, file.path, NULL, error);
}

/* A golden may come from a board with more LEDs. Those that this board lacks are ignored. */
static void keep_wired_leds(vk_picture *picture, const vk_board *board) {
    for (unsigned grid = 0; grid < VK_MAX_GRIDS; grid++)
        picture->rows[grid] &= board->wired[grid];
    if (vk_picture_dark(picture))
        *picture = (vk_picture){.brightness = 0};
}

bool vk_cursor_next(vk_cursor *cursor, vk_error *error) {
    vk_record *record = &cursor->record;
    vk_shown before = record->shown;
    for (;;) {
        if (!vk_snapshot_next(&cursor->snapshot, cursor->section, cursor->module, record, error))
            return false;
        if (!record->present) {
            record->shown = before;
            return true;
        }
        keep_wired_leds(&record->shown.picture, cursor->board);
        bool other_pin = cursor->section == VK_COMPARE_EDGES && record->pin != cursor->pin;
        bool repeat = vk_level_has_pictures(cursor->section) &&
                      vk_picture_same(&record->shown.picture, &before.picture);
        if (!other_pin && !repeat)
            return true;
    }
}

void vk_cursor_close(vk_cursor *cursor) {
    vk_input_close(&cursor->snapshot.input);
}

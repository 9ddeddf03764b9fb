#include "sim/output/draw/png.h"

#include "sim/base/outfile.h"
#include "sim/output/timeline/wording.h"

#include <inttypes.h>
#include <math.h>

enum { MARGIN = 24, CAPTION = 36 };

static cairo_status_t write_bytes(void *stream, const unsigned char *bytes, unsigned count) {
    fwrite(bytes, 1, count, stream); /* a failure shows when the file is committed */
    return CAIRO_STATUS_SUCCESS;
}

static double scale_for(const vk_board *board) {
    return fmin(20, fmin(960.0 / board->width, 720.0 / board->height));
}

static cairo_t *new_canvas(double width, double height) {
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width, (int)height);
    cairo_t *cairo = cairo_create(surface);
    cairo_surface_destroy(surface);
    vk_set_colour(cairo, VK_BACKDROP, 1);
    cairo_paint(cairo);
    return cairo;
}

static bool save(cairo_t *cairo, const vk_file_guard *guard, const char *path, vk_error *error) {
    vk_outfile file = {0};
    bool ok = vk_outfile_open(&file, guard, path, error);
    if (ok && cairo_surface_write_to_png_stream(cairo_get_target(cairo), write_bytes,
                                                file.stream) != CAIRO_STATUS_SUCCESS)
        ok = VK_FAIL(error, "%s: cannot draw the picture", path);
    ok = ok && vk_outfile_commit(&file, error);
    vk_outfile_discard(&file);
    cairo_destroy(cairo);
    return ok;
}

bool vk_write_png(const vk_file_guard *guard, const char *path, const vk_board_view *views,
                  size_t count, vk_error *error) {
    double scale = INFINITY;
    double width = 0;
    double height = MARGIN;
    for (size_t i = 0; i < count; i++)
        scale = fmin(scale, scale_for(views[i].board));
    for (size_t i = 0; i < count; i++) {
        width = fmax(width, views[i].board->width * scale);
        height += views[i].board->height * scale + MARGIN;
    }
    cairo_t *cairo = new_canvas(width + 2 * MARGIN, height);
    double top = MARGIN;
    for (const vk_board_view *view = views; view < views + count; view++) {
        vk_painter *painter = vk_painter_new(view->board, scale);
        if (!painter) {
            cairo_destroy(cairo);
            return VK_NO_MEMORY(error);
        }
        int left = MARGIN + (int)((width - view->board->width * scale) / 2);
        vk_painter_draw(painter, cairo, left, (int)top, &view->light, view->down);
        vk_painter_free(painter);
        top += view->board->height * scale + MARGIN;
    }
    return save(cairo, guard, path, error);
}

static void outline_differences(cairo_t *cairo, const vk_board *board,
                                const vk_difference *difference, int left, double scale) {
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        if (vk_picture_lit(&difference->expected_picture, led) ==
            vk_picture_lit(&difference->actual_picture, led))
            continue;
        cairo_save(cairo);
        cairo_translate(cairo, left + round(led->x * scale),
                        MARGIN + CAPTION + round(led->y * scale));
        cairo_scale(cairo, scale, scale);
        vk_led_path(cairo, led);
        cairo_restore(cairo);
        vk_set_colour(cairo, 0x5CE1FF, 1);
        cairo_stroke(cairo);
    }
}

bool vk_write_difference_png(const vk_file_guard *guard, const char *path, const vk_board *board,
                             const vk_difference *difference, vk_error *error) {
    double scale = scale_for(board) * 0.7;
    int column = (int)fmax(board->width * scale, 480) + MARGIN;
    vk_painter *painter = vk_painter_new(board, scale);
    if (!painter)
        return VK_NO_MEMORY(error);
    cairo_t *cairo = new_canvas(2 * column + MARGIN, board->height * scale + 2 * MARGIN + CAPTION);
    for (int side = 0; side < 2; side++) {
        vk_light light;
        int left = MARGIN + side * column;
        vk_light_of_picture(&light, board,
                            side ? &difference->actual_picture : &difference->expected_picture);
        vk_painter_draw(painter, cairo, left, MARGIN + CAPTION, &light, 0);
        outline_differences(cairo, board, difference, left, scale);
        vk_set_font(cairo, VK_BOLD, 16);
        vk_put_text(cairo, left, MARGIN + 2, 0, 0xE8EAED, side ? "actual" : "expected");
        vk_set_font(cairo, VK_SANS, 14);
        vk_put_text(cairo, left, MARGIN + 22, 0, 0xA8AEB8,
                    side ? difference->actual.text : difference->expected.text);
    }
    vk_painter_free(painter);
    return save(cairo, guard, path, error);
}

enum { SHEET_COLUMNS = 4, CELL_WIDTH = 360, CELL_HEIGHT = 260, CELL_CAPTION = 22 };

static double cell_scale(const vk_board *board) {
    return fmin(CELL_WIDTH / (double)board->width, CELL_HEIGHT / (double)board->height);
}

static bool draw_cell(cairo_t *cairo, const vk_sheet_picture *cell, int left, int top) {
    const vk_shown *shown = &cell->shown;
    vk_painter *painter = vk_painter_new(cell->board, cell_scale(cell->board));
    vk_string caption = {""};
    vk_light light;
    if (!painter)
        return false;
    vk_light_of_picture(&light, cell->board, &shown->picture);
    vk_painter_draw(painter, cairo, left, top + CELL_CAPTION, &light, 0);
    vk_painter_free(painter);
    if (cell->module)
        vk_append(caption.text, sizeof caption.text, "module %u, ", cell->module);
    vk_append(caption.text, sizeof caption.text, "%s%s", vk_picture_time(shown->start).text,
              shown->blur ? ", a blur" : "");
    vk_set_font(cairo, VK_BOLD, 14);
    vk_put_text(cairo, left, top + 14, 0, 0xE8EAED, caption.text);
    double after = left + vk_text_width(cairo, caption.text) + 8;
    vk_set_font(cairo, VK_SANS, 14);
    vk_put_text(cairo, after, top + 14, 0, 0xA8AEB8,
                vk_format_short("for %s", vk_picture_time(shown->end - shown->start).text).text);
    return true;
}

bool vk_write_sheet_png(const vk_file_guard *guard, const char *path, const vk_contact_sheet *sheet,
                        vk_error *error) {
    int count = (int)VK_MIN(sheet->count, VK_SHEET_PICTURES);
    int columns = VK_MAX(VK_MIN(count, SHEET_COLUMNS), 1);
    int row_height = 0;
    for (int i = 0; i < count; i++) {
        const vk_board *board = sheet->at[i].board;
        row_height =
            VK_MAX(row_height, (int)(board->height * cell_scale(board)) + CELL_CAPTION + MARGIN);
    }
    int bottom = MARGIN + (count + columns - 1) / columns * row_height;
    bool has_note = !count || sheet->count > VK_SHEET_PICTURES;
    cairo_t *cairo =
        new_canvas(MARGIN + columns * (CELL_WIDTH + MARGIN), bottom + (has_note ? CAPTION : 0));
    for (int i = 0; i < count; i++) {
        if (!draw_cell(cairo, &sheet->at[i], MARGIN + i % columns * (CELL_WIDTH + MARGIN),
                       MARGIN + i / columns * row_height)) {
            cairo_destroy(cairo);
            return VK_NO_MEMORY(error);
        }
    }
    vk_set_font(cairo, VK_SANS, 14);
    if (has_note)
        vk_put_text(cairo, MARGIN, bottom + 12, 0, 0xA8AEB8,
                    count ? vk_format_short("and %" PRIu64 " more; --span chooses others",
                                            sheet->count - VK_SHEET_PICTURES)
                                .text
                          : "no picture");
    return save(cairo, guard, path, error);
}

/* The panels of a user's program, below the boards: its inputs, and its serial text. */
#include "sim/window/controls.h"
#include "sim/window/widgets.h"

#include <math.h>

enum { HEADING = 30, CELL_WIDTH = 124, CELL_HEIGHT = 50, CELL_GAP = 6, MOST_ROWS = 4 };
enum { SERIAL_HEIGHT = 148, LINE_HEIGHT = 15, ENTRY_HEIGHT = 24, SLIDER_MARGIN = 12 };
enum { CELL_COLOUR = 0x23262D, HOVERED = 0x3A3E49 };

static unsigned count_inputs(const vk_wiring *wiring) {
    unsigned count = 0;
    for (int pin = 0; pin < VK_MCU_PINS; pin++)
        count += vk_wiring_is_input(wiring, pin);
    return count;
}

bool vk_scene_has_panel(const vk_scene *scene, vk_panel panel) {
    const vk_wiring *wiring = vk_player_wiring(&scene->player);
    if (panel != VK_INPUTS && panel != VK_SERIAL)
        return true;
    /* They show the present alone, which in a GIF would be its end. */
    if (!wiring || scene->recording)
        return false;
    return panel == VK_INPUTS ? count_inputs(wiring) > 0
                              : wiring->world.serial.is_open || wiring->world.serial.printed;
}

static void draw_button_and_switch(vk_scene *scene, cairo_t *cairo, vk_box cell, int pin) {
    const vk_wiring *wiring = vk_player_wiring(&scene->player);
    bool high = vk_wiring_level(wiring, pin);
    bool is_down = vk_player_end(&scene->player) < wiring->world.pins[pin].by_hand[VK_BUTTON].to;
    vk_box button = {cell.x + 6, cell.y + 6, 72, cell.height - 12};
    vk_box toggle = {cell.x + 84, cell.y + 6, cell.width - 90, cell.height - 12};
    bool hovered = vk_add_button(scene, button, (vk_action){VK_DO_PUSH, pin});
    uint32_t resting = hovered ? vk_mix(HOVERED, VK_INK, 0.1) : HOVERED;
    vk_fill_box(cairo, button, 6, is_down ? VK_ACCENT : resting);
    vk_set_font(cairo, VK_BOLD, 13);
    vk_put_text(cairo, button.x + button.width / 2, button.y + 24, 0.5,
                is_down ? VK_PANEL_COLOUR : VK_INK,
                vk_format_short("pin %s", vk_wiring_name(wiring, pin).text).text);
    hovered = vk_add_button(scene, toggle, (vk_action){VK_DO_FLIP, pin});
    vk_fill_box(cairo, toggle, 6, hovered ? VK_RAISED : VK_PANEL_COLOUR);
    vk_box knob = {toggle.x + 2, toggle.y + (high ? 2 : toggle.height / 2), toggle.width - 4,
                   toggle.height / 2 - 2};
    vk_fill_box(cairo, knob, 4, high ? VK_GOOD : VK_FAINT);
    vk_set_font(cairo, VK_BOLD, 11);
    vk_put_text(cairo, knob.x + knob.width / 2, knob.y + 13, 0.5, VK_PANEL_COLOUR,
                high ? "1" : "0");
}

static void draw_slider(vk_scene *scene, cairo_t *cairo, vk_box cell, int pin) {
    const vk_wiring *wiring = vk_player_wiring(&scene->player);
    const vk_world_pin *outside = &wiring->world.pins[pin];
    double share = outside->is_held ? fmin(outside->volts / wiring->world.supply, 1) : 0.5;
    bool is_pulled = !outside->is_held && wiring->pins[pin].pull != VK_NO_PULL;
    share = is_pulled ? vk_wiring_level(wiring, pin) : share;
    vk_box track = {cell.x + SLIDER_MARGIN, cell.y + 33, cell.width - 2 * SLIDER_MARGIN, 4};
    vk_add_button(scene, cell, (vk_action){VK_DO_SLIDE, pin});
    vk_set_font(cairo, VK_BOLD, 13);
    vk_put_text(cairo, track.x - 4, cell.y + 19, 0, VK_INK, vk_wiring_name(wiring, pin).text);
    vk_set_font(cairo, VK_SANS, 12);
    vk_put_text(cairo, track.x + track.width + 4, cell.y + 19, 1, VK_FAINT,
                outside->is_held || is_pulled
                    ? vk_format_short("%.2f V", share * wiring->world.supply).text
                    : "mid-scale");
    vk_fill_box(cairo, track, 0, HOVERED);
    vk_fill_box(cairo, (vk_box){track.x, track.y, track.width * share, track.height}, 0, VK_ACCENT);
    vk_fill_disc(cairo, track.x + track.width * share, track.y + 2, 7, VK_INK);
}

double vk_scene_slider_share(const vk_scene *scene, int pin) {
    for (const vk_button *each = scene->buttons; each < scene->buttons + scene->button_count;
         each++) {
        if (each->action.kind == VK_DO_SLIDE && each->action.argument == pin)
            return (scene->x - each->box.x - SLIDER_MARGIN) / (each->box.width - 2 * SLIDER_MARGIN);
    }
    return 0.5;
}

static unsigned columns_in(double width) {
    return (unsigned)fmax((width - 2 * VK_GAP + CELL_GAP) / (CELL_WIDTH + CELL_GAP), 1);
}

static void draw_inputs(vk_scene *scene, cairo_t *cairo, vk_box box) {
    const vk_wiring *wiring = vk_player_wiring(&scene->player);
    unsigned columns = columns_in(box.width);
    unsigned index = 0;
    vk_draw_panel(cairo, box, "INPUTS");
    for (int pin = 0; pin < VK_MCU_PINS && index < columns * MOST_ROWS; pin++) {
        if (!vk_wiring_is_input(wiring, pin))
            continue;
        unsigned row = index / columns;
        vk_box cell = {box.x + VK_GAP + index % columns * (CELL_WIDTH + CELL_GAP),
                       box.y + HEADING + row * (CELL_HEIGHT + CELL_GAP), CELL_WIDTH, CELL_HEIGHT};
        vk_fill_box(cairo, cell, 6, CELL_COLOUR);
        if (wiring->pins[pin].is_analog)
            draw_slider(scene, cairo, cell, pin);
        else
            draw_button_and_switch(scene, cairo, cell, pin);
        index++;
    }
    vk_set_font(cairo, VK_SANS, 11);
    if (index < count_inputs(wiring))
        vk_put_text(
            cairo, box.x + box.width - VK_GAP, box.y + 20, 1, VK_FAINT,
            vk_format_short("%u of %u; hide a panel for more", index, count_inputs(wiring)).text);
}

/* The line that ends `*back` bytes before the end of the text. It moves `*back` past that line. */
static vk_string take_line_backwards(const vk_serial *serial, size_t *back) {
    vk_string line = {""};
    size_t end = *back;
    size_t length = 0;
    while (vk_serial_printed(serial, *back) && vk_serial_printed(serial, *back) != '\n')
        ++*back;
    /* Of a line that has no end in sight, the latest part is shown. */
    for (size_t at = VK_MIN(*back, end + sizeof line.text); at > end; at--) {
        char letter = vk_serial_printed(serial, at - 1);
        if (letter != '\r' && length + 1 < sizeof line.text)
            line.text[length++] = (char)(letter == '\t' ? ' ' : letter);
    }
    ++*back;
    return line;
}

static void draw_serial(vk_scene *scene, cairo_t *cairo, vk_box box) {
    const vk_serial *serial = &vk_player_wiring(&scene->player)->world.serial;
    vk_box entry = {box.x + VK_GAP, box.y + box.height - ENTRY_HEIGHT - 8, box.width - 2 * VK_GAP,
                    ENTRY_HEIGHT};
    size_t back = vk_serial_printed(serial, 1) == '\n' ? 2 : 1;
    int lines = (int)((entry.y - box.y - HEADING) / LINE_HEIGHT);
    vk_draw_panel(cairo, box, "SERIAL");
    vk_set_font(cairo, VK_MONO, 12);
    size_t columns = (size_t)(entry.width / vk_text_width(cairo, "0"));
    for (int i = 0; i < lines && vk_serial_printed(serial, back); i++) {
        vk_string line = take_line_backwards(serial, &back);
        size_t length = strlen(line.text);
        const char *shown = line.text + (i == 0 && length > columns ? length - columns : 0);
        vk_put_line(cairo, entry.x, entry.y - 8 - i * LINE_HEIGHT, entry.width, VK_INK, shown);
    }
    bool hovered = vk_add_button(scene, entry, (vk_action){VK_DO_TYPE, 0});
    vk_fill_box(cairo, entry, 6, scene->is_typing || hovered ? HOVERED : CELL_COLOUR);
    bool is_empty = !scene->is_typing && !*scene->typed.text;
    size_t typed = strlen(scene->typed.text);
    double width = vk_put_line(
        cairo, entry.x + 8, entry.y + 16, entry.width - 16, is_empty ? VK_FAINT : VK_INK,
        is_empty ? "Click and type; Enter sends the line"
                 : scene->typed.text + (typed + 3 > columns ? typed + 3 - columns : 0));
    if (scene->is_typing)
        vk_fill_box(cairo, (vk_box){entry.x + 9 + width, entry.y + 5, 2, 14}, 0, VK_ACCENT);
}

double vk_draw_program_panels(vk_scene *scene, cairo_t *cairo, vk_box room, bool with_inputs,
                              bool with_serial) {
    unsigned count = with_inputs ? count_inputs(vk_player_wiring(&scene->player)) : 0;
    double inputs_width = with_inputs ? room.width : 0;
    if (with_inputs && with_serial) {
        unsigned columns = VK_MIN((count + 1) / 2, columns_in(room.width * 0.55));
        inputs_width = 2 * VK_GAP + columns * (CELL_WIDTH + CELL_GAP) - CELL_GAP;
    }
    unsigned rows =
        VK_MIN((count + columns_in(inputs_width) - 1) / columns_in(inputs_width), MOST_ROWS);
    double height =
        fmax(HEADING + rows * (CELL_HEIGHT + CELL_GAP) + CELL_GAP, with_serial ? SERIAL_HEIGHT : 0);
    double top = room.y + room.height - height;
    double left = with_inputs ? inputs_width + VK_PANEL_GAP : 0;
    if (with_inputs)
        draw_inputs(scene, cairo, (vk_box){room.x, top, inputs_width, height});
    if (with_serial)
        draw_serial(scene, cairo, (vk_box){room.x + left, top, room.width - left, height});
    return height;
}

#include "sim/window/widgets.h"

#include <math.h>

uint32_t vk_severity_colour(vk_severity severity) {
    return severity == VK_ERROR ? 0xFF6B6B : severity == VK_WARNING ? 0xFFC857 : 0x8AB4F8;
}

void vk_draw_panel(cairo_t *cairo, vk_box box, const char *heading) {
    vk_fill_box(cairo, box, 8, VK_PANEL_COLOUR);
    vk_set_font(cairo, VK_BOLD, 11);
    vk_put_text(cairo, box.x + VK_GAP, box.y + 20, 0, VK_FAINT, heading);
}

bool vk_add_button(vk_scene *scene, vk_box box, vk_action action) {
    if (scene->button_count < VK_COUNT(scene->buttons))
        scene->buttons[scene->button_count++] = (vk_button){box, action};
    return vk_box_holds(box, scene->x, scene->y);
}

double vk_put_paragraph(cairo_t *cairo, vk_box box, double leading, uint32_t colour,
                        const char *text) {
    vk_string copy = vk_printable(text);
    double space = vk_text_width(cairo, " ");
    double height = 0;
    for (char *line = copy.text; *line; height += leading) {
        char *end = line;
        for (double width = 0; *end;) {
            char *word = end + (end > line);
            int length = (int)strcspn(word, " ");
            width += vk_text_width(cairo, vk_format_short("%.*s", length, word).text) + space;
            if (end > line && width - space > box.width)
                break;
            end = word + VK_MAX(length, word == line);
        }
        char *next = end + (*end != 0);
        *end = 0;
        vk_put_text(cairo, box.x, box.y + height + leading * 0.75, 0, colour, line);
        line = next;
    }
    return height;
}

double vk_put_line(cairo_t *cairo, double x, double baseline, double width, uint32_t colour,
                   const char *text) {
    vk_string line = vk_printable(text);
    size_t length = VK_MIN(strlen(line.text), sizeof line.text - 4);
    while (length && vk_text_width(cairo, line.text) > width) {
        while (--length && (line.text[length] & 0xC0) == 0x80)
            ;
        vk_copy(line.text + length, 4, "…");
    }
    vk_put_text(cairo, x, baseline, 0, colour, line.text);
    return vk_text_width(cairo, line.text);
}

static void draw_mark(cairo_t *cairo, vk_box box, double share, vk_severity severity) {
    if (share >= 0 && share <= 1)
        vk_fill_box(cairo, (vk_box){round(box.x + share * box.width) - 1, box.y, 2, box.height}, 0,
                    vk_severity_colour(severity));
}

void vk_draw_marks(cairo_t *cairo, const vk_player *player, vk_box box, vk_time from, vk_time to) {
    const vk_tape *tape = player->show.tape;
    const vk_findings *findings = &player->verdict.checker.findings;
    double span = (double)VK_MAX(to - from, 1);
    vk_time apart = (vk_time)(span * 4 / box.width);
    for (size_t i = vk_tape_mark_after(tape, from - 1);
         i < tape->marks.count && tape->marks.at[i].time <= to;
         i = vk_tape_mark_after(tape, tape->marks.at[i].time + apart))
        draw_mark(cairo, box, (double)(tape->marks.at[i].time - from) / span,
                  tape->marks.at[i].severity);
    /* The case that each finding describes goes on top, errors last. */
    for (unsigned i = findings->count; i--;)
        draw_mark(cairo, box, (double)(findings->at[i].place.time - from) / span,
                  findings->at[i].severity);
}

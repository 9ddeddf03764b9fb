#include "sim/window/widgets.h"

#include <math.h>

uint32_t vk_severity_colour(vk_severity severity) {
    if (severity == VK_ERROR)
        return 0xFF6B6B; /* red */
    if (severity == VK_WARNING)
        return 0xFFC857; /* amber */
    return 0x8AB4F8;     /* blue */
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

/* Returns the end of the last word that fits into `max_width`. The first word is always taken. */
static char *find_line_end(cairo_t *cairo, char *line, double max_width) {
    double space = vk_text_width(cairo, " ");
    double width = 0;
    char *end = line;
    while (*end) {
        bool first_word = end == line;
        char *word = first_word ? end : end + 1;
        int length = (int)strcspn(word, " ");
        width += vk_text_width(cairo, vk_format_short("%.*s", length, word).text) + space;
        if (!first_word && width - space > max_width)
            break;
        end = word + length;
        if (end == line) /* the line starts with a space */
            end++;
    }
    return end;
}

double vk_put_paragraph(cairo_t *cairo, vk_box box, double leading, uint32_t colour,
                        const char *text) {
    vk_string copy = vk_printable(text);
    double height = 0;
    for (char *line = copy.text; *line; height += leading) {
        char *end = find_line_end(cairo, line, box.width);
        char *next = *end ? end + 1 : end;
        *end = 0;
        vk_put_text(cairo, box.x, box.y + height + leading * 0.75, 0, colour, line);
        line = next;
    }
    return height;
}

double vk_put_line(cairo_t *cairo, double x, double baseline, double width, uint32_t colour,
                   const char *text) {
    vk_string line = vk_printable(text);
    size_t length = VK_MIN(strlen(line.text), sizeof line.text - sizeof "…");
    while (length && vk_text_width(cairo, line.text) > width) {
        /* Remove one character. In UTF-8, its second and later bytes are 10xxxxxx. */
        length--;
        while (length && (line.text[length] & 0xC0) == 0x80)
            length--;
        vk_copy(line.text + length, sizeof "…", "…");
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
    vk_time min_spacing = (vk_time)(span * 4 / box.width); /* four points on the screen */
    size_t next = vk_tape_mark_after(tape, from - 1);
    while (next < tape->marks.count && tape->marks.at[next].time <= to) {
        vk_time time = tape->marks.at[next].time;
        draw_mark(cairo, box, (double)(time - from) / span, tape->marks.at[next].severity);
        next = vk_tape_mark_after(tape, time + min_spacing);
    }
    /* The occurrence that each finding reports is always drawn. Errors are last, to be on top. */
    for (unsigned i = findings->count; i--;)
        draw_mark(cairo, box, (double)(findings->at[i].place.time - from) / span,
                  findings->at[i].severity);
}

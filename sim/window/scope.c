/* The pins against time, with the bytes that they carry and the grid that is lit. */
#include "sim/window/widgets.h"

#include <math.h>

enum { LANE = 26, TRACE = 15, MOST_REPLAYED = 6000 };

static const uint32_t pin_colours[VK_PINS] = {0xC792EA, 0x6FDD8B, 0xFFD866};

typedef struct {
    cairo_t *cairo;
    vk_box box;
    vk_time from, span;
    vk_pin first_pin;
    vk_time since[VK_PINS], byte_start, grid_since;
    char level[VK_PINS]; /* 0, 1, z, or c while the chip pulls it low */
    double last_edge[VK_PINS];
    bool in_byte;
    unsigned grid;
} scope;

static double x_of(const scope *s, vk_time time) {
    return round(s->box.x + fmax((double)(time - s->from) / (double)s->span, 0) * s->box.width);
}

static double lane_top(const scope *s, unsigned lane) {
    return s->box.y + (lane - s->first_pin) * LANE;
}

static void trace_to(scope *s, vk_pin pin, vk_time time, char next) {
    double left = x_of(s, s->since[pin]);
    double right = x_of(s, time);
    double top = lane_top(s, pin);
    char level = s->level[pin];
    bool high = level == '1' || level == 'z';
    uint32_t colour = level == 'c'   ? VK_ACCENT
                      : level == 'z' ? vk_mix(VK_PANEL_COLOUR, pin_colours[pin], 0.45)
                                     : pin_colours[pin];
    if (level && right > left)
        vk_fill_box(s->cairo, (vk_box){left, top + (high ? 0 : TRACE - 1), right - left, 2}, 0,
                    colour);
    if (level && next && high != (next == '1' || next == 'z') && right > s->last_edge[pin]) {
        vk_fill_box(s->cairo, (vk_box){right, top, 1, TRACE + 1}, 0, pin_colours[pin]);
        s->last_edge[pin] = right;
    }
    s->since[pin] = time;
    s->level[pin] = next;
}

static void take_pins(void *context, const vk_sim *sim) {
    scope *s = context;
    const vk_bus *bus = &sim->chip.bus;
    for (vk_pin pin = s->first_pin; pin < VK_PINS; pin++) {
        bool high = vk_pin_is(sim->levels, pin, VK_PIN_HIGH);
        char level = !high ? '0' : vk_pin_letter(sim->pins, pin) == 'z' ? 'z' : '1';
        if (pin == VK_DIO && bus->pull && (sim->host_trace || !high))
            level = 'c';
        if (level != s->level[pin])
            trace_to(s, pin, sim->now, level);
    }
    if (!s->in_byte && bus->bits == 1)
        s->byte_start = sim->now;
    s->in_byte = bus->bits && bus->bits < VK_BYTE_BITS;
}

static void draw_tag(const scope *s, unsigned lane, vk_time from, vk_time to, uint32_t colour,
                     const char *text) {
    vk_box tag = {x_of(s, from), lane_top(s, lane) - 2, 0, TRACE + 5};
    tag.width = fmax(x_of(s, to) - tag.x, 1);
    vk_fill_box(s->cairo, tag, 0, vk_mix(VK_PANEL_COLOUR, colour, 0.24));
    if (tag.width >= 7.3 * (double)strlen(text))
        vk_put_text(s->cairo, tag.x + tag.width / 2, tag.y + 14, 0.5, colour, text);
}

static void take_byte(void *context, const vk_sim *sim) {
    const scope *s = context;
    const vk_frame *frame = &sim->frame;
    uint32_t colour = frame->total_bytes == 1         ? pin_colours[VK_STB]
                      : frame->kind == VK_EXPECT_READ ? VK_ACCENT
                                                      : VK_INK;
    draw_tag(s, VK_PINS, s->byte_start, sim->now, colour,
             vk_format_short("%02x", frame->bytes[frame->count - 1]).text);
}

static void take_outputs(void *context, vk_time time, vk_outputs outputs) {
    scope *s = context;
    if (outputs.grid == s->grid)
        return;
    if (s->grid)
        draw_tag(s, VK_PINS + 1, s->grid_since, time, 0xFF8A65,
                 vk_format_short("%d", __builtin_ctz(s->grid) + 1).text);
    s->grid = outputs.grid;
    s->grid_since = time;
}

static void draw_replayed(scope *s, const vk_tape *tape, vk_time to) {
    vk_playhead playhead;
    vk_time from = VK_MAX(s->from, vk_tape_start(tape));
    vk_observer observer = {.context = s,
                            .pins = take_pins,
                            .byte = take_byte,
                            .outputs = s->span < 200 * VK_MS ? take_outputs : NULL};
    s->byte_start = from;
    vk_tape_seek(tape, &playhead, from);
    vk_sim_observe(&playhead.sim, &observer);
    vk_tape_play(tape, &playhead, to);
    for (vk_pin pin = s->first_pin; pin < VK_PINS; pin++)
        trace_to(s, pin, to, 0);
    take_outputs(s, to, (vk_outputs){0});
}

/* With many edges to a pixel, a column shows only whether a pin moves. */
static void draw_crowded(const scope *s, const vk_tape *tape, vk_time to) {
    const size_t whole_frame = 512; /* samples, in which every pin moves */
    size_t index = vk_tape_after(tape, s->from);
    for (int column = 0; column < s->box.width; column++) {
        vk_time time = s->from + (vk_time)((double)s->span * (column + 1) / s->box.width);
        size_t end = vk_tape_after(tape, time);
        if (time > to || !end)
            continue;
        vk_pins pins = vk_tape_at(tape, end - 1).pins;
        vk_pins moved = end - index > whole_frame ? VK_ALL_HIGH : 0;
        for (size_t i = index - (index > 0); i < end && end - index <= whole_frame; i++)
            moved |= vk_tape_at(tape, i).pins ^ pins;
        index = end;
        for (vk_pin pin = s->first_pin; pin < VK_PINS; pin++) {
            bool full = vk_pin_is(moved, pin, VK_PIN_HIGH);
            double drop = full || vk_pin_is(pins, pin, VK_PIN_HIGH) ? 0 : TRACE - 1;
            vk_fill_box(
                s->cairo,
                (vk_box){s->box.x + column, lane_top(s, pin) + drop, 1, full ? TRACE + 1 : 2}, 0,
                pin_colours[pin]);
        }
    }
}

/* Traffic that would fly past is held still, as by an oscilloscope's trigger. */
static vk_time left_edge(const vk_scene *scene, vk_time span) {
    const vk_player *player = &scene->player;
    if (player->playing && span < 8 * vk_player_eye(player) && player->at.next)
        return vk_tape_at(player->show.tape, player->at.next - 1).time - span / 50 * 49;
    return player->time - span / 5 * 4;
}

static void draw_heading(const vk_scene *scene, cairo_t *cairo, vk_box box, vk_time span) {
    const vk_sim *sim = &scene->player.at.sim;
    vk_draw_panel(cairo, box, "SCOPE");
    vk_set_font(cairo, VK_SANS, 11);
    vk_put_text(cairo, box.x + box.width - VK_GAP, box.y + 20, 1, VK_FAINT,
                vk_format_short("%s across", vk_time_text(span).text).text);
    vk_put_text(cairo, box.x + box.width - 140, box.y + 20, 1, VK_ACCENT, "from the chip");
    if (!sim->frame.total_bytes || sim->frame.total_bytes > VK_FRAME_BYTES ||
        (scene->player.playing && scene->player.speed > 0.0011))
        return;
    vk_frame frame = sim->frame;
    frame.count = (unsigned)frame.total_bytes;
    vk_set_font(cairo, VK_SANS, 12);
    vk_put_line(cairo, box.x + 68, box.y + 20, box.width - 320, VK_INK,
                vk_frame_meaning(&frame, sim->board).text);
}

void vk_draw_scope(vk_scene *scene, cairo_t *cairo, vk_box box) {
    const vk_player *player = &scene->player;
    const vk_tape *tape = player->show.tape;
    scope s = {.cairo = cairo,
               .box = {box.x + 68, box.y + 42, box.width - 68 - VK_GAP, box.height - 48},
               .span = vk_scene_span(scene),
               .first_pin = vk_first_pin(player->at.sim.chip.part)};
    s.from = left_edge(scene, s.span);
    scene->traces = s.box;
    draw_heading(scene, cairo, box, s.span);
    vk_set_font(cairo, VK_MONO, 12);
    for (unsigned lane = s.first_pin; lane < VK_PINS + 2; lane++)
        vk_put_text(cairo, box.x + VK_GAP, lane_top(&s, lane) + 12, 0, VK_FAINT,
                    lane < VK_PINS    ? vk_pin_name(lane)
                    : lane == VK_PINS ? "bytes"
                                      : "GRID");

    /* A file's chip runs on after its end; firmware has no future yet. */
    vk_time to = VK_MIN(s.from + s.span, player->show.firmware ? vk_player_end(player) : VK_NEVER);
    if (vk_tape_after(tape, to) - vk_tape_after(tape, s.from) <= MOST_REPLAYED)
        draw_replayed(&s, tape, to);
    else
        draw_crowded(&s, tape, to);
    vk_draw_marks(cairo, player, (vk_box){s.box.x, s.box.y - 14, s.box.width, 9}, s.from,
                  s.from + s.span);
    if (s.from == player->time - s.span / 5 * 4)
        vk_fill_box(cairo, (vk_box){x_of(&s, player->time), s.box.y - 4, 1, s.box.height}, 0,
                    VK_INK);
}

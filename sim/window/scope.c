/* The scope panel. It shows the pins over time, the bytes on the bus, and which grid is lit. */
#include "sim/window/widgets.h"

#include <math.h>

enum { LANE_HEIGHT = 26, TRACE_HEIGHT = 15, MAX_REPLAYED_SAMPLES = 6000 };

/* Each pin has a lane. These two lanes are below them. */
enum { BYTE_LANE = VK_PINS, GRID_LANE, LANES };

enum { GRID_COLOUR = 0xFF8A65 };

static const uint32_t pin_colours[VK_PINS] = {0xC792EA, 0x6FDD8B, 0xFFD866};

typedef struct {
    cairo_t *cairo;
    vk_box box;
    vk_time from, span;
    vk_pin first_pin;
    vk_time since[VK_PINS], byte_start, grid_since;
    char level[VK_PINS]; /* '0', '1', 'z', 'c' (the chip pulls it low), or 0 for no level */
    double last_edge_x[VK_PINS];
    bool in_byte;
    unsigned grid;
} scope;

static double x_of(const scope *s, vk_time time) {
    return round(s->box.x + fmax((double)(time - s->from) / (double)s->span, 0) * s->box.width);
}

static double lane_top(const scope *s, unsigned lane) {
    return s->box.y + (lane - s->first_pin) * LANE_HEIGHT;
}

static bool is_drawn_high(char level) {
    return level == '1' || level == 'z';
}

static uint32_t trace_colour(vk_pin pin, char level) {
    if (level == 'c')
        return VK_ACCENT;
    if (level == 'z')
        return vk_mix(VK_PANEL_COLOUR, pin_colours[pin], 0.45);
    return pin_colours[pin];
}

/* Draws the pin's current level up to `time`, and then the edge to the level `next`. */
static void draw_trace_until(scope *s, vk_pin pin, vk_time time, char next) {
    double left = x_of(s, s->since[pin]);
    double right = x_of(s, time);
    double top = lane_top(s, pin);
    char level = s->level[pin];
    bool high = is_drawn_high(level);
    if (level && right > left)
        vk_fill_box(s->cairo, (vk_box){left, top + (high ? 0 : TRACE_HEIGHT - 1), right - left, 2},
                    0, trace_colour(pin, level));
    bool has_edge = level && next && high != is_drawn_high(next);
    if (has_edge && right > s->last_edge_x[pin]) {
        vk_fill_box(s->cairo, (vk_box){right, top, 1, TRACE_HEIGHT + 1}, 0, pin_colours[pin]);
        s->last_edge_x[pin] = right;
    }
    s->since[pin] = time;
    s->level[pin] = next;
}

static char level_of(const vk_sim *sim, vk_pin pin) {
    bool high = vk_pin_is(sim->levels, pin, VK_PIN_HIGH);
    if (pin == VK_DIO && sim->chip.bus.pull && (sim->host_trace || !high))
        return 'c';
    if (!high)
        return '0';
    return vk_pin_letter(sim->pins, pin) == 'z' ? 'z' : '1';
}

static void on_pins(void *context, const vk_sim *sim) {
    scope *s = context;
    const vk_bus *bus = &sim->chip.bus;
    for (vk_pin pin = s->first_pin; pin < VK_PINS; pin++) {
        char level = level_of(sim, pin);
        if (level != s->level[pin])
            draw_trace_until(s, pin, sim->now, level);
    }
    if (!s->in_byte && bus->bits == 1)
        s->byte_start = sim->now;
    s->in_byte = bus->bits && bus->bits < VK_BYTE_BITS;
}

static void draw_tag(const scope *s, unsigned lane, vk_time from, vk_time to, uint32_t colour,
                     const char *text) {
    const double character_width = 7.3; /* in the 12-point monospace font */
    vk_box tag = {x_of(s, from), lane_top(s, lane) - 2, 0, TRACE_HEIGHT + 5};
    tag.width = fmax(x_of(s, to) - tag.x, 1);
    vk_fill_box(s->cairo, tag, 0, vk_mix(VK_PANEL_COLOUR, colour, 0.24));
    if (tag.width >= character_width * (double)strlen(text))
        vk_put_text(s->cairo, tag.x + tag.width / 2, tag.y + 14, 0.5, colour, text);
}

static void on_byte(void *context, const vk_sim *sim) {
    const scope *s = context;
    const vk_frame *frame = &sim->frame;
    uint32_t colour = VK_INK;
    if (frame->total_bytes == 1) /* the command byte */
        colour = pin_colours[VK_STB];
    else if (frame->kind == VK_EXPECT_READ)
        colour = VK_ACCENT;
    draw_tag(s, BYTE_LANE, s->byte_start, sim->now, colour,
             vk_format_short("%02x", frame->bytes[frame->count - 1]).text);
}

static void on_outputs(void *context, vk_time time, vk_outputs outputs) {
    scope *s = context;
    if (outputs.grid == s->grid)
        return;
    if (s->grid)
        draw_tag(s, GRID_LANE, s->grid_since, time, GRID_COLOUR,
                 vk_format_short("%d", __builtin_ctz(s->grid) + 1).text);
    s->grid = outputs.grid;
    s->grid_since = time;
}

/* Plays the visible part of the tape again, and draws every edge, byte and grid. */
static void draw_replayed(scope *s, const vk_tape *tape, vk_time to) {
    vk_playhead playhead;
    vk_time from = VK_MAX(s->from, vk_tape_start(tape));
    vk_observer observer = {.context = s,
                            .pins = on_pins,
                            .byte = on_byte,
                            .outputs = s->span < 200 * VK_MS ? on_outputs : NULL};
    s->byte_start = from;
    vk_tape_seek(tape, &playhead, from);
    vk_sim_observe(&playhead.sim, &observer);
    vk_tape_play(tape, &playhead, to);
    for (vk_pin pin = s->first_pin; pin < VK_PINS; pin++)
        draw_trace_until(s, pin, to, 0);
    on_outputs(s, to, (vk_outputs){0});
}

/* Used when there are many edges per pixel. A column then shows only whether a pin toggles. */
static void draw_overview(const scope *s, const vk_tape *tape, vk_time to) {
    /* This many samples hold a whole frame, so all pins are taken to toggle in them. */
    const size_t frame_samples = 512;
    size_t first = vk_tape_after(tape, s->from);
    for (int column = 0; column < s->box.width; column++) {
        vk_time time = s->from + (vk_time)((double)s->span * (column + 1) / s->box.width);
        size_t end = vk_tape_after(tape, time);
        if (time > to || !end)
            continue;
        vk_pins pins = vk_tape_at(tape, end - 1).pins;
        vk_pins toggled = 0;
        if (end - first > frame_samples) {
            toggled = VK_ALL_HIGH;
        } else {
            /* The sample before the column gives the levels at its left edge. */
            for (size_t i = first ? first - 1 : 0; i < end; i++)
                toggled |= vk_tape_at(tape, i).pins ^ pins;
        }
        first = end;
        for (vk_pin pin = s->first_pin; pin < VK_PINS; pin++) {
            vk_box mark = {s->box.x + column, lane_top(s, pin), 1, 2};
            if (vk_pin_is(toggled, pin, VK_PIN_HIGH))
                mark.height = TRACE_HEIGHT + 1;
            else if (!vk_pin_is(pins, pin, VK_PIN_HIGH))
                mark.y += TRACE_HEIGHT - 1;
            vk_fill_box(s->cairo, mark, 0, pin_colours[pin]);
        }
    }
}

/* In the normal, scrolling view, the current time is at 4/5 of the width. */
static vk_time scrolling_left_edge(const vk_player *player, vk_time span) {
    return player->time - span / 5 * 4;
}

/* If the traffic would scroll too fast to read, the view triggers like an oscilloscope.
 * It then holds the latest edge at 49/50 of the width. */
static vk_time left_edge_time(const vk_scene *scene, vk_time span) {
    const vk_player *player = &scene->player;
    bool too_fast = player->playing && span < 8 * vk_player_eye(player);
    if (too_fast && player->at.next)
        return vk_tape_at(player->show.tape, player->at.next - 1).time - span / 50 * 49;
    return scrolling_left_edge(player, span);
}

static const char *lane_name(unsigned lane) {
    if (lane < VK_PINS)
        return vk_pin_name(lane);
    return lane == BYTE_LANE ? "bytes" : "GRID";
}

static void draw_heading(const vk_scene *scene, cairo_t *cairo, vk_box box, vk_time span) {
    const vk_sim *sim = &scene->player.at.sim;
    vk_draw_panel(cairo, box, "SCOPE");
    vk_set_font(cairo, VK_SANS, 11);
    vk_put_text(cairo, box.x + box.width - VK_GAP, box.y + 20, 1, VK_FAINT,
                vk_format_short("%s across", vk_time_text(span).text).text);
    vk_put_text(cairo, box.x + box.width - 140, box.y + 20, 1, VK_ACCENT, "from the chip");
    /* Above 1/1000 speed, the meaning of a frame would change too fast to read. */
    bool too_fast = scene->player.playing && scene->player.speed > 0.0011;
    if (too_fast || !sim->frame.total_bytes || sim->frame.total_bytes > VK_FRAME_BYTES)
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
    s.from = left_edge_time(scene, s.span);
    scene->traces = s.box;
    draw_heading(scene, cairo, box, s.span);
    vk_set_font(cairo, VK_MONO, 12);
    for (unsigned lane = s.first_pin; lane < LANES; lane++)
        vk_put_text(cairo, box.x + VK_GAP, lane_top(&s, lane) + 12, 0, VK_FAINT, lane_name(lane));

    /* The chip keeps running after a file ends. Firmware is drawn only as far as it has run. */
    vk_time to = VK_MIN(s.from + s.span, player->show.firmware ? vk_player_end(player) : VK_NEVER);
    if (vk_tape_after(tape, to) - vk_tape_after(tape, s.from) <= MAX_REPLAYED_SAMPLES)
        draw_replayed(&s, tape, to);
    else
        draw_overview(&s, tape, to);
    vk_draw_marks(cairo, player, (vk_box){s.box.x, s.box.y - 14, s.box.width, 9}, s.from,
                  s.from + s.span);
    /* Only the scrolling view has a cursor at the current time. */
    if (s.from == scrolling_left_edge(player, s.span))
        vk_fill_box(cairo, (vk_box){x_of(&s, player->time), s.box.y - 4, 1, s.box.height}, 0,
                    VK_INK);
}

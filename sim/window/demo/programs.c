#include "sim/window/demo/programs.h"

#include "sim/engine/board/font.h"

#include <math.h>

enum { KEY_SHOWN_MS = 1500 };

static void put_text(vk_demo_state *state, const char *text) {
    vk_error unused;
    vk_text_to_ram(state->board, text, state->ram, &unused);
}

static void put_lamp(vk_demo_state *state, unsigned nth) {
    const vk_board *board = state->board;
    unsigned lamp = 0;
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        if (led->kind != VK_LED_LAMP)
            continue;
        if (lamp == nth)
            vk_led_to_ram(board, led, state->ram);
        lamp++;
    }
}

static void put_pixels(vk_demo_state *state,
                       bool (*lit)(const vk_demo_state *, double x, double y)) {
    const vk_board *board = state->board;
    for (const vk_led *led = board->leds; led < board->leds + board->led_count; led++) {
        if (lit(state, led->column, led->row))
            vk_led_to_ram(board, led, state->ram);
    }
}

static bool key_is_recent(const vk_demo_state *state) {
    return state->key && state->ms - state->key_ms < KEY_SHOWN_MS;
}

/* Counts 0, 1, ... 7, 6, ... 1, and repeats. */
static unsigned up_and_down(unsigned step) {
    step %= 14;
    return step < 8 ? step : 14 - step;
}

static void scroll(vk_demo_state *state) {
    enum { DIGITS = 8, START_MS = 600, SCROLL_STEP_MS = 240, LAMP_STEP_MS = 120 };
    /* The last eight characters repeat the first eight, so that the text wraps around smoothly. */
    static const char banner[] = "HELLO    PrESS A button   HELLO   ";
    const unsigned length = sizeof banner - 1 - DIGITS;
    unsigned step = state->ms < START_MS ? 0 : (state->ms - START_MS) / SCROLL_STEP_MS;
    if (key_is_recent(state)) {
        put_text(state, vk_format_short("button %u", state->key).text);
        put_lamp(state, state->key - 1);
        return;
    }
    put_text(state, vk_format_short("%.8s", banner + step % length).text);
    put_lamp(state, up_and_down(state->ms / LAMP_STEP_MS));
}

/* Rings spread from a centre that swings left and right around the middle of the 16 by 8 matrix. */
static bool on_ripple(const vk_demo_state *state, double x, double y) {
    double seconds = state->ms / 1000.0;
    double swing = 4 * sin(seconds * 0.7);
    double radius = hypot(x - 7.5 - swing, y - 3.5);
    return sin(radius * 1.15 - seconds * 6) > 0.25;
}

static void ripples(vk_demo_state *state) {
    put_pixels(state, on_ripple);
}

/* Starts at 12:58 and adds a minute every two seconds. The colon blinks once per second. */
static void wall_clock(vk_demo_state *state) {
    unsigned minutes = 12 * 60 + 58 + state->ms / 2000;
    const char *colon = state->ms % 1000 < 500 ? ":" : "";
    put_text(state, vk_format_short("%2u%s%02u", minutes / 60 % 24, colon, minutes % 60).text);
}

static void dimmer(vk_demo_state *state) {
    state->brightness = 8 - up_and_down(state->ms / 500);
    put_text(state, vk_format_short("br %u", state->brightness).text);
}

static bool in_bar(const vk_demo_state *state, double x, double y) {
    double seconds = state->ms / 1000.0;
    double swing = 1.4 * sin(seconds * 5 + x * 0.9) + sin(seconds * 3.1 - x * 1.7);
    double bar_height = key_is_recent(state) ? state->key : 3.4 + swing;
    return 5 - y <= bar_height; /* row 0 is the top one of five */
}

static void meter(vk_demo_state *state) {
    put_pixels(state, in_bar);
}

static void stopwatch(vk_demo_state *state) {
    unsigned minutes = state->ms / 60000 % 100;
    unsigned seconds = state->ms / 1000 % 60;
    unsigned hundredths = state->ms / 10 % 100;
    put_text(state, vk_format_short("%02u.%02u.%02u", minutes, seconds, hundredths).text);
}

static const char meter_board[] = "[board]\nformat = 1\nname = meter\nsize = 48, 46\n"
                                  "colour = green\ndiodes = yes\n"
                                  "[matrix]\nat = 10.5, 7\npitch = 4.5\n"
                                  "columns = GRID1-7\nrows = SEG1-5\n"
                                  "[key S1]\nat = 8, 34\nwire = K2:KS1\n"
                                  "[key S2]\nat = 16, 34\nwire = K2:KS2\n"
                                  "[key S3]\nat = 24, 34\nwire = K2:KS3\n"
                                  "[key S4]\nat = 32, 34\nwire = K2:KS4\n"
                                  "[key S5]\nat = 40, 34\nwire = K2:KS5\n";

const vk_demo_program vk_demo_programs[] = {
    {"vk1638", "led-and-key", NULL, "Click a key, or press 1 to 8", 8, scroll},
    {"vk1640", "panel-8x16", NULL, "Ripples on a matrix, one byte per column", 16, ripples},
    {"vk1650", "tm1650-clock", NULL, "A fast-running clock, on the I2C-like bus", 4, wall_clock},
    {"vk1616", "digits", NULL, "The eight brightness levels", 4, dimmer},
    {"vk1618", NULL, meter_board, "A level meter in 7-grid mode; press 1 to 5", 7, meter},
    {"tm1637", "tm1637-6digit", NULL, "A stopwatch on the six-digit module", 6, stopwatch},
};

const size_t vk_demo_program_count = VK_COUNT(vk_demo_programs);

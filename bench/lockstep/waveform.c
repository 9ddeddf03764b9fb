#include "bench/lockstep/waveform.h"

#include "sim/base/progress.h"
#include "sim/engine/board/keys.h"

/* A key that wakes a VK1650 takes two scans, and the keys that it then sees two more. */
enum { SCANS_TO_SETTLE = 5, MOST_IDLE_SCANS = 32 };

typedef struct {
    ls_pair *pair;
    const vk_setup *setup;
    const vk_board *board;
    vk_progress progress;
    vk_time next_key;  /* when a press next begins or ends */
    bool stb_was_high; /* until then, a frame that the file began in stays shut */
    bool took_a_byte;
} player;

static void update_keys(player *play) {
    vk_keys keys = vk_setup_keys_at(play->setup, play->pair->now.time, &play->next_key);
    ls_pair_set_keys(play->pair, vk_keys_seen(play->board, keys));
}

static vk_time scan_time(const ls_pair *pair) {
    return vk_chip_cycle_time(ls_pair_model(pair)) * pair->part->cycles_per_scan;
}

/* The RTL would take minutes over an idle hour. Once the keys have settled every scan is like the
 * last, so it skips whole scans, which the model still has to jump. */
static void cross_idle_stretch(ls_pair *pair, vk_time end) {
    vk_time scan = scan_time(pair);
    vk_time scans = (end - pair->now.time) / scan;
    if (scans > MOST_IDLE_SCANS) {
        ls_pair_run_to(pair, pair->now.time + SCANS_TO_SETTLE * scan);
        ls_pair_skip(pair, (uint64_t)((scans - SCANS_TO_SETTLE - 1) * (scan / pair->period)));
    }
    ls_pair_run_to(pair, end);
}

static void wait_until(player *play, vk_time time) {
    ls_pair *pair = play->pair;
    while (ls_pair_agrees(pair) && pair->now.time < time) {
        cross_idle_stretch(pair, VK_MIN(time, play->next_key));
        if (pair->now.time >= play->next_key)
            update_keys(play);
    }
    vk_progress_show(&play->progress, 0, pair->now.time);
}

static void apply(player *play, vk_pins pins) {
    ls_pair *pair = play->pair;
    vk_pins levels = 0;
    for (vk_pin pin = 0; pin < VK_PINS; pin++)
        levels = vk_pins_with(levels, pin, pair->now.host[pin]);
    play->stb_was_high |= vk_pin_is(pins, VK_STB, VK_PIN_HIGH);
    if (!play->stb_was_high)
        pins = vk_pins_with(pins, VK_STB, VK_PIN_HIGH);
    for (vk_pin pin; (pin = vk_next_edge(levels, pins)) != VK_PINS;) {
        levels = vk_pins_toggled(levels, pin);
        ls_pair_set_pin(pair, (ls_pin)pin, vk_pin_is(levels, pin, VK_PIN_HIGH));
        play->took_a_byte |= ls_pair_model(pair)->regs.expect != VK_EXPECT_COMMAND;
    }
}

static void begin(player *play, vk_sample first) {
    const vk_setup *setup = play->setup;
    vk_time time = setup->has_power_on ? VK_MIN(setup->power_on, first.time) : first.time;
    ls_pair_power_on(play->pair,
                     (vk_power_on){.time = time, .osc_hz = setup->osc_hz, .seed = setup->seed});
    play->next_key = VK_NEVER;
    wait_until(play, first.time);
    update_keys(play);
    /* The first sample is a state: with CLK low, a low data line makes no start. */
    if (!vk_pin_is(first.pins, VK_DIO, VK_PIN_HIGH))
        ls_pair_set_pin(play->pair, LS_CLK, false);
    apply(play, first.pins);
}

bool ls_play_waveform(ls_pair *pair, vk_source *source, const vk_setup *setup,
                      const vk_board *board, vk_error *error) {
    const char *name = source->wave.input.name.text;
    player play = {.pair = pair, .setup = setup, .board = board};
    play.progress = vk_progress_start(name, true);
    begin(&play, source->first);

    bool readable = true;
    for (size_t count = 1; readable && count && ls_pair_agrees(pair);) {
        const vk_sample *samples = NULL;
        readable = vk_source_read(source, &samples, &count, error);
        for (size_t i = 0; readable && i < count; i++) {
            wait_until(&play, samples[i].time);
            apply(&play, samples[i].pins);
        }
    }
    /* Many files end at their last write, which has yet to reach the pins. */
    if (readable)
        wait_until(&play, source->end + SCANS_TO_SETTLE * scan_time(pair));
    vk_progress_end(&play.progress);

    if (readable && ls_pair_agrees(pair) && !play.took_a_byte)
        return VK_FAIL(error, "%s: %s gets no whole byte from it; 'vksim run' says why", name,
                       pair->part->name);
    return readable;
}

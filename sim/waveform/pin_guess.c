/* Pins by behaviour: each assignment of lines is tried on the model of each bus, and the one that
 * makes the most sense wins. */
#include "sim/waveform/guess.h"

enum { TRIAL_EDGES = 6000, MOST_TRIALS = 6000 };

/* Points for one frame. Wrong lines also give a whole frame now and then, but seldom one that
 * begins with a usual command. A faulty host's pins must be found too, so a usual command in a
 * broken frame costs nothing, and one in the wrong bit order still earns a little. */
enum { WHOLE_FRAME = 1, USUAL_COMMAND = 4, REVERSED_COMMAND = 1, BROKEN_FRAME = -2 };

typedef struct {
    uint32_t line;
    bool first_level;
    VK_ARRAY(vk_time) edges;
} track;

typedef struct {
    vk_chip chip;
    unsigned bytes;
    uint8_t command;
    int score, sensible;
} trial;

bool vk_lines_moving(const vk_changes *changes, vk_candidates *moving) {
    enum { MOST_LINES = VK_MAX_CHANNELS, WAS_LOW = 1, WAS_HIGH = 2, MOVED = WAS_LOW | WAS_HIGH };
    uint8_t levels[MOST_LINES] = {0};
    moving->count = 0;
    for (size_t i = 0; i < changes->count; i++) {
        if (changes->at[i].line >= MOST_LINES)
            return false;
        levels[changes->at[i].line] |= changes->at[i].level == VK_LOW ? WAS_LOW : WAS_HIGH;
    }
    for (uint32_t line = 0; line < MOST_LINES; line++) {
        if (levels[line] == MOVED && moving->count == VK_MAX_CANDIDATES)
            return false;
        if (levels[line] == MOVED)
            moving->at[moving->count++] = line;
    }
    return true;
}

static void load_track(track *one, const vk_changes *changes, uint32_t line) {
    bool level = true;
    *one = (track){.line = line, .first_level = true};
    for (size_t i = 0; i < changes->count && one->edges.count < TRIAL_EDGES; i++) {
        const vk_change *change = &changes->at[i];
        if (change->line != line || (change->level != VK_LOW) == level)
            continue;
        level = !level;
        if (change->time == changes->at[0].time)
            one->first_level = level;
        else if (!VK_PUSH(one->edges, change->time))
            return;
    }
}

static bool usual(const vk_part *part, uint8_t byte) {
    if (part->commands == VK_COMMANDS_OPCODES)
        return vk_decoder_expects(part, byte) != VK_EXPECT_IGNORED;
    return byte == 0x40 || byte == 0x42 || byte == 0x44 || (byte & 0xB0) == 0x80;
}

static int command_points(const trial *run) {
    if (!run->bytes)
        return 0;
    if (usual(run->chip.part, run->command))
        return USUAL_COMMAND;
    return usual(run->chip.part, vk_reverse_bits(run->command)) ? REVERSED_COMMAND : 0;
}

static void end_frame(trial *run, unsigned bits) {
    unsigned clocks_of_a_stop = run->chip.part->bus.has_strobe ? 0 : 1;
    bool whole = run->bytes && bits <= clocks_of_a_stop;
    int points = command_points(run);
    if (whole)
        run->score += WHOLE_FRAME + points;
    else if (run->bytes || bits > 1)
        run->score += BROKEN_FRAME + points / 2;
    run->sensible += whole && points;
    run->bytes = 0;
}

static void take_edge(trial *run, vk_pin pin, bool level) {
    vk_chip *chip = &run->chip;
    unsigned bits = chip->bus.bits;
    if (pin == VK_STB) {
        if (chip->bus.open)
            end_frame(run, bits);
        vk_chip_stb(chip, level);
    } else if (pin == VK_DIO) {
        if (vk_chip_data(chip, level) >= VK_BUS_RESTART)
            end_frame(run, bits);
    } else if (!level) {
        vk_chip_clk_fall(chip);
    } else if (vk_chip_clk_rise(chip, 0) && !run->bytes++) {
        run->command = vk_chip_byte(chip);
    }
}

static vk_time edge_time(const track *one, size_t index) {
    return one && index < one->edges.count ? one->edges.at[index] : VK_NEVER;
}

/* A missing STB has no track, and stays high. */
static int score(const vk_part *part, const track *const tracks[VK_PINS]) {
    trial run = {.score = 0};
    size_t used[VK_PINS] = {0};
    vk_time next[VK_PINS];
    vk_pins levels = 0;
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        levels = vk_pins_with(levels, pin, !tracks[pin] || tracks[pin]->first_level);
        next[pin] = edge_time(tracks[pin], 0);
    }
    vk_chip_power_on(&run.chip, part,
                     &(vk_power_on){.clk_low = !tracks[VK_CLK]->first_level,
                                    .data_low = !tracks[VK_DIO]->first_level});
    for (unsigned step = 0; step < TRIAL_EDGES; step++) {
        vk_time time = VK_MIN(next[VK_STB], VK_MIN(next[VK_CLK], next[VK_DIO]));
        vk_pins target = levels;
        if (time == VK_NEVER)
            break;
        for (vk_pin pin = 0; pin < VK_PINS; pin++)
            target = next[pin] == time ? vk_pins_toggled(target, pin) : target;
        vk_pin pin = vk_next_edge(levels, target);
        levels = vk_pins_toggled(levels, pin);
        next[pin] = edge_time(tracks[pin], ++used[pin]);
        take_edge(&run, pin, vk_pin_is(levels, pin, VK_PIN_HIGH));
    }
    return run.sensible ? run.score : 0;
}

typedef struct {
    track tracks[VK_PINS][VK_MAX_CANDIDATES];
    const vk_candidates *choices;
    vk_pin_guess guess;
    int best;
    unsigned trials;
} search;

static void try_lines(search *all, const vk_part *part, const track *const tracks[VK_PINS]) {
    uint32_t line[VK_PINS] = {tracks[VK_STB] ? tracks[VK_STB]->line : VK_NO_LINE,
                              tracks[VK_CLK]->line, tracks[VK_DIO]->line};
    /* A frame has at least eight clocks, which are 15 edges or more. */
    if (line[VK_STB] == line[VK_CLK] || line[VK_STB] == line[VK_DIO] ||
        line[VK_CLK] == line[VK_DIO] || tracks[VK_CLK]->edges.count < 15 ||
        all->trials++ > MOST_TRIALS)
        return;
    int points = score(part, tracks);
    if (points <= 0 || points < all->best)
        return;
    if (points > all->best) {
        all->guess = (vk_pin_guess){.found = true};
        memcpy(all->guess.line, line, sizeof line);
    } else if (memcmp(all->guess.line, line, sizeof line) != 0) {
        all->guess.tied = true;
        memcpy(all->guess.rival, line, sizeof line);
    }
    all->best = points;
}

static void try_bus(search *all, const vk_part *part) {
    bool three_wire = part->bus.has_strobe;
    for (unsigned stb = 0; stb < (three_wire ? all->choices[VK_STB].count : 1); stb++) {
        for (unsigned clk = 0; clk < all->choices[VK_CLK].count; clk++) {
            for (unsigned dio = 0; dio < all->choices[VK_DIO].count; dio++)
                try_lines(all, part,
                          (const track *[]){three_wire ? &all->tracks[VK_STB][stb] : NULL,
                                            &all->tracks[VK_CLK][clk], &all->tracks[VK_DIO][dio]});
        }
    }
}

vk_pin_guess vk_guess_pins(const vk_changes *changes, const vk_candidates choices[VK_PINS],
                           const vk_part *part) {
    static const char *const one_of_each_bus[] = {"vk1640", "vk1650", "tm1637", "vk1638"};
    search all = {.choices = choices};
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        for (unsigned i = 0; i < choices[pin].count; i++)
            load_track(&all.tracks[pin][i], changes, choices[pin].at[i]);
    }
    for (size_t i = 0; i < (part ? 1 : VK_COUNT(one_of_each_bus)); i++)
        try_bus(&all, part ? part : vk_part_find(one_of_each_bus[i]));
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        for (unsigned i = 0; i < choices[pin].count; i++)
            free(all.tracks[pin][i].edges.at);
    }
    return all.guess;
}

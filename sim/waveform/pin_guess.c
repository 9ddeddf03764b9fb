/* Pins by behaviour: each assignment of lines is tried on the model of each bus, and the one that
 * makes the most sense wins. */
#include "sim/waveform/guess.h"

enum { TRIAL_EDGES = 6000, MOST_TRIALS = 6000 };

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
    enum { MOST_LINES = VK_MAX_CHANNELS };
    uint8_t seen[MOST_LINES] = {0};
    moving->count = 0;
    for (size_t i = 0; i < changes->count; i++) {
        if (changes->at[i].line >= MOST_LINES)
            return false;
        seen[changes->at[i].line] |= changes->at[i].level == VK_LOW ? 1 : 2;
    }
    for (uint32_t line = 0; line < MOST_LINES; line++) {
        if (seen[line] == 3 && moving->count == VK_MAX_CANDIDATES)
            return false;
        if (seen[line] == 3)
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

/* A faulty host's pins must be found too, so any whole frame counts for something. */
static void end_frame(trial *run, unsigned bits) {
    const vk_part *part = run->chip.part;
    bool whole = bits <= (!part->bus.has_strobe);
    int sense = !run->bytes                 ? 0
                : usual(part, run->command) ? 4
                                            : usual(part, vk_reverse_bits(run->command));
    if (run->bytes || bits > 1)
        run->score += whole && run->bytes ? 1 + sense : sense / 2 - 2;
    run->sensible += sense && whole;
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

static int score(const vk_part *part, const track *const tracks[VK_PINS]) {
    trial run = {.score = 0};
    size_t used[VK_PINS] = {0};
    vk_chip_power_on(&run.chip, part, &(vk_power_on){0});
    run.chip.bus.clk = tracks[VK_CLK]->first_level;
    run.chip.bus.host_data = tracks[VK_DIO]->first_level;
    for (unsigned step = 0; step < TRIAL_EDGES; step++) {
        /* At one instant: STB falls, CLK falls, data, CLK rises, STB rises. */
        vk_pin next = VK_PINS;
        vk_time time = VK_NEVER;
        int order = 0;
        for (vk_pin pin = 0; pin < VK_PINS; pin++) {
            if (!tracks[pin] || used[pin] == tracks[pin]->edges.count)
                continue;
            bool rises = tracks[pin]->first_level == (used[pin] & 1);
            int rank = rises ? 2 * VK_DIO - (int)pin : (int)pin;
            vk_time at = tracks[pin]->edges.at[used[pin]];
            if (at < time || (at == time && rank < order)) {
                next = pin;
                time = at;
                order = rank;
            }
        }
        if (next == VK_PINS)
            break;
        take_edge(&run, next, tracks[next]->first_level == (used[next] & 1));
        used[next]++;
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
    /* A frame is one STB pulse and at least eight clocks. */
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

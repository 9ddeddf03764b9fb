/* Pins by behaviour: each assignment of lines is tried on the model of each bus, and the one that
 * makes the most sense wins. */
#include "sim/waveform/guess.h"

enum { TRIAL_EDGES = 6000, MOST_TRIALS = 6000 };

/* Points for one frame. Wrong lines also give a whole frame now and then, but seldom one that
 * begins with a usual command. Such a frame earns more for each byte that it explains.
 *
 * A faulty host's pins must be found too. So a usual command in a broken frame costs nothing, and
 * one in the wrong bit order still earns a little. */
enum { USUAL_COMMAND = 4, EXPLAINED_BYTE = 2, REVERSED_COMMAND = 2, BROKEN_FRAME = -2 };

typedef struct {
    uint32_t line;
    bool first_level;
    VK_ARRAY(vk_time) edges;
} track;

typedef struct {
    vk_chip chip;
    unsigned bytes;
    uint8_t command;
    int score, frames, sensible, usual;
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

static void load_track(track *one, const vk_changes *changes, uint32_t line, vk_time deglitch) {
    bool level = true;
    *one = (track){.line = line, .first_level = true};
    for (size_t i = 0; i < changes->count && one->edges.count < TRIAL_EDGES; i++) {
        const vk_change *change = &changes->at[i];
        if (change->line != line || (change->level != VK_LOW) == level)
            continue;
        level = !level;
        if (change->time == changes->at[0].time)
            one->first_level = level;
        else if (one->edges.count && change->time - one->edges.at[one->edges.count - 1] < deglitch)
            one->edges.count--;
        else if (!VK_PUSH(one->edges, change->time))
            return;
    }
}

/* The part stands for its bus, so a key read counts even if it has no keys. A mode command does
 * not count: it is mostly zeros, which wrong lines give too often. */
static bool usual(const vk_part *part, uint8_t byte) {
    if (part->commands == VK_COMMANDS_OPCODES)
        return vk_command_is_usual(part, byte);
    return byte == (VK_CMD_DATA | VK_DATA_READ) ||
           (byte & VK_CMD_KIND && vk_command_is_usual(part, byte));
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
    bool lacks_only_ack = bits >= VK_BYTE_BITS;
    bool whole = run->bytes && (bits <= clocks_of_a_stop || lacks_only_ack);
    int points = command_points(run);
    if (whole && points == USUAL_COMMAND)
        run->score += points + EXPLAINED_BYTE * (int)VK_MIN(run->bytes, 1 + VK_MAX_RAM);
    else if (whole)
        run->score += points;
    else if (run->bytes || bits > 1)
        run->score += BROKEN_FRAME + points / 2;
    run->frames += run->bytes || bits > 1;
    run->sensible += whole && points;
    run->usual += whole && points == USUAL_COMMAND;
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
static trial try_part(const vk_part *part, const track *const tracks[VK_PINS]) {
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
    /* A strobe that fits is one more moving line explained. */
    run.score += part->bus.has_strobe ? run.score / 2 : 0;
    return run;
}

typedef struct {
    track tracks[VK_PINS][VK_MAX_CANDIDATES];
    const vk_candidates *choices;
    vk_pin_guess guess;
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
    vk_pin_guess *guess = &all->guess;
    trial run = try_part(part, tracks);
    int points = run.sensible ? run.score : 0;
    bool same_lines = memcmp(guess->line, line, sizeof line) == 0;
    if (points > guess->points) {
        if (!same_lines) {
            guess->rival_points = guess->points;
            memcpy(guess->rival, guess->line, sizeof line);
        }
        guess->points = points;
        guess->convincing = run.usual > 1 && 2 * run.usual > run.frames;
        memcpy(guess->line, line, sizeof line);
    } else if (points > guess->rival_points && !same_lines) {
        guess->rival_points = points;
        memcpy(guess->rival, line, sizeof line);
    }
    guess->found = guess->points > 0;
    guess->tied = guess->found && guess->points == guess->rival_points;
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
                           vk_reading reading) {
    const vk_part *part = reading.part;
    static const char *const one_of_each_bus[] = {"vk1640", "vk1650", "tm1637", "vk1638"};
    search all = {.choices = choices};
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        for (unsigned i = 0; i < choices[pin].count; i++) {
            load_track(&all.tracks[pin][i], changes, choices[pin].at[i], reading.deglitch);
            all.tracks[pin][i].first_level ^= vk_pin_is(reading.inverted, pin, VK_PIN_HIGH);
        }
    }
    for (size_t i = 0; i < (part ? 1 : VK_COUNT(one_of_each_bus)); i++)
        try_bus(&all, part ? part : vk_part_find(one_of_each_bus[i]));
    for (vk_pin pin = 0; pin < VK_PINS; pin++) {
        for (unsigned i = 0; i < choices[pin].count; i++)
            free(all.tracks[pin][i].edges.at);
    }
    return all.guess;
}

/* The likeliest chip. Every part runs the file's opening, and gets penalty points for what it
 * cannot explain. The part with the fewest wins. */
#include "sim/waveform/guess.h"

enum { TRIAL_CHANGES = 16384, NO_FIT = 100000, MOST_PARTS = 64 };

/* The points say how unlikely a finding is if the part is the right one.
 * They are added up, together with the part's `rarity_points`. */
enum {
    WRONG_PROTOCOL = 8, /* the bytes or their framing make no sense at all */
    WRONG_ACK = 6,      /* the same, but some working drivers leave out the last ACK */
    PROBABLE_FAULT = 4, /* real drivers do this by mistake, and so does the wrong family of chip */
    WRONG_SIZE = 2,     /* the right family, with more RAM, keys or pins than this part has */
    WEAK_HINT = 1       /* correct drivers do this too, but less often */
};

static const int rule_points[VK_RULES] = {
    [VK_RULE_PARTIAL_BYTE] = WRONG_PROTOCOL,  [VK_RULE_UNKNOWN_COMMAND] = WRONG_PROTOCOL,
    [VK_RULE_FOREIGN_FRAME] = WRONG_PROTOCOL, [VK_RULE_MISSING_ACK] = WRONG_ACK,
    [VK_RULE_TEST_MODE] = PROBABLE_FAULT,     [VK_RULE_EXTRA_BYTES] = PROBABLE_FAULT,
    [VK_RULE_MISSING_STOP] = PROBABLE_FAULT,  [VK_RULE_MISSING_START] = PROBABLE_FAULT,
    [VK_RULE_RESERVED_BITS] = PROBABLE_FAULT, [VK_RULE_READ_OVERRUN] = WRONG_SIZE,
    [VK_RULE_ADDRESS_RANGE] = WRONG_SIZE,     [VK_RULE_MODE_NOT_SET] = WRONG_SIZE,
    [VK_RULE_NO_REPLY] = WRONG_SIZE,          [VK_RULE_HIDDEN_DATA] = WEAK_HINT,
    [VK_RULE_CUT_FRAME] = WEAK_HINT,
};

/* By the part's rarity. One weak hint does not lead away from a common chip. One wrong size leads
 * to a less common chip, but not yet to a rare one. */
static const int rarity_points[] = {0, WEAK_HINT, WRONG_SIZE + WEAK_HINT};

typedef struct {
    vk_sim sim;
    vk_checker checker;
    vk_board board;
    vk_change changes[TRIAL_CHANGES];
    vk_sample samples[TRIAL_CHANGES + 1];
    size_t sample_count;
    bool mode_sent, short_read, stray_bits;
} chip_trial;

static void note_frame(void *context, const vk_sim *sim) {
    chip_trial *trial = context;
    const vk_frame *frame = &sim->frame;
    const vk_part *part = sim->chip.part;
    trial->mode_sent |= frame->total_bytes && frame->command <= 3;
    trial->short_read |= frame->kind == VK_EXPECT_READ && frame->total_bytes <= part->key_bytes;
    if (frame->kind != VK_EXPECT_DATA)
        return;
    for (unsigned address = 0; address < part->ram_size; address++) {
        unsigned pins = (unsigned)part->seg_mask[0] >> 8 * (address % part->bytes_per_grid);
        uint8_t byte = sim->chip.regs.ram[address];
        /* A lamp test sets every bit, wired or not. */
        trial->stray_bits |= sim->chip.regs.written >> address & 1 && byte != 0xFF && byte & ~pins;
    }
}

/* A fault that the host repeats must not lead to a rare chip. So a small sign counts once, and a
 * large one by the logarithm of its count. */
static int points_for(vk_rule rule, uint64_t count) {
    if (!count)
        return 0;
    int binary_digits = 64 - __builtin_clzll(count);
    return rule_points[rule] * (rule_points[rule] >= PROBABLE_FAULT ? binary_digits : 1);
}

static int penalty(chip_trial *trial, const vk_part *part, const vk_setup *given) {
    vk_setup setup = {.part = part,
                      .trace = given->trace,
                      .warm = given->warm,
                      .variant = given->variant,
                      .timeless = true};
    vk_observer observer = {.context = trial, .frame = note_frame};
    vk_sim *sim = &trial->sim;
    trial->board.part = part;
    trial->mode_sent = trial->short_read = trial->stray_bits = false;
    vk_sim_start(sim, &setup, &trial->board, trial->samples[0]);
    vk_checker_start(&trial->checker, sim);
    vk_sim_observe(sim, &observer);
    vk_sim_feed(sim, trial->samples + 1, trial->sample_count - 1);
    vk_sim_finish(sim);
    vk_sim_detach(sim);
    sim->setup = given;
    if (!sim->frame_count)
        return NO_FIT;
    int sum = trial->stray_bits ? WRONG_SIZE : 0;
    sum += trial->short_read ? WEAK_HINT : 0;
    sum += part->has_modes && !trial->mode_sent ? WEAK_HINT : 0;
    for (vk_rule rule = 0; rule < VK_RULES; rule++)
        sum += points_for(rule, vk_findings_of(&trial->checker.findings, rule));
    return sum;
}

static bool load(chip_trial *trial, const vk_source *source, const uint32_t line[VK_PINS]) {
    vk_merger merger;
    size_t count = 0;
    if (!vk_merger_start(&merger, &source->wave, line, VK_PINS))
        return false;
    for (size_t i = 0; i < source->opening.count && count < TRIAL_CHANGES; i++) {
        if (vk_merger_uses(&merger, source->opening.at[i].line))
            trial->changes[count++] = source->opening.at[i];
    }
    trial->sample_count = vk_merge(&merger, trial->changes, count, trial->samples);
    trial->samples[trial->sample_count++] = merger.open;
    vk_merger_free(&merger);
    return true;
}

/* Lower is likelier. Between equal points, the more common part comes first. */
static int rank_of(const vk_part *part, int penalty) {
    return (int)VK_COUNT(rarity_points) * (penalty + rarity_points[part->rarity]) + part->rarity;
}

vk_chip_guess vk_guess_chip(const vk_source *source, const uint32_t line[VK_PINS],
                            const vk_setup *setup) {
    vk_chip_guess guess = {.part = NULL};
    int penalties[MOST_PARTS] = {0};
    int best = NO_FIT;
    chip_trial *trial = calloc(1, sizeof *trial);
    bool loaded = trial && load(trial, source, line);
    for (size_t i = 0; loaded && i < vk_part_count; i++) {
        const vk_part *part = &vk_parts[i];
        bool has_pins = !part->bus.has_strobe || line[VK_STB] != VK_NO_LINE;
        penalties[i] = has_pins ? penalty(trial, part, setup) : NO_FIT;
        int rank = rank_of(part, penalties[i]);
        if (rank == best) {
            guess.rival = part;
        } else if (rank < best) {
            guess = (vk_chip_guess){.part = part};
            best = rank;
        }
    }
    free(trial);
    if (!guess.part)
        return guess;
    int lowest = penalties[guess.part - vk_parts];
    for (size_t i = 0; i < vk_part_count; i++) {
        if (&vk_parts[i] != guess.part && penalties[i] <= lowest)
            vk_append(guess.also_fits.text, sizeof guess.also_fits.text, "%s%s",
                      *guess.also_fits.text ? ", " : "", vk_parts[i].name);
    }
    guess.faultless = lowest < PROBABLE_FAULT;
    return guess;
}

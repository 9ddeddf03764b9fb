/* The likeliest chip. Every part runs the file's opening, and gets penalty points for what it
 * cannot explain. The part with the fewest wins. */
#include "sim/engine/board/font.h"
#include "sim/waveform/guess.h"

#include <ctype.h>

enum { TRIAL_CHANGES = 16384, NO_FIT = 100000, MOST_PARTS = 64 };

/* The points say how unlikely a finding is if the part is the right one.
 * They are added up, together with the part's `rarity_points`. */
enum {
    WRONG_PROTOCOL = 8, /* the bytes or their framing make no sense at all */
    PROBABLE_FAULT = 4, /* real drivers do this by mistake, and so does the wrong family of chip */
    WRONG_ACK = 3,      /* the wrong bus; but some working drivers leave out the last ACK */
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

/* Taken off if the data reads as digits. The wrong bus shifts the bits, and then it does not. */
enum { READS_AS_DIGITS = 6 };

/* As much as a working driver can get on its own chip: a missing ACK clock, and no reply. */
enum { DOUBTFUL_LEAD = WRONG_ACK + WRONG_SIZE };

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
    bool strobe_moves;

    /* Of the part that is being tried. */
    bool mode_sent, short_read, stray_bits;
    uint16_t digits_seen; /* one bit for each of 0 to 9 */
    bool other_data_seen;
    vk_sense sense;
} chip_trial;

typedef struct {
    int penalty;
    bool reads_as_digits;
    bool faulty; /* it has a finding that a working driver would not get */
    vk_sense sense;
} chip_fit;

static void note_glyphs(chip_trial *trial, const vk_frame *frame) {
    for (unsigned i = 1; i < frame->count; i++) {
        char letter = vk_font_letter(frame->bytes[i] & 0x7F);
        if (isdigit((unsigned char)letter))
            trial->digits_seen |= (uint16_t)(1U << (letter - '0'));
        else if (letter != ' ')
            trial->other_data_seen = true;
    }
}

static void note_frame(void *context, const vk_sim *sim) {
    chip_trial *trial = context;
    const vk_frame *frame = &sim->frame;
    const vk_part *part = sim->chip.part;
    trial->mode_sent |= frame->total_bytes && frame->command <= 3;
    trial->short_read |= frame->kind == VK_EXPECT_READ && frame->total_bytes <= part->key_bytes;
    vk_sense_take_frame(&trial->sense, sim);
    if (frame->kind != VK_EXPECT_DATA)
        return;
    note_glyphs(trial, frame);
    for (unsigned address = 0; address < part->ram_size; address++) {
        unsigned pins = (unsigned)part->seg_mask[0] >> 8 * (address % part->bytes_per_grid);
        uint8_t byte = sim->chip.regs.ram[address];
        /* A lamp test sets every bit, wired or not. */
        trial->stray_bits |= sim->chip.regs.written >> address & 1 && byte != 0xFF && byte & ~pins;
    }
}

/* A fault that the host repeats must not lead to a rare chip. So a small sign counts once, and a
 * large one by the logarithm of the number of frames that have it. */
static int points_for(vk_rule rule, uint64_t count) {
    if (!count)
        return 0;
    int binary_digits = 64 - __builtin_clzll(count);
    return rule_points[rule] * (rule_points[rule] >= PROBABLE_FAULT ? binary_digits : 1);
}

static chip_fit try_part(chip_trial *trial, const vk_part *part, const vk_setup *given) {
    vk_setup setup = {.part = part,
                      .trace = given->trace,
                      .warm = given->warm,
                      .variant = given->variant,
                      .timeless = true};
    vk_observer observer = {.context = trial, .frame = note_frame};
    vk_sim *sim = &trial->sim;
    trial->board.part = part;
    trial->mode_sent = trial->short_read = trial->stray_bits = trial->other_data_seen = false;
    trial->digits_seen = 0;
    trial->sense = (vk_sense){.varied = false};
    vk_sim_start(sim, &setup, &trial->board, trial->samples[0]);
    vk_checker_start(&trial->checker, sim);
    vk_sim_observe(sim, &observer);
    vk_sim_feed(sim, trial->samples + 1, trial->sample_count - 1);
    vk_sim_finish(sim);
    vk_sim_detach(sim);
    sim->setup = given;
    if (!sim->frame_count)
        return (chip_fit){.penalty = NO_FIT};
    int sum = trial->stray_bits ? WRONG_SIZE : 0;
    sum += trial->short_read ? WEAK_HINT : 0;
    sum += part->has_modes && !trial->mode_sent ? WEAK_HINT : 0;
    bool faulty = false;
    for (vk_rule rule = 0; rule < VK_RULES; rule++) {
        int points = points_for(rule, trial->checker.findings.follows.frames[rule]);
        faulty |= points >= PROBABLE_FAULT;
        sum += points;
    }
    sum += trial->strobe_moves && !part->bus.has_strobe ? WRONG_SIZE : 0;
    bool digits = __builtin_popcount(trial->digits_seen) > 1 && !trial->other_data_seen;
    return (chip_fit){sum, digits, faulty, trial->sense};
}

static bool load(chip_trial *trial, const vk_source *source, const uint32_t line[VK_PINS],
                 vk_reading reading) {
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
    vk_apply_reading(reading, trial->samples, trial->sample_count);
    for (size_t i = 1; i < trial->sample_count; i++)
        trial->strobe_moves |=
            vk_pin_is(trial->samples[i].pins ^ trial->samples[0].pins, VK_STB, VK_PIN_HIGH);
    return true;
}

/* A part that finds few faults only because it sees few of the bytes must not win. */
static void charge_for_unexplained_bytes(chip_fit *fits) {
    unsigned most = 0;
    for (size_t i = 0; i < vk_part_count; i++)
        most = VK_MAX(most, fits[i].sense.good_bytes);
    for (size_t i = 0; i < vk_part_count; i++) {
        if (2 * (fits[i].sense.good_bytes + fits[i].sense.bad_bytes) < most)
            fits[i].penalty += WRONG_PROTOCOL;
    }
}

static int points_of(const vk_part *part, const chip_fit *fits) {
    const chip_fit *fit = &fits[part - vk_parts];
    return fit->penalty - (fit->reads_as_digits ? READS_AS_DIGITS : 0);
}

/* Lower is likelier. Between equal points, the more common part comes first. */
static int rank_of(const vk_part *part, const chip_fit *fits) {
    int points = points_of(part, fits) + rarity_points[part->rarity];
    return (int)VK_COUNT(rarity_points) * points + part->rarity;
}

static bool same_bus(const vk_part *a, const vk_part *b) {
    return strcmp(a->bus.name, b->bus.name) == 0;
}

static void compare_with_the_rest(vk_chip_guess *guess, const chip_fit *fits) {
    int points = points_of(guess->part, fits);
    for (const vk_part *part = vk_parts; part < vk_parts + vk_part_count; part++) {
        if (part == guess->part)
            continue;
        if (rank_of(part, fits) == rank_of(guess->part, fits))
            guess->rival = part;
        if (points_of(part, fits) <= points)
            vk_append(guess->also_fits.text, sizeof guess->also_fits.text, "%s%s",
                      *guess->also_fits.text ? ", " : "", part->name);
        bool alone_is_faulty = fits[part - vk_parts].faulty && !fits[guess->part - vk_parts].faulty;
        bool near = !same_bus(part, guess->part) && !alone_is_faulty &&
                    points_of(part, fits) <= points + DOUBTFUL_LEAD;
        if (near && (!guess->doubt || rank_of(part, fits) < rank_of(guess->doubt, fits)))
            guess->doubt = part;
    }
}

vk_chip_guess vk_guess_chip(const vk_source *source, const uint32_t line[VK_PINS],
                            const vk_setup *setup, vk_reading reading) {
    vk_chip_guess guess = {.part = NULL};
    chip_fit fits[MOST_PARTS];
    chip_trial *trial = calloc(1, sizeof *trial);
    bool loaded = trial && load(trial, source, line, reading);
    for (size_t i = 0; i < vk_part_count; i++) {
        bool has_pins = !vk_parts[i].bus.has_strobe || line[VK_STB] != VK_NO_LINE;
        fits[i] = loaded && has_pins ? try_part(trial, &vk_parts[i], setup)
                                     : (chip_fit){.penalty = NO_FIT};
    }
    free(trial);
    charge_for_unexplained_bytes(fits);
    for (const vk_part *part = vk_parts; part < vk_parts + vk_part_count; part++) {
        bool finds_frames = fits[part - vk_parts].penalty < NO_FIT;
        if (finds_frames && (!guess.part || rank_of(part, fits) < rank_of(guess.part, fits)))
            guess.part = part;
    }
    if (!guess.part)
        return guess;
    compare_with_the_rest(&guess, fits);
    guess.faultless = fits[guess.part - vk_parts].penalty < PROBABLE_FAULT;
    guess.makes_sense = vk_makes_sense(fits[guess.part - vk_parts].sense);
    return guess;
}

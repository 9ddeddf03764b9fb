/* The likeliest chip: every part runs the file's opening, and pays for what it cannot explain. */
#include "sim/engine/core/sim.h"
#include "sim/waveform/guess.h"

enum { TRIAL_CHANGES = 16384, NO_FIT = 100000, MOST_PARTS = 64 };

typedef struct {
    vk_sim sim;
    vk_board board;
    vk_change changes[TRIAL_CHANGES];
    vk_sample samples[TRIAL_CHANGES + 1];
    size_t sample_count;
    bool mode_sent, short_read, stray_bits;
} bench;

static void note_frame(void *context, const vk_sim *sim) {
    bench *trial = context;
    const vk_frame *frame = &sim->frame;
    const vk_part *part = sim->chip.part;
    trial->mode_sent |= frame->total_bytes && frame->command <= 3;
    trial->short_read |= frame->kind == VK_EXPECT_READ && frame->total_bytes <= part->key_bytes;
    for (unsigned address = 0; address < part->ram_size && frame->kind == VK_EXPECT_DATA;
         address++) {
        unsigned pins = (unsigned)part->seg_mask[0] >> 8 * (address % part->bytes_per_grid);
        uint8_t byte = sim->chip.regs.ram[address];
        /* A lamp test sets every bit, wired or not. */
        trial->stray_bits |= sim->chip.regs.written >> address & 1 && byte != 0xFF && byte & ~pins;
    }
}

static int penalty(bench *trial, const vk_part *part, const vk_setup *given) {
    static const int weights[VK_RULES] = {
        [VK_RULE_PARTIAL_BYTE] = 8, [VK_RULE_UNKNOWN_COMMAND] = 8, [VK_RULE_FOREIGN_FRAME] = 8,
        [VK_RULE_MISSING_ACK] = 6,  [VK_RULE_TEST_MODE] = 4,       [VK_RULE_EXTRA_BYTES] = 4,
        [VK_RULE_MISSING_STOP] = 4, [VK_RULE_MISSING_START] = 4,   [VK_RULE_RESERVED_BITS] = 4,
        [VK_RULE_READ_OVERRUN] = 2, [VK_RULE_ADDRESS_RANGE] = 2,   [VK_RULE_MODE_NOT_SET] = 2,
        [VK_RULE_HIDDEN_DATA] = 1,  [VK_RULE_NO_REPLY] = 2,        [VK_RULE_CUT_FRAME] = 1,
    };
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
    vk_sim_observe(sim, &observer);
    vk_sim_feed(sim, trial->samples + 1, trial->sample_count - 1);
    vk_sim_finish(sim);
    vk_sim_detach(sim);
    sim->setup = given;
    if (!sim->frame_count)
        return NO_FIT;
    int sum =
        trial->short_read + (part->has_modes && !trial->mode_sent) + (trial->stray_bits ? 2 : 0);
    for (vk_rule rule = 0; rule < VK_RULES; rule++) {
        uint64_t count = vk_findings_of(&sim->findings, rule);
        /* A fault that the host repeats must not lead to a rare chip. */
        int repeats = count && weights[rule] >= 4 ? 64 - __builtin_clzll(count) : count > 0;
        sum += weights[rule] * repeats;
    }
    return sum;
}

static void load(bench *trial, const vk_source *source, const uint32_t line[VK_PINS]) {
    size_t count = 0;
    for (size_t i = 0; i < source->opening.count && count < TRIAL_CHANGES; i++) {
        vk_change change = source->opening.at[i];
        if (change.line == line[VK_STB] || change.line == line[VK_CLK] ||
            change.line == line[VK_DIO])
            trial->changes[count++] = change;
    }
    vk_merger merger = vk_merger_for(line, source->wave.start);
    trial->sample_count = vk_merge(&merger, trial->changes, count, trial->samples);
    trial->samples[trial->sample_count++] = merger.open;
}

vk_chip_guess vk_guess_chip(const vk_source *source, const uint32_t line[VK_PINS],
                            const vk_setup *setup) {
    static const int rarity_costs[] = {0, 1, 3};
    vk_chip_guess guess = {.part = NULL};
    int penalties[MOST_PARTS] = {0};
    int best = NO_FIT;
    bench *trial = calloc(1, sizeof *trial);
    if (!trial)
        return guess;
    load(trial, source, line);
    for (size_t i = 0; i < vk_part_count; i++) {
        const vk_part *part = &vk_parts[i];
        bool has_pins = !part->bus.has_strobe || line[VK_STB] != VK_NO_LINE;
        penalties[i] = has_pins ? penalty(trial, part, setup) : NO_FIT;
        int cost = 4 * (penalties[i] + rarity_costs[part->rarity]) + part->rarity;
        if (penalties[i] == NO_FIT || cost > best)
            continue;
        guess.rival = cost == best ? part : NULL;
        guess.part = cost == best ? guess.part : part;
        best = cost;
    }
    free(trial);
    for (size_t i = 0; guess.part && i < vk_part_count; i++) {
        if (&vk_parts[i] != guess.part && penalties[i] <= penalties[guess.part - vk_parts])
            vk_append(guess.also_fits.text, sizeof guess.also_fits.text, "%s%s",
                      *guess.also_fits.text ? ", " : "", vk_parts[i].name);
    }
    guess.faultless = guess.part && penalties[guess.part - vk_parts] < 4;
    return guess;
}

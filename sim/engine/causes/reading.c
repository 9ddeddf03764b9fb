#include "sim/engine/causes/reading.h"

#include "sim/engine/causes/deglitch.h"
#include "sim/engine/rules/checker.h"

typedef struct {
    vk_setup setup;
    vk_board board;
    vk_sim sim;
    vk_checker checker;
    vk_sense sense;
    vk_sample samples[VK_EXCERPT_SAMPLES];
} trial;

static bool has_usual_length(const vk_part *part, const vk_frame *frame) {
    if (frame->kind == VK_EXPECT_READ)
        return frame->total_bytes > 1 && frame->total_bytes <= 1U + part->max_key_bytes;
    if (frame->kind != VK_EXPECT_NOTHING)
        return frame->total_bytes > 1 && frame->total_bytes <= 1U + VK_MAX_RAM;
    return frame->total_bytes == 1;
}

void vk_sense_take_frame(vk_sense *sense, const vk_sim *sim) {
    const vk_frame *frame = &sim->frame;
    /* A lone 0x00 may be a mode command, but wrong lines give it too. */
    if (frame->cut || !frame->count || (frame->total_bytes == 1 && !frame->command))
        return;
    if (frame->lost_bits || !vk_command_is_usual(sim->chip.part, frame->command) ||
        !has_usual_length(sim->chip.part, frame)) {
        sense->bad_bytes += frame->count;
        return;
    }
    sense->varied |= sense->good_bytes && frame->command != sense->last_good_command;
    sense->good_bytes += frame->count;
    sense->last_good_command = frame->command;
}

static void take_frame(void *sense, const vk_sim *sim) {
    vk_sense_take_frame(sense, sim);
}

void vk_apply_reading(vk_reading reading, vk_sample *samples, size_t count) {
    const vk_pin *pair = reading.swapped;
    for (vk_sample *sample = samples; sample < samples + count; sample++) {
        vk_pins pins = vk_pins_with(sample->pins, pair[0], vk_pin_get(sample->pins, pair[1]));
        pins = vk_pins_with(pins, pair[1], vk_pin_get(sample->pins, pair[0]));
        sample->pins = vk_pins_inverted(pins, reading.inverted);
    }
    if (reading.deglitch)
        vk_deglitch(&(vk_deglitcher){.shortest = reading.deglitch}, samples, 0, count);
}

static void set_up(trial *run, const vk_excerpt *excerpt, const vk_sim *like, vk_reading reading) {
    run->sense = (vk_sense){.varied = false};
    run->setup = *like->setup;
    run->setup.presses.count = 0;
    run->setup.allowed = 0;
    run->setup.warm |= excerpt->moved;
    if (reading.part)
        run->board = (vk_board){.part = reading.part};
    memcpy(run->samples, excerpt->samples.at, excerpt->samples.count * sizeof *run->samples);
    vk_apply_reading(reading, run->samples, excerpt->samples.count);
}

vk_sense vk_try_reading(const vk_excerpt *excerpt, const vk_sim *like, vk_reading reading) {
    trial *run = excerpt->samples.count ? malloc(sizeof *run) : NULL;
    if (!run)
        return (vk_sense){.varied = false};
    vk_observer observer = {.context = &run->sense, .frame = take_frame};
    set_up(run, excerpt, like, reading);
    vk_sim_start(&run->sim, &run->setup, reading.part ? &run->board : like->board, run->samples[0]);
    vk_checker_start(&run->checker, &run->sim);
    vk_sim_observe(&run->sim, &observer);
    vk_sim_feed(&run->sim, run->samples + 1, excerpt->samples.count - 1);
    vk_sim_finish(&run->sim);
    vk_sense sense = run->sense;
    sense.fired = vk_findings_rules(&run->checker.findings, VK_NOTE);
    free(run);
    return sense;
}

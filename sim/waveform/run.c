#include "sim/waveform/run.h"

#include "sim/base/progress.h"

#include <inttypes.h>

vk_run *vk_run_open(const char *path, const vk_setup *settings, vk_error *error) {
    vk_run *run = calloc(1, sizeof *run);
    if (!run) {
        (void)VK_NO_MEMORY(error);
        return NULL;
    }
    run->snapshot_time = VK_NEVER;
    if (!vk_setup_merge(&run->setup, settings, error) ||
        !vk_source_open(&run->source, path, &run->setup, &run->board, error)) {
        vk_run_close(run);
        return NULL;
    }
    vk_sim_start(&run->sim, &run->setup, &run->board, run->source.first);
    return run;
}

static void take_snapshot(vk_run *run) {
    vk_sim_wait(&run->sim, run->snapshot_time);
    run->snapshot = run->sim.chip;
    run->snapshot_time = VK_NEVER;
}

static void feed(vk_run *run, const vk_sample *samples, size_t count) {
    size_t before = 0;
    if (samples[count - 1].time > run->snapshot_time) {
        while (samples[before].time <= run->snapshot_time)
            before++;
        vk_sim_feed(&run->sim, samples, before);
        take_snapshot(run);
    }
    vk_sim_feed(&run->sim, samples + before, count - before);
}

bool vk_run_play(vk_run *run, vk_error *error) {
    vk_progress progress = vk_progress_start(run->source.wave.input.name.text, run->show_progress);
    const vk_sample *samples = NULL;
    size_t count = 0;
    bool ok = true;
    while ((ok = vk_source_read(&run->source, &samples, &count, error)) && count) {
        feed(run, samples, count);
        vk_progress_show(&progress, run->source.progress, run->source.end);
    }
    vk_progress_end(&progress);
    if (ok && run->snapshot_time <= run->source.end)
        take_snapshot(run);
    return ok && vk_run_conclude(run, error);
}

static bool explain_silence(const vk_run *run, uint32_t last_pins, vk_error *error) {
    const vk_sim *sim = &run->sim;
    vk_string seen = {""};
    bool all_move = true;
    for (vk_pin pin = vk_first_pin(sim->chip.part); pin < VK_PINS; pin++) {
        vk_append(seen.text, sizeof seen.text, "%s%s ('%.60s') ", *seen.text ? ", " : "",
                  vk_pin_name(pin), run->source.signal[pin].text);
        if (sim->edges[pin])
            vk_append(seen.text, sizeof seen.text, "has %" PRIu64 " edge%s", sim->edges[pin],
                      vk_plural(sim->edges[pin]));
        else
            vk_append(seen.text, sizeof seen.text, "stays at %c", vk_pin_letter(last_pins, pin));
        all_move &= sim->edges[pin] > 0;
    }
    return VK_FAIL(
        error, "%s: no frame%s%s was found in %s: %s; %s", run->source.wave.input.name.text,
        run->source.chip_guessed ? "" : " for ",
        run->source.chip_guessed ? "" : vk_part_label(sim->chip.part).text,
        vk_time_text(sim->now - sim->start).text, seen.text,
        *run->advice.text ? run->advice.text
        : all_move        ? "check --chip and --pins, and that a whole frame was recorded"
                   : "check the probes and --pins, and that the firmware made these pins outputs");
}

bool vk_run_conclude(vk_run *run, vk_error *error) {
    static const vk_rule misreadings[] = {VK_RULE_PARTIAL_BYTE, VK_RULE_UNKNOWN_COMMAND,
                                          VK_RULE_MISSING_ACK,  VK_RULE_FOREIGN_FRAME,
                                          VK_RULE_READ_OVERRUN, VK_RULE_TEST_MODE};
    vk_sim *sim = &run->sim;
    vk_sim_wait(sim, run->source.end);
    uint32_t last_pins = sim->pins; /* finishing releases the data line */
    vk_sim_finish(sim);
    bool doubtful = !sim->frame_count;
    for (size_t i = 0; i < VK_COUNT(misreadings); i++)
        doubtful |= vk_findings_of(&sim->findings, misreadings[i]) > 0;
    if (doubtful)
        run->advice = vk_source_advice(&run->source, &run->setup);
    vk_time phase = VK_MIN(sim->timing.least[VK_CLK_LOW], sim->timing.least[VK_CLK_HIGH]);
    if (doubtful && !*run->advice.text && phase < run->setup.resolution * 3 / 2)
        run->advice =
            vk_printable("a phase of CLK is as short as one sample, so the recording may "
                         "have lost clocks; record faster before trusting these findings");
    return sim->frame_count || vk_findings_with(&sim->findings, VK_ERROR) ||
           explain_silence(run, last_pins, error);
}

void vk_run_close(vk_run *run) {
    if (!run)
        return;
    vk_source_close(&run->source);
    vk_setup_free(&run->setup);
    free(run);
}

#include "sim/waveform/run.h"

#include "sim/base/progress.h"
#include "sim/waveform/conclusion.h"

vk_run *vk_run_open(const char *path, const vk_setup *settings, vk_error *error) {
    vk_run *run = calloc(1, sizeof *run);
    if (!run) {
        (void)VK_NO_MEMORY(error);
        return NULL;
    }
    run->keep_at = VK_NEVER;
    if (!vk_circuit_build(&run->circuit, settings, error) ||
        !vk_source_open(&run->source, path, &run->circuit, error)) {
        vk_run_close(run);
        return NULL;
    }
    return run;
}

static void keep_chips(vk_run *run) {
    vk_circuit_wait(&run->circuit, run->keep_at);
    vk_circuit_keep_chips(&run->circuit);
    run->keep_at = VK_NEVER;
}

static void feed(vk_run *run, const vk_sample *samples, size_t count) {
    size_t before = 0;
    if (samples[count - 1].time > run->keep_at) {
        while (samples[before].time <= run->keep_at)
            before++;
        vk_circuit_feed(&run->circuit, samples, before);
        keep_chips(run);
    }
    vk_circuit_feed(&run->circuit, samples + before, count - before);
}

/* Takes the rest of the file to be as dense as the part that has been read. */
static vk_time expected_end(const vk_source *source) {
    double length = (double)(source->end - source->first.time);
    if (source->progress > 0)
        length = VK_MIN(length / source->progress, (double)VK_TIME_LIMIT);
    return source->first.time + (vk_time)length;
}

bool vk_run_load(vk_run *run, vk_loading *loading, void *context, vk_error *error) {
    vk_source *source = &run->source;
    for (;;) {
        const vk_sample *samples = NULL;
        size_t count = 0;
        if (!vk_source_read(source, &samples, &count, error))
            return false;
        if (!count)
            break;
        run->circuit.expected_end = expected_end(source);
        feed(run, samples, count);
        if (vk_circuit_tape_full(&run->circuit))
            return VK_FAIL(error, "%s: is too long to hold in memory; 'vksim run' streams it",
                           vk_run_name(run));
        if (!loading(context, vk_run_name(run), source->progress, source->end))
            return VK_FAIL(error, "%s: loading was stopped", vk_run_name(run));
    }
    if (run->keep_at <= source->end)
        keep_chips(run);
    vk_circuit_wait(&run->circuit, source->end);
    vk_circuit_finish(&run->circuit);
    return vk_conclude(source, &run->circuit, error);
}

bool vk_loading_on_terminal(void *progress, const char *name, double share, vk_time reached) {
    (void)name;
    vk_progress_show(progress, share, reached);
    return true;
}

bool vk_run_play(vk_run *run, vk_error *error) {
    vk_progress progress = vk_progress_start(vk_run_name(run), run->show_progress);
    bool ok = vk_run_load(run, vk_loading_on_terminal, &progress, error);
    vk_progress_end(&progress);
    return ok;
}

void vk_run_close(vk_run *run) {
    if (!run)
        return;
    vk_source_close(&run->source);
    vk_circuit_close(&run->circuit);
    free(run);
}

static vk_circuit *open_circuit(const char *path, const vk_setup *settings, vk_error *error) {
    vk_run *run = vk_run_open(path, settings, error);
    return run ? &run->circuit : NULL;
}

static bool play_whole(vk_circuit *opened, vk_error *error) {
    vk_run *run = (vk_run *)opened;
    return vk_run_play(run, error) &&
           (!*run->source.wave.warning.text ||
            VK_FAIL(error, "%s: is cut short, so it cannot be used", vk_run_name(run)));
}

static void close_circuit(vk_circuit *opened) {
    vk_run_close((vk_run *)opened);
}

const vk_waveform_player vk_waveform_files = {vk_is_waveform, open_circuit, play_whole,
                                              close_circuit};
